#include "mobvi/formats/text/json_text.hpp"

namespace mobvi::formats {

std::string json_number(const Rational& x) { return std::string("\"").append(to_string(x)).append("\""); }

std::string json_point(const Point& x) { return json_array(x, json_number); }

std::string json_bool(std::optional<bool> value) {
  if (!value) return "null";
  return *value ? "true" : "false";
}

std::string json_strings(const std::vector<std::string>& strings) { return json_array(strings, json_quote); }

JsonObject& JsonObject::add(std::string_view key, std::string_view value) {
  if (!members_.empty()) members_ += ", ";
  members_.append(json_quote(key)).append(": ").append(value);
  return *this;
}

}  // namespace mobvi::formats
