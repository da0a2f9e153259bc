#include "mobvi/cli/streams.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <new>
#include <system_error>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::cli {
namespace {

std::atomic<int> report_error = 0;
std::atomic<bool> writes_files = false;

/// Puts the wrong end of a pipe in the place of a closed stream, so that using it still fails.
void occupy(int descriptor) {
  if (fcntl(descriptor, F_GETFD) != -1) return;
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0 || dup2(ends[descriptor == STDIN_FILENO ? 1 : 0], descriptor) < 0) {
    throw std::system_error(errno, std::generic_category(), "cannot replace a closed standard stream");
  }
  for (const int end : ends) {
    if (end != descriptor) close(end);
  }
}

bool must_stop() {
  try {
    throw_if_stopped();
    return false;
  } catch (const Stopped&) {
    return true;
  }
}

ssize_t write_report(void* /*cookie*/, const char* text, std::size_t size) {
  for (std::size_t done = 0; done < size && report_error == 0;) {
    const ssize_t count = write(STDOUT_FILENO, text + done, size - done);
    if (count >= 0) {
      done += count;
    } else if (errno == EAGAIN) {
      pollfd waiting{STDOUT_FILENO, POLLOUT, 0};
      if (poll(&waiting, 1, -1) < 0 && must_stop()) report_error = EINTR;
    } else if (const int cause = errno; cause != EINTR || must_stop()) {
      report_error = cause;
      if (!writes_files) request_stop(StopReason::interrupted);
    }
  }
  // Only a signal makes the printing fail: it abandons the files too.
  return report_error == EINTR ? 0 : static_cast<ssize_t>(size);
}

}  // namespace

void guard_standard_streams() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) occupy(descriptor);
  // A write then fails instead of ending the process. Unlike SIG_IGN, a handler does not pass to programs
  // that we start.
  for (const int number : {SIGPIPE, SIGXFSZ}) std::signal(number, [](int) {});
  std::FILE* report = fopencookie(nullptr, "w", {nullptr, write_report, nullptr, nullptr});
  if (report == nullptr) throw std::bad_alloc();
  if (isatty(STDOUT_FILENO) == 1) std::setvbuf(report, nullptr, _IOLBF, 0);
  stdout = report;
}

void outlast_the_report() { writes_files = true; }

std::optional<int> finish_report() {
  std::fflush(stdout);
  return report_error == 0 ? std::nullopt : std::optional<int>(report_error);
}

}  // namespace mobvi::cli
