#include "mobvi/formats/text/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <functional>
#include <utility>

#include "mobvi/formats/text/source.hpp"

namespace mobvi::formats {
namespace {

namespace fs = std::filesystem;

/// Files that are neither in place nor given up.
std::atomic<int> pending_files = 0;

/// Standard output or error, if the file is where that goes. Replacing it would cut the stream off.
std::FILE* standard_stream(const struct stat& file) {
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat status {};
    if (fstat(descriptor, &status) == 0 && status.st_dev == file.st_dev && status.st_ino == file.st_ino) {
      return descriptor == STDOUT_FILENO ? stdout : stderr;
    }
  }
  return nullptr;
}

/// Calls `create` with hidden names in the folder until one is free. Empty, with errno set, if it fails.
fs::path create_hidden(const fs::path& folder, const std::function<bool(const char*)>& create) {
  static std::atomic<unsigned> count = 0;
  while (true) {
    fs::path name = folder / fmt::format(".mobvi-{}-{}.tmp", getpid(), count++);
    if (create(name.c_str())) return name;
    if (errno != EEXIST) return {};
  }
}

/// A descriptor, or -1 with errno set.
int open_nameless(const fs::path& folder) {
  int descriptor = open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
  if (descriptor >= 0) return descriptor;
  // Some file systems, such as NFS, have no such files.
  const fs::path name = create_hidden(folder, [&](const char* free) {
    descriptor = open(free, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
    return descriptor >= 0;
  });
  if (!name.empty()) unlink(name.c_str());
  return descriptor;
}

/// Gives a nameless file a new name, or else copies it there. False, with errno set, if nothing was made.
bool give_name(int descriptor, const char* name) {
  const std::string self = fmt::format("/proc/self/fd/{}", descriptor);
  if (linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0) return true;
  struct stat status {};
  if (fstat(descriptor, &status) != 0) return false;
  const int copy = open(name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
  if (copy < 0) return false;
  static_cast<void>(fchmod(copy, status.st_mode & 0777));
  off_t done = 0;
  while (done < status.st_size && sendfile(copy, descriptor, &done, status.st_size - done) > 0) {
  }
  if (close(copy) == 0 && done == status.st_size) return true;
  const int cause = errno;
  unlink(name);
  errno = cause;
  return false;
}

}  // namespace

std::string link_target(const std::string& path) {
  fs::path end = path;
  std::error_code error;
  for (int hops = 0; hops < 40 && fs::is_symlink(end, error); ++hops) {
    end = end.parent_path() / fs::read_symlink(end, error);
  }
  return end;
}

struct OutputFile::Stream {
  std::string path;
  std::FILE* file = nullptr;
  /// Empty when the text goes straight to `path`, and after the commit.
  fs::path destination;
  /// The file's name between prepare() and commit().
  fs::path draft;
  bool reader_left = false;

  ~Stream() {
    close();
    if (!draft.empty()) unlink(draft.c_str());
    if (!destination.empty()) --pending_files;
  }

  bool close() {
    std::FILE* closing = std::exchange(file, nullptr);
    return closing == nullptr || closing == stdout || closing == stderr || std::fclose(closing) == 0;
  }

  void require(bool success) {
    if (success || reader_left) return;
    reader_left = errno == EPIPE && pending_files > 0;
    if (!reader_left) throw InputError(fmt::format("cannot write '{}': {}", path, std::strerror(errno)));
  }

  std::FILE* open_file() const {
    if (file == nullptr) throw InputError(fmt::format("cannot write '{}' after its commit", path));
    return file;
  }

  fs::path folder() const { return destination.has_parent_path() ? destination.parent_path() : "."; }

  void open_draft() {
    destination = link_target(path);
    ++pending_files;
    const int descriptor = open_nameless(folder());
    require(descriptor >= 0);
    file = fdopen(descriptor, "w");
    if (file == nullptr) ::close(descriptor);
    require(file != nullptr);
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
  if (text.empty() || stream_->reader_left) return;
  stream_->require(std::fwrite(text.data(), 1, text.size(), stream_->open_file()) == text.size());
}

void OutputFile::flush() {
  std::FILE* file = stream_->open_file();
  stream_->require(std::fflush(file) == 0 && std::ferror(file) == 0);
}

void OutputFile::prepare() {
  Stream& stream = *stream_;
  flush();
  if (stream.destination.empty() || !stream.draft.empty()) return;
  stream.draft =
      create_hidden(stream.folder(), [&](const char* name) { return give_name(fileno(stream.file), name); });
  stream.require(!stream.draft.empty());
}

void OutputFile::commit() {
  Stream& stream = *stream_;
  prepare();
  stream.require(stream.close());
  if (stream.destination.empty()) return;
  stream.require(std::rename(stream.draft.c_str(), stream.destination.c_str()) == 0);
  stream.draft.clear();
  stream.destination.clear();
  --pending_files;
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
  for (const auto& output : outputs) output->prepare();
  for (const auto& output : outputs) output->commit();
}

}  // namespace mobvi::formats
