#include "mobvi/reference/runs/stop.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "mobvi/reference/sets/polyhedron.hpp"

namespace mobvi {
namespace {

constexpr int no_request = -1;
std::atomic<int> request{no_request};
std::atomic<int> shields{0};
std::atomic<int> insisted{0};
static_assert(std::atomic<int>::is_always_lock_free, "signal handlers write these");

bool must_stop() { return request != no_request && (shields == 0 || insisted != 0); }

/// Copies must_stop() to PPL, again if another thread changed it meanwhile.
void tell_ppl() {
  bool told = false;
  do {
    told = must_stop();
    abandon_polyhedra(told);
  } while (told != must_stop());
}

/// Acts once the time has passed, unless the thread is ended first.
std::jthread after(Seconds time, std::function<void()> act) {
  // The clock counts nanoseconds in 64 bits, which a longer wait would overflow.
  const auto wait = std::chrono::duration_cast<std::chrono::nanoseconds>(std::min(time, Seconds(1e9)));
  const auto end = std::chrono::steady_clock::now() + wait;
  return std::jthread([end, act = std::move(act)](const std::stop_token& cancel) {
    std::mutex mutex;
    std::condition_variable_any wake;
    std::unique_lock lock(mutex);
    if (!wake.wait_until(lock, cancel, end, [&] { return cancel.stop_requested(); })) act();
  });
}

}  // namespace

void request_stop(StopReason reason) {
  int expected = no_request;
  request.compare_exchange_strong(expected, static_cast<int>(reason));
  tell_ppl();
}

void insist_on_stop(StopReason reason) {
  insisted = 1;
  request_stop(reason);
}

void clear_stop() {
  insisted = 0;
  request = no_request;
  tell_ppl();
}

std::optional<StopReason> stop_requested() {
  const int reason = request;
  if (reason == no_request) return std::nullopt;
  return static_cast<StopReason>(reason);
}

void throw_if_stopped() {
  if (must_stop()) throw Stopped();
}

struct Deadline::Timer {
  bool fired = false;
  std::jthread thread;

  void fire() {
    fired = true;
    request_stop(StopReason::time_limit);
  }
};

Deadline::Deadline(std::optional<Seconds> limit) {
  if (!limit) return;
  timer_ = std::make_unique<Timer>();
  if (*limit <= Seconds::zero()) {
    timer_->fire();
    return;
  }
  timer_->thread = after(*limit, [timer = timer_.get()] { timer->fire(); });
}

Deadline::~Deadline() {
  if (!timer_) return;
  timer_->thread = {};
  if (timer_->fired && stop_requested() == StopReason::time_limit) clear_stop();
}

StopShield::StopShield() {
  ++shields;
  tell_ppl();
}

StopShield::~StopShield() {
  --shields;
  tell_ppl();
}

struct TimedShield::Timer {
  std::optional<StopShield> shield{std::in_place};
  std::jthread thread;
};

TimedShield::TimedShield(Seconds allowance) : timer_(std::make_unique<Timer>()) {
  timer_->thread = after(allowance, [timer = timer_.get()] { timer->shield.reset(); });
}

TimedShield::~TimedShield() = default;

}  // namespace mobvi
