// Reading JSON with exact numbers and with errors that point into the text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mobvi/formats/text/limits.hpp"
#include "mobvi/formats/text/source.hpp"
#include "mobvi/reference/sets/rational.hpp"

namespace mobvi::formats {

enum class JsonKind : std::uint8_t { null, boolean, number, string, array, object };

struct JsonTree;
struct JsonMember;

/// A place in a JsonDocument, which must outlive it. Cheap to copy.
/// An accessor that meets the wrong kind of value throws InputError with the value's place.
class JsonValue {
 public:
  JsonKind kind() const;
  /// Of its first byte in the source.
  std::size_t offset() const;
  /// An error that points at this value.
  InputError error(std::string_view cause) const;

  bool boolean() const;
  std::string_view string() const;
  /// A number as it is written, or the content of a string.
  std::string_view number_text() const;
  /// 0.7, "0.7", 7e-1 and "7/10" all give exactly 7/10.
  Rational rational() const;
  /// A whole number from 0.
  std::uint64_t count() const;
  /// An array of `dimension` numbers.
  Point point(std::size_t dimension) const;

  std::vector<JsonValue> elements() const;
  /// In the order of the text.
  std::vector<JsonMember> members() const;
  /// Both take time linear in the number of members; at() throws if there is no such key.
  std::optional<JsonValue> find(std::string_view key) const;
  JsonValue at(std::string_view key) const;

  /// Throws unless this is an object whose "format" is the one given, such as "mobvi-game/1".
  void require_format(std::string_view format) const;

 private:
  friend class JsonDocument;
  JsonValue(const JsonTree* tree, std::size_t node) : tree_(tree), node_(node) {}
  void require(JsonKind expected) const;

  const JsonTree* tree_;
  std::size_t node_;
};

struct JsonMember {
  /// A string.
  JsonValue key;
  JsonValue value;
};

/// A parsed text, at 16 bytes a value. The source must outlive it. The constructors throw InputError for bad
/// syntax, a key that occurs twice in an object, and nesting past the limit; and they may throw Stopped.
class JsonDocument {
 public:
  explicit JsonDocument(const Source& source, const Limits& limits = {});
  /// Parses `part`, a view into source.text such as one line of a JSON Lines file.
  JsonDocument(const Source& source, std::string_view part, const Limits& limits = {});
  explicit JsonDocument(Source&&, const Limits& = {}) = delete;

  JsonValue root() const { return {tree_.get(), 0}; }

 private:
  std::shared_ptr<const JsonTree> tree_;
};

/// The text as a JSON string, with its quotes. Bytes that are not UTF-8 become U+FFFD.
std::string json_quote(std::string_view text);

}  // namespace mobvi::formats
