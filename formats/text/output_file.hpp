// Files that are written whole or not at all.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace mobvi::formats {

/// Collects text in a nameless file beside `path`, and moves it there on commit(). Without a commit it leaves
/// nothing behind, however the process ends.
/// Every member throws InputError if the file cannot be written, the constructor too, so open it early.
/// A symbolic link is followed and kept. Devices, pipes and "-" (standard output) get the text as it comes.
/// While another file awaits its commit, a pipe whose reader has left drops the text, so as not to lose both.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  ~OutputFile();
  void write(std::string_view text);
  /// Hands the text so far to the system, so that a full disk shows now.
  void flush();
  /// All of commit() but the last move, for files that belong together.
  void prepare();
  void commit();

 private:
  struct Stream;
  std::unique_ptr<Stream> stream_;
};

/// Where a chain of symbolic links ends, which need not exist.
std::string link_target(const std::string& path);

void write_file(const std::string& path, std::string_view text);

struct FileText {
  std::string path;
  std::string text;
};

/// Moves none of the files into place until all are written.
void write_files(const std::vector<FileText>& files);

}  // namespace mobvi::formats
