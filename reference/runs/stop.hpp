// Stopping a computation from outside, in the middle of an iteration.
// The request is process-wide because PPL's is.
#pragma once

#include <chrono>
#include <exception>
#include <memory>
#include <optional>

namespace mobvi {

enum class StopReason { time_limit, interrupted };

using Seconds = std::chrono::duration<double>;

/// Thrown by long computations once a stop is requested. The solvers catch it and return their last bounds.
struct Stopped : std::exception {
  const char* what() const noexcept override { return "stopped by a time limit or a signal"; }
};

/// Safe in a signal handler and from any thread. The first reason stands until clear_stop().
void request_stop(StopReason reason);
/// The same, and it also ends the work under a StopShield.
void insist_on_stop(StopReason reason);
void clear_stop();
std::optional<StopReason> stop_requested();
void throw_if_stopped();

/// Requests a stop once the time has passed. Its destructor withdraws that request.
class Deadline {
 public:
  /// With no limit it does nothing.
  explicit Deadline(std::optional<Seconds> limit);
  ~Deadline();

 private:
  struct Timer;
  std::unique_ptr<Timer> timer_;
};

/// While one exists, computations ignore a requested stop: for the short work of reporting after it.
class StopShield {
 public:
  StopShield();
  ~StopShield();
  StopShield(const StopShield&) = delete;
  StopShield& operator=(const StopShield&) = delete;
};

/// A StopShield that lapses after some time.
class TimedShield {
 public:
  explicit TimedShield(Seconds allowance);
  ~TimedShield();

 private:
  struct Timer;
  std::unique_ptr<Timer> timer_;
};

}  // namespace mobvi
