#include "mobvi/formats/text/json.hpp"

#include <fmt/core.h>

#include <array>

#include "mobvi/formats/text/json_tree.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

const char* describe(JsonKind kind) {
  constexpr std::array names{"null", "true or false", "a number", "a string", "an array", "an object"};
  return names.at(static_cast<std::size_t>(kind));
}

}  // namespace

JsonKind JsonValue::kind() const { return tree_->nodes[node_].kind; }

std::size_t JsonValue::offset() const { return tree_->nodes[node_].offset; }

InputError JsonValue::error(std::string_view cause) const {
  return error_at(*tree_->source, offset(), cause);
}

void JsonValue::require(JsonKind expected) const {
  if (kind() != expected)
    throw error(fmt::format("expected {}, found {}", describe(expected), describe(kind())));
}

bool JsonValue::boolean() const {
  require(JsonKind::boolean);
  return tree_->text(node_) == "true";
}

std::string_view JsonValue::string() const {
  require(JsonKind::string);
  return tree_->text(node_);
}

std::string_view JsonValue::number_text() const {
  if (kind() != JsonKind::string) require(JsonKind::number);
  return tree_->text(node_);
}

Rational JsonValue::rational() const {
  const std::string_view text = number_text();
  try {
    return parse_rational(text, tree_->limits);
  } catch (const InputError& cause) {
    throw error(cause.what());
  }
}

std::uint64_t JsonValue::count() const {
  const Rational value = rational();
  if (value.get_den() != 1 || !value.get_num().fits_ulong_p()) throw error("expected a whole number from 0");
  return value.get_num().get_ui();
}

Point JsonValue::point(std::size_t dimension) const {
  const std::vector<JsonValue> coordinates = elements();
  if (coordinates.size() != dimension) {
    throw error(fmt::format("expected one number per objective, which makes {}, but found {}", dimension,
                            coordinates.size()));
  }
  Point x;
  x.reserve(dimension);
  for (const JsonValue coordinate : coordinates) x.push_back(coordinate.rational());
  return x;
}

std::vector<JsonValue> JsonValue::elements() const {
  require(JsonKind::array);
  std::vector<JsonValue> found;
  for (std::size_t i = node_ + 1; i < tree_->after(node_); i = tree_->after(i)) found.push_back({tree_, i});
  return found;
}

std::vector<JsonMember> JsonValue::members() const {
  require(JsonKind::object);
  std::vector<JsonMember> found;
  for (std::size_t i = node_ + 1; i < tree_->after(node_); i = tree_->after(i + 1)) {
    found.push_back({{tree_, i}, {tree_, i + 1}});
  }
  return found;
}

std::optional<JsonValue> JsonValue::find(std::string_view key) const {
  require(JsonKind::object);
  for (std::size_t i = node_ + 1; i < tree_->after(node_); i = tree_->after(i + 1)) {
    if (tree_->text(i) == key) return JsonValue(tree_, i + 1);
  }
  return std::nullopt;
}

JsonValue JsonValue::at(std::string_view key) const {
  if (const auto value = find(key)) return *value;
  for (const JsonMember& member : members()) {
    const std::string hint = suggestion(member.key.string(), {std::string(key)});
    if (!hint.empty()) throw member.key.error("unknown key " + in_quotes(member.key.string()) + hint);
  }
  throw error(fmt::format("this object needs the key \"{}\"", key));
}

void JsonValue::require_format(std::string_view format) const {
  const auto found = find("format");
  if (!found) throw error(fmt::format("this object needs \"format\": \"{}\"", format));
  if (found->string() != format) {
    throw found->error(fmt::format("expected the format '{}', found {}", format, in_quotes(found->string())));
  }
}

}  // namespace mobvi::formats
