// The parts of json.hpp that need nlohmann/json, which is slow to compile.
#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "mobvi/formats/text/json_tree.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/formats/text/text.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats {
namespace {

/// The library refuses a literal that overflows its floating-point type, so it gets the widest.
using Json =
    nlohmann::basic_json<std::map, std::vector, std::string, bool, std::int64_t, std::uint64_t, long double>;

/// The library's message without its own number, position and quotation.
std::string syntax_cause(std::string_view message) {
  if (const std::size_t dash = message.find(" - "); dash != message.npos) message.remove_prefix(dash + 3);
  message = message.substr(0, message.find("; last read"));
  if (message.starts_with("unexpected end of input")) return "the JSON text ends too early; is it truncated?";
  if (message == "invalid literal") return "invalid JSON: expected a value, or a key in double quotes";
  return fmt::format("invalid JSON: {}", message);
}

/// Receives the library's events. They carry no position, so a cursor follows them through the text.
class TreeBuilder {
 public:
  TreeBuilder(JsonTree& tree, std::string_view part)
      : tree_(&tree), part_(part), base_(part.data() - tree.source->text.data()) {}

  bool null() { return add_word(JsonKind::null, 4); }
  bool boolean(bool value) { return add_word(JsonKind::boolean, value ? 4 : 5); }
  bool number_integer(std::int64_t) { return add_number(); }
  bool number_unsigned(std::uint64_t) { return add_number(); }
  bool number_float(long double, const std::string&) { return add_number(); }
  bool binary(Json::binary_t&) { return false; }
  bool key(std::string& text) { return string(text); }
  bool start_object(std::size_t) { return open(JsonKind::object); }
  bool start_array(std::size_t) { return open(JsonKind::array); }
  bool end_array() { return close(); }

  bool end_object() {
    keys_.clear();
    for (std::size_t key = open_.back() + 1; key < tree_->nodes.size(); key = tree_->after(key + 1)) {
      keys_.emplace_back(tree_->text(key), key);
    }
    std::sort(keys_.begin(), keys_.end());
    for (std::size_t i = 1; i < keys_.size(); ++i) {
      if (keys_[i].first != keys_[i - 1].first) continue;
      throw error_at(*tree_->source, tree_->nodes[keys_[i].second].offset,
                     fmt::format("the key {} occurs twice in this object", in_quotes(keys_[i].first)));
    }
    return close();
  }

  bool string(std::string& text) {
    JsonTree::Node& node = add(JsonKind::string);
    for (++cursor_; part_[cursor_] != '"'; ++cursor_) {
      if (part_[cursor_] != '\\') continue;
      node.has_escapes = true;
      ++cursor_;
    }
    ++cursor_;
    node.extent = node.has_escapes ? tree_->unescaped.size() : text.size();
    if (node.has_escapes) tree_->unescaped.push_back(text);
    return true;
  }

  bool parse_error(std::size_t read, const std::string& token, const Json::exception& error) {
    constexpr int number_overflow = 406;
    if (error.id != number_overflow) {
      const std::size_t at = std::min(read > 0 ? read - 1 : 0, part_.size());
      throw error_at(*tree_->source, base_ + at, syntax_cause(error.what()));
    }
    skip_separators();
    std::string cause = "a number this large must be written as a string";
    try {
      parse_rational(token, tree_->limits);
    } catch (const InputError& past_limit) {
      cause = past_limit.what();
    }
    throw error_at(*tree_->source, base_ + cursor_, cause);
  }

 private:
  void skip_separators() {
    // The library also skips a byte-order mark.
    const auto skipped = [](char c) { return is_space(c) || c == ',' || c == ':' || (c & 0x80) != 0; };
    while (cursor_ < part_.size() && skipped(part_[cursor_])) ++cursor_;
  }

  JsonTree::Node& add(JsonKind kind) {
    if (tree_->nodes.size() % 65536 == 65535) throw_if_stopped();
    skip_separators();
    tree_->nodes.push_back({base_ + cursor_, kind, false, 0});
    return tree_->nodes.back();
  }

  bool add_word(JsonKind kind, std::size_t length) {
    add(kind).extent = length;
    cursor_ += length;
    return true;
  }

  bool add_number() {
    skip_separators();
    const std::size_t end = std::min(part_.find_first_not_of("0123456789+-.eE", cursor_), part_.size());
    return add_word(JsonKind::number, end - cursor_);
  }

  bool open(JsonKind kind) {
    open_.push_back(tree_->nodes.size());
    add_word(kind, 1);
    if (open_.size() <= tree_->limits.max_nesting) return true;
    throw error_at(*tree_->source, tree_->nodes.back().offset,
                   fmt::format("brackets nest more than {} deep; --max-nesting sets this limit",
                               tree_->limits.max_nesting));
  }

  bool close() {
    skip_separators();
    ++cursor_;
    tree_->nodes[open_.back()].extent = tree_->nodes.size();
    open_.pop_back();
    return true;
  }

  JsonTree* tree_;
  std::string_view part_;
  std::size_t base_;
  std::size_t cursor_ = 0;
  std::vector<std::size_t> open_;
  std::vector<std::pair<std::string_view, std::size_t>> keys_;
};

}  // namespace

JsonDocument::JsonDocument(const Source& source, const Limits& limits)
    : JsonDocument(source, source.text, limits) {}

JsonDocument::JsonDocument(const Source& source, std::string_view part, const Limits& limits) {
  auto tree = std::make_shared<JsonTree>(JsonTree{&source, limits, {}, {}});
  TreeBuilder builder(*tree, part);
  Json::sax_parse(part.data(), part.data() + part.size(), &builder);
  tree_ = std::move(tree);
}

std::string json_quote(std::string_view text) {
  const auto is_plain = [](unsigned char c) { return c >= 0x20 && c < 0x7F && c != '"' && c != '\\'; };
  if (std::ranges::all_of(text, is_plain)) return fmt::format("\"{}\"", text);
  return Json(std::string(text)).dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace mobvi::formats
