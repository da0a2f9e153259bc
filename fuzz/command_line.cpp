#include "mobvi/fuzz/command_line.hpp"

#include <fmt/core.h>

#include "mobvi/formats/text/source.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::fuzz {
namespace {

bool is_one_of(char c, std::string_view characters) { return characters.find(c) != std::string_view::npos; }

}  // namespace

std::vector<std::string> split_words(std::string_view text) {
  std::vector<std::string> words;
  bool in_word = false;
  char open_quote = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (open_quote == 0 && formats::is_space(c)) {
      in_word = false;
      continue;
    }
    if (!in_word) words.emplace_back();
    in_word = true;
    const bool escapes = c == '\\' && i + 1 < text.size() &&
                         (open_quote == 0 || (open_quote == '"' && is_one_of(text[i + 1], "\"\\$`")));
    if (escapes) {
      words.back() += text[++i];
    } else if (open_quote == 0 ? is_one_of(c, "'\"") : c == open_quote) {
      open_quote = open_quote == 0 ? c : '\0';
    } else if (open_quote == 0 && is_one_of(c, "|&;<>`")) {
      throw formats::InputError(
          fmt::format("'{}' needs a shell, and none runs the command; use a script, or sh -c 'solver \"$1\" "
                      "| filter' sh {{game}}",
                      c));
    } else {
      words.back() += c;
    }
  }
  if (open_quote != 0) throw formats::InputError(fmt::format("the quote {} is never closed", open_quote));
  return words;
}

std::string join_words(const std::vector<std::string>& words) {
  std::string text;
  for (const std::string& word : words)
    text.append(text.empty() ? "" : " ").append(formats::shell_word(word));
  return text;
}

}  // namespace mobvi::fuzz
