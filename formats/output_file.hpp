// Files that are written whole or not at all.
#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace mobvi::formats {

/// Collects text beside `path` and moves it there on commit(). Without a commit it leaves nothing behind.
/// Every member throws InputError if the file cannot be written, the constructor too, so open it early.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  ~OutputFile();
  void write(std::string_view text);
  void commit();

 private:
  struct Stream;
  std::unique_ptr<Stream> stream_;
};

void write_file(const std::string& path, std::string_view text);

}  // namespace mobvi::formats
