#include <atomic>
#include <csignal>
#include <cstdio>
#include <ctime>
#include <new>

#include "mobvi/cli/commands.hpp"
#include "mobvi/cli/terminal.hpp"
#include "mobvi/formats/text/source.hpp"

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
  const ExitStatus status = invocation.command->run(invocation.format);
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    throw formats::InputError("cannot write to standard output");
  }
  return status;
}

ExitStatus run_and_report(int argc, char** argv) {
  try {
    return run(argc, argv);
  } catch (const formats::InputError& error) {
    tell("error", error.what());
  } catch (const Stopped&) {
    tell("stopped", "a limit or a signal came before the report was ready");
    return ExitStatus::undecided;
  } catch (const std::bad_alloc&) {
    tell("error", "out of memory");
  } catch (const std::exception& error) {
    tell("error", error.what());
  }
  return ExitStatus::bad_input;
}

}  // namespace
}  // namespace mobvi::cli

int main(int argc, char** argv) { return static_cast<int>(mobvi::cli::run_and_report(argc, argv)); }
