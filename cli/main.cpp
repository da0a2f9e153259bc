#include <malloc.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <ctime>

#include "mobvi/cli/commands.hpp"
#include "mobvi/cli/last_resort.hpp"
#include "mobvi/cli/streams.hpp"
#include "mobvi/cli/terminal.hpp"

namespace mobvi::cli {
namespace {

/// A second signal abandons the report too. Wrappers such as `timeout` send one signal twice, hence the
/// pause.
void on_signal(int /*number*/) {
  static std::atomic<std::int64_t> first{-1};
  timespec clock{};
  clock_gettime(CLOCK_MONOTONIC, &clock);
  const std::int64_t now = clock.tv_sec * 1000 + clock.tv_nsec / 1'000'000;
  if (first < 0) first = now;
  (now - first < 1000 ? request_stop : insist_on_stop)(StopReason::interrupted);
}

void stop_on_signals() {
  struct sigaction action {};
  action.sa_handler = on_signal;
  // With no SA_RESTART, a read that waits for standard input returns and can see the request.
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

ExitStatus run(int argc, char** argv) {
  std::vector<std::unique_ptr<Command>> commands;
  for (const auto make : {solve_command, info_command, convert_command, verify_command, cross_check_command,
                          fuzz_command, reproduce_command}) {
    commands.push_back(make());
  }
  const Invocation invocation = parse_command_line(commands, argc, argv);
  if (invocation.command == nullptr) return invocation.status;
  stop_on_signals();
  return invocation.command->run(invocation.format);
}

ExitStatus stopped() {
  tell("stopped", "a limit or a signal came before the report was ready");
  return ExitStatus::undecided;
}

ExitStatus run_and_report(int argc, char** argv) {
  ExitStatus status = ExitStatus::bad_input;
  try {
    exit_instead_of_aborting();
    guard_standard_streams();
    status = run(argc, argv);
  } catch (const Stopped&) {
    if (!finish_report()) return stopped();
    status = ExitStatus::undecided;
  } catch (const std::exception&) {
    if (finish_report() == EINTR) return stopped();
    tell_current_exception();
    return ExitStatus::bad_input;
  }

  const std::optional<int> loss = finish_report();
  if (!loss) return status;
  if (loss == EINTR) return stopped();
  if (loss != EPIPE) tell("error", std::string("cannot write to standard output: ") + std::strerror(*loss));
  // A failed check is the worse news.
  if (status == ExitStatus::failed) return status;
  if (loss == EPIPE) {
    // The files are in place, so now the program can end as any does whose reader has left.
    std::signal(SIGPIPE, SIG_DFL);
    std::raise(SIGPIPE);
  }
  return ExitStatus::bad_input;
}

}  // namespace
}  // namespace mobvi::cli

int main(int argc, char** argv) {
#ifdef __GLIBC__
  // The fast engine frees and takes large arrays all the time. Keeping them spares most of its page faults.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 256 << 20);
#endif
  return static_cast<int>(mobvi::cli::run_and_report(argc, argv));
}
