// Command lines as lists of words. No shell ever sees them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mobvi::fuzz {

/// Splits at spaces, with a shell's quotes and backslashes but none of its expansions. Throws
/// formats::InputError for an open quote, and for an operator such as | that only a shell could honour.
std::vector<std::string> split_words(std::string_view text);

/// Text from which a POSIX shell, and split_words, read back exactly these words.
std::string join_words(const std::vector<std::string>& words);

}  // namespace mobvi::fuzz
