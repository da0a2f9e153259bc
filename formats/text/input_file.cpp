#include "mobvi/formats/text/input_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats {
namespace {

constexpr std::size_t block = 1 << 16;

InputError unreadable(const std::string& name, int code) {
  return InputError{
      fmt::format("cannot read '{}': {}", name, code == EISDIR ? "it is a directory" : std::strerror(code))};
}

}  // namespace

InputFile::InputFile(const std::string& path)
    : name_(path == "-" ? "<stdin>" : path),
      descriptor_(path == "-" ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_CLOEXEC)),
      is_standard_input_(path == "-") {
  if (descriptor_ < 0) throw unreadable(name_, errno);
}

InputFile::InputFile(std::string name, std::string bytes)
    : name_(std::move(name)), bytes_(std::move(bytes)) {}

InputFile::~InputFile() {
  if (descriptor_ >= 0 && !is_standard_input_) close(descriptor_);
}

bool InputFile::read_more() {
  while (descriptor_ >= 0) {
    throw_if_stopped();
    // A pipe or a terminal may stay silent for ever, and Ctrl-C has to work meanwhile.
    pollfd waiting{descriptor_, POLLIN, 0};
    if (poll(&waiting, 1, 100) <= 0) continue;
    const std::size_t before = bytes_.size();
    bytes_.resize(before + block);
    const ssize_t count = read(descriptor_, &bytes_[before], block);
    if (count < 0 && errno != EINTR && errno != EAGAIN) throw unreadable(name_, errno);
    bytes_.resize(before + static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
    if (count > 0) return true;
    if (count < 0) continue;
    if (!is_standard_input_) close(descriptor_);
    descriptor_ = -1;
  }
  return false;
}

Source InputFile::read_rest() {
  struct stat status {};
  if (descriptor_ >= 0 && fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) {
    bytes_.reserve(static_cast<std::size_t>(status.st_size) + block);
  }
  // No encoding of text has eight zero bytes in a row, and a device may never end.
  const auto is_binary = [&] {
    return std::string_view(bytes_).substr(0, block).find(std::string(8, '\0')) != std::string::npos;
  };
  while (bytes_.size() < block && read_more() && !is_binary()) {
  }
  if (!is_binary()) {
    while (read_more()) {
    }
  }
  return decode_source(name_, std::exchange(bytes_, {}));
}

}  // namespace mobvi::formats
