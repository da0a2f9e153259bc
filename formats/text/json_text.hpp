// Joining pieces of JSON text. Results and certificates are written state by state, with no tree in memory.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mobvi/formats/text/json.hpp"

namespace mobvi::formats {

/// An exact number as a JSON string, and an array of them.
std::string json_number(const Rational& x);
std::string json_point(const Point& x);
std::string json_bool(std::optional<bool> value);

/// `to_json` turns an item into JSON text.
template <typename Items, typename ToJson>
std::string json_array(const Items& items, ToJson to_json) {
  std::string text = "[";
  for (const auto& item : items) {
    if (text.size() > 1) text += ", ";
    text += to_json(item);
  }
  return text + "]";
}

std::string json_strings(const std::vector<std::string>& strings);

class JsonObject {
 public:
  /// `value` is JSON text.
  JsonObject& add(std::string_view key, std::string_view value);
  JsonObject& add_string(std::string_view key, std::string_view value) { return add(key, json_quote(value)); }
  /// On one line.
  std::string text() const { return "{" + members_ + "}"; }

 private:
  std::string members_;
};

}  // namespace mobvi::formats
