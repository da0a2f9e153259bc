#include "mobvi/reference/stop.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "mobvi/reference/polyhedron.hpp"

namespace mobvi {
namespace {

constexpr int no_request = -1;
std::atomic<int> request{no_request};
std::atomic<int> shields{0};
static_assert(std::atomic<int>::is_always_lock_free, "signal handlers write these");

bool must_stop() { return request != no_request && shields == 0; }

/// Copies must_stop() to PPL, again if another thread changed it meanwhile.
void tell_ppl() {
  bool told = false;
  do {
    told = must_stop();
    abandon_polyhedra(told);
  } while (told != must_stop());
}

}  // namespace

void request_stop(StopReason reason) {
  int expected = no_request;
  request.compare_exchange_strong(expected, static_cast<int>(reason));
  tell_ppl();
}

void clear_stop() {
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
  std::mutex mutex;
  std::condition_variable_any wake;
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
  // The clock counts nanoseconds in 64 bits, which a longer wait would overflow.
  const auto wait = std::chrono::duration_cast<std::chrono::nanoseconds>(std::min(*limit, Seconds(1e9)));
  const auto end = std::chrono::steady_clock::now() + wait;
  timer_->thread = std::jthread([timer = timer_.get(), end](const std::stop_token& cancel) {
    std::unique_lock lock(timer->mutex);
    if (!timer->wake.wait_until(lock, cancel, end, [&] { return cancel.stop_requested(); })) timer->fire();
  });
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

}  // namespace mobvi
