#include "mobvi/formats/text/output_file.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <utility>

#include "mobvi/formats/text/source.hpp"

namespace mobvi::formats {
namespace {

namespace fs = std::filesystem;

/// Standard output or error, if the file is where that goes. Replacing it would cut the stream off.
std::FILE* standard_stream(const struct stat& file) {
  for (std::FILE* stream : {stdout, stderr}) {
    struct stat status {};
    if (fstat(fileno(stream), &status) == 0 && status.st_dev == file.st_dev && status.st_ino == file.st_ino) {
      return stream;
    }
  }
  return nullptr;
}

/// Where a chain of links ends, which need not exist.
fs::path link_target(fs::path path) {
  std::error_code error;
  for (int hops = 0; hops < 40 && fs::is_symlink(path, error); ++hops) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

}  // namespace

struct OutputFile::Stream {
  std::string path;
  std::FILE* file = nullptr;
  /// Both are empty when the text goes straight to `path`.
  fs::path draft;
  fs::path destination;

  ~Stream() {
    close();
    if (!draft.empty()) unlink(draft.c_str());
  }

  bool close() {
    std::FILE* closing = std::exchange(file, nullptr);
    return closing == nullptr || closing == stdout || closing == stderr || std::fclose(closing) == 0;
  }

  void require(bool success) const {
    if (!success) throw InputError(fmt::format("cannot write '{}': {}", path, std::strerror(errno)));
  }

  std::FILE* open_file() const {
    if (file == nullptr) throw InputError(fmt::format("cannot write '{}' after its commit", path));
    return file;
  }

  void open_draft() {
    static std::atomic<unsigned> drafts = 0;
    destination = link_target(path);
    fs::path name;
    do {
      name = destination.parent_path() / fmt::format(".mobvi-{}-{}.tmp", getpid(), drafts++);
      file = std::fopen(name.c_str(), "wxe");
    } while (file == nullptr && errno == EEXIST);
    require(file != nullptr);
    draft = name;
  }
};

OutputFile::OutputFile(const std::string& path) : stream_(std::make_unique<Stream>()) {
  Stream& stream = *stream_;
  stream.path = path;
  struct stat status {};
  if (path == "-") {
    stream.file = stdout;
  } else if (stat(path.c_str(), &status) != 0) {
    stream.require(errno == ENOENT && !path.empty());
    stream.open_draft();
  } else if (std::FILE* standard = standard_stream(status)) {
    stream.file = standard;
  } else if (!S_ISREG(status.st_mode) || path.starts_with("/dev/fd/") || path.starts_with("/proc/")) {
    stream.file = std::fopen(path.c_str(), "ae");
    stream.require(stream.file != nullptr);
  } else {
    stream.require(access(path.c_str(), W_OK) == 0);
    stream.open_draft();
    // Some file systems have no permissions to carry over.
    static_cast<void>(fchmod(fileno(stream.file), status.st_mode & 0777));
  }
}

OutputFile::~OutputFile() = default;

void OutputFile::write(std::string_view text) {
  if (text.empty()) return;
  stream_->require(std::fwrite(text.data(), 1, text.size(), stream_->open_file()) == text.size());
}

void OutputFile::flush() {
  std::FILE* file = stream_->open_file();
  stream_->require(std::fflush(file) == 0 && std::ferror(file) == 0);
}

void OutputFile::commit() {
  flush();
  stream_->require(stream_->close());
  if (stream_->draft.empty()) return;
  stream_->require(std::rename(stream_->draft.c_str(), stream_->destination.c_str()) == 0);
  stream_->draft.clear();
}

void write_file(const std::string& path, std::string_view text) {
  OutputFile file(path);
  file.write(text);
  file.commit();
}

void write_files(const std::vector<FileText>& files) {
  std::vector<std::unique_ptr<OutputFile>> outputs;
  outputs.reserve(files.size());
  for (const FileText& file : files) {
    outputs.push_back(std::make_unique<OutputFile>(file.path));
    outputs.back()->write(file.text);
    outputs.back()->flush();
  }
  for (const auto& output : outputs) output->commit();
}

}  // namespace mobvi::formats
