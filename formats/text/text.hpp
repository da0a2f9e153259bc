// Small operations on text that the readers and writers share.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mobvi::formats {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

/// Letters, digits and underscores, with no digit first.
bool is_identifier(std::string_view text);

std::string_view trimmed(std::string_view text);

/// The parts between separators, the empty ones too.
std::vector<std::string_view> split(std::string_view text, std::string_view separator);

/// The lines that are not blank, trimmed.
std::vector<std::string_view> content_lines(std::string_view text);

/// The offset of the first `start`, from `from` on, that only blanks precede on its line.
std::optional<std::size_t> find_line(std::string_view text, std::string_view start, std::size_t from = 0);

/// Changes ASCII letters only.
std::string lower_case(std::string_view text);

/// 'text' for a message, with control characters escaped, and cut short if it is long.
std::string in_quotes(std::string_view text);

/// "'a', 'b', 'c'" for a message, cut short if there are many.
std::string listed(const std::vector<std::string>& names);

/// The text as one word of a POSIX shell, in quotes if it needs them.
std::string shell_word(std::string_view text);

/// The names, with "_2", "_3", ... after each repeat. Names that occur once stay as they are.
std::vector<std::string> made_distinct(std::vector<std::string> names);

}  // namespace mobvi::formats
