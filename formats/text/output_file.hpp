// Files that are written whole or not at all.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace mobvi::formats {

/// Collects text beside `path` and moves it there on commit(). Without a commit it leaves nothing behind.
/// Every member throws InputError if the file cannot be written, the constructor too, so open it early.
/// A symbolic link is followed and kept. Devices, pipes and "-" (standard output) get the text as it comes.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  ~OutputFile();
  void write(std::string_view text);
  /// Hands the text so far to the system, so that a full disk shows now.
  void flush();
  void commit();

 private:
  struct Stream;
  std::unique_ptr<Stream> stream_;
};

void write_file(const std::string& path, std::string_view text);

struct FileText {
  std::string path;
  std::string text;
};

/// Moves none of the files into place until all are written.
void write_files(const std::vector<FileText>& files);

}  // namespace mobvi::formats
