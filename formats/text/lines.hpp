// Walking through a line-based file, field by field.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "mobvi/formats/text/source.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {

/// A position in a source, which must outlive it. Blanks between fields, and comments from "#", are skipped.
class LineCursor {
 public:
  explicit LineCursor(const Source& source, std::size_t offset = 0)
      : source_(&source), at_(source.text.c_str() + offset) {}

  const Source& source() const { return *source_; }
  std::size_t offset() const { return at_ - source_->text.c_str(); }
  /// The next character; 0 at the end of the text.
  char peek() const { return *at_; }
  bool at_line_end() const { return *at_ == '\n' || *at_ == '\0' || *at_ == '#'; }
  InputError error(std::string_view cause) const { return error_at(*source_, offset(), cause); }

  /// Moves on to a line with content, unless this is one. False at the end of the text.
  bool find_content() {
    for (skip_blanks(); at_line_end(); skip_blanks()) {
      while (*at_ != '\n' && *at_ != '\0') ++at_;
      if (*at_ == '\0') return false;
      ++at_;
    }
    return true;
  }

  bool take(char c) {
    if (*at_ != c) return false;
    ++at_;
    skip_blanks();
    return true;
  }

  /// The text before the next blank.
  std::string_view word() {
    const char* first = at_;
    while (*at_ != '\0' && !is_space(*at_)) ++at_;
    const std::string_view found(first, at_);
    skip_blanks();
    return found;
  }

  /// The text before the next `end`, which must be on this line and is passed over.
  std::string_view until(char end) {
    const char* first = at_;
    while (*at_ != end && *at_ != '\n' && *at_ != '\0') ++at_;
    const std::string_view found(first, at_);
    expect(end);
    return found;
  }

  /// A whole number, which `what` names in messages.
  std::uint64_t natural(const char* what) {
    const char* first = at_;
    std::uint64_t value = 0;
    for (; is_digit(*at_) && at_ - first < 18; ++at_) value = 10 * value + (*at_ - '0');
    if (at_ == first || !(is_space(*at_) || at_line_end() || *at_ == ':' || *at_ == '=')) {
      at_ = first;
      throw unexpected(what);
    }
    skip_blanks();
    return value;
  }

  void expect(char c) {
    if (!take(c)) throw unexpected(in_quotes({&c, 1}));
  }

  void expect_line_end() const {
    if (!at_line_end()) throw unexpected("the end of the line");
  }

  InputError unexpected(std::string_view expected) const {
    LineCursor ahead = *this;
    const std::string found = !at_line_end()         ? in_quotes(ahead.word())
                              : ahead.find_content() ? "the end of the line"
                                                     : "the end of the file; is it truncated?";
    return error("expected " + std::string(expected) + ", found " + found);
  }

 private:
  void skip_blanks() {
    while (*at_ != '\n' && is_space(*at_)) ++at_;
  }

  const Source* source_;
  const char* at_;
};

}  // namespace mobvi::formats
