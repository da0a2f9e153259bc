// Running each case in a process of its own, so that a crash, a leak or an endless loop ends that case only.
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "mobvi/fuzz/outcome.hpp"

namespace mobvi::fuzz {

struct ProcessLimits {
  /// Processor time, so that the machine's load changes no outcome. When it is up the case gets a
  /// request_stop(); to ignore that for `grace` more is a hang.
  Seconds cpu{10};
  Seconds grace{10};
  /// Resident memory. It is watched rather than capped, because the sanitizers reserve terabytes.
  std::uint64_t megabytes = 2048;
};

/// Saves what is known so far, for the parent to use if the process dies.
using Checkpoint = std::function<void(const Outcome&)>;

/// Stopped and std::bad_alloc make it out of budget, formats::InputError is thrown again in the parent, and
/// any other exception is a crash.
using Task = std::function<Outcome(const Checkpoint&)>;

/// The processor time that this process has used.
Seconds cpu_time();

/// It forks, so the calling process must have no other thread. Its destructor kills what still runs.
class ProcessPool {
 public:
  /// The time limit runs from now, by the clock.
  explicit ProcessPool(std::optional<Seconds> time_limit = std::nullopt);
  ~ProcessPool();
  ProcessPool(const ProcessPool&) = delete;
  ProcessPool& operator=(const ProcessPool&) = delete;

  void start(std::uint64_t id, const Task& task, const ProcessLimits& limits);
  std::size_t running() const { return children_.size(); }
  std::optional<Seconds> time_left() const;

  struct Finished {
    std::uint64_t id;
    Outcome outcome;
  };

  /// Waits for one of the running tasks, and kills whatever that one started. Throws Stopped once the
  /// deadline has passed or a stop is requested.
  Finished wait();

 private:
  struct Child {
    std::uint64_t id;
    pid_t pid;
    int pipe;
    std::string received;
  };

  std::optional<std::chrono::time_point<std::chrono::steady_clock, Seconds>> deadline_;
  std::vector<Child> children_;
};

/// "killed by signal 11 (Segmentation fault)" or "exited with status 1", for a status from wait().
std::string describe_end(int status);

}  // namespace mobvi::fuzz
