#include "mobvi/formats/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

namespace mobvi::formats {

bool is_identifier(std::string_view text) {
  return !text.empty() && !is_digit(text[0]) &&
         std::ranges::all_of(text, [](char c) { return is_letter(c) || is_digit(c) || c == '_'; });
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> split(std::string_view text, std::string_view separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = text.find(separator); end != text.npos; end = text.find(separator)) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + separator.size());
  }
  parts.push_back(text);
  return parts;
}

std::vector<std::string_view> content_lines(std::string_view text) {
  std::vector<std::string_view> lines = split(text, "\n");
  std::ranges::transform(lines, lines.begin(), trimmed);
  std::erase(lines, "");
  return lines;
}

std::optional<std::size_t> find_line(std::string_view text, std::string_view start, std::size_t from) {
  for (std::size_t at = text.find(start, from); at != text.npos; at = text.find(start, text.find('\n', at))) {
    const std::size_t line = text.rfind('\n', at) + 1;
    if (trimmed(text.substr(line, at - line)).empty()) return at;
  }
  return std::nullopt;
}

std::string lower_case(std::string_view text) {
  std::string lowered(text);
  for (char& c : lowered) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lowered;
}

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 80);
  while (length > 0 && length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0) == 0x80)
    --length;
  std::string shown;
  for (const unsigned char c : text.substr(0, length)) {
    // A zero byte would end the message, and a line break would hide in it.
    shown += c < 0x20 ? fmt::format("\\x{:02x}", c) : std::string(1, static_cast<char>(c));
  }
  return fmt::format("'{}{}'", shown, length < text.size() ? "..." : "");
}

std::string listed(const std::vector<std::string>& names) {
  constexpr std::size_t most = 20;
  std::string list;
  for (std::size_t i = 0; i < names.size() && i < most; ++i)
    list += (i > 0 ? ", " : "") + in_quotes(names[i]);
  if (names.size() > most) list += fmt::format(" and {} more", names.size() - most);
  return list;
}

std::string shell_word(std::string_view text) {
  const auto is_safe = [](char c) {
    return is_letter(c) || is_digit(c) || std::string_view("_-+./,:").find(c) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, is_safe)) return std::string(text);
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? std::string_view("'\\''") : std::string_view(&c, 1);
  return word + "'";
}

std::vector<std::string> made_distinct(std::vector<std::string> names) {
  if (names.size() < 2) return names;
  std::unordered_map<std::string, std::size_t> uses;
  for (const std::string& name : names) uses.try_emplace(name, 0);
  for (std::string& name : names) {
    std::size_t& count = uses[name];
    if (++count == 1) continue;
    while (!uses.try_emplace(fmt::format("{}_{}", name, count), 1).second) ++count;
    name = fmt::format("{}_{}", name, count);
  }
  return names;
}

}  // namespace mobvi::formats
