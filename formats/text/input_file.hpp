// Files that are read a block at a time.
#pragma once

#include <string>

#include "mobvi/formats/text/source.hpp"

namespace mobvi::formats {

/// A file, or standard input for "-". Every member throws InputError if it cannot be read, or Stopped.
class InputFile {
 public:
  explicit InputFile(const std::string& path);
  /// One that holds these bytes.
  InputFile(std::string name, std::string bytes);
  ~InputFile();
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  const std::string& name() const { return name_; }
  /// What has been read and not yet taken. The caller may erase from it.
  std::string& bytes() { return bytes_; }
  /// Appends to bytes(). False at the end of the file.
  bool read_more();
  /// Takes bytes() and the rest of the file, and decodes them.
  Source read_rest();

 private:
  std::string name_;
  std::string bytes_;
  /// Negative once the end is reached.
  int descriptor_ = -1;
  bool is_standard_input_ = false;
};

}  // namespace mobvi::formats
