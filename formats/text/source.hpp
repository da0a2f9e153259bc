// Input text, and errors that point into it.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace mobvi::formats {

/// Bad usage or input. The program prints the message and exits with status 2.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Decoded input: valid UTF-8 with "\n" line ends and no byte-order mark.
struct Source {
  /// A path, or what stands for one in messages, such as "--property".
  std::string name;
  std::string text;
};

/// Decodes bytes as people save them. Throws InputError for binary data.
Source decode_source(std::string name, std::string bytes);

/// Reads and decodes a file, or standard input for "-". Throws InputError.
Source read_source(const std::string& path);

/// The line of the byte at `offset`, from 1. It takes time linear in the offset.
std::size_t line_number(const Source& source, std::size_t offset);

/// "NAME:LINE:COLUMN: cause", then the offending line with a mark under the byte at `offset`.
InputError error_at(const Source& source, std::size_t offset, std::string_view cause);

/// "; did you mean 'x'?" if a known name is near `name`, else an empty string.
std::string suggestion(std::string_view name, const std::vector<std::string>& known);

}  // namespace mobvi::formats
