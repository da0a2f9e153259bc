#include "mobvi/checks/proofs/check_proof.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <mutex>
#include <system_error>
#include <thread>

namespace mobvi::checks {
namespace {

/// Makes a section. An empty one stands for the end.
using Job = std::function<Section()>;

/// Jobs are handed out in order, and each that was handed out is finished. So the first failure is the same
/// with any number of threads.
class Checker {
 public:
  Checker(const PayoffGame& game, std::function<Job()> next) : game_(game), next_(std::move(next)) {}

  Conclusion run(unsigned threads, std::size_t most_jobs) {
    const unsigned cores = std::max(std::thread::hardware_concurrency(), 1U);
    const std::size_t wanted =
        std::min<std::size_t>(threads == 0 ? cores : std::min(threads, cores), most_jobs);
    std::vector<std::jthread> others;
    try {
      while (others.size() + 1 < wanted) others.emplace_back([this] { work(); });
    } catch (const std::system_error&) {
      // The system has no more threads, so the others do the work.
    }
    work();
    others.clear();

    Conclusion whole;
    for (Verdict& verdict : verdicts_) {
      if (verdict.failure) std::rethrow_exception(verdict.failure);
      std::ranges::move(verdict.conclusion.points, std::back_inserter(whole.points));
      std::ranges::move(verdict.conclusion.half_spaces, std::back_inserter(whole.half_spaces));
    }
    return whole;
  }

 private:
  struct Verdict {
    Conclusion conclusion;
    std::exception_ptr failure;
  };

  void work() {
    std::unique_lock lock(mutex_);
    while (!is_over_) {
      const std::size_t number = verdicts_.size();
      Verdict& verdict = verdicts_.emplace_back();
      bool goes_on = false;
      try {
        if (const Job job = next_()) {
          lock.unlock();
          check(game_, job(), verdict.conclusion);
          goes_on = true;
        }
      } catch (ProofRefused& refusal) {
        refusal.section = number;
        verdict.failure = std::current_exception();
      } catch (...) {
        verdict.failure = std::current_exception();
      }
      if (!lock.owns_lock()) lock.lock();
      is_over_ = is_over_ || !goes_on;
    }
  }

  const PayoffGame& game_;
  std::mutex mutex_;
  std::function<Job()> next_;
  std::deque<Verdict> verdicts_;
  bool is_over_ = false;
};

}  // namespace

Conclusion check(const PayoffGame& game, const Proof& proof, unsigned threads) {
  std::size_t taken = 0;
  const auto next = [&]() -> Job { return taken < proof.size() ? Job(std::cref(proof[taken++])) : nullptr; };
  return Checker(game, next).run(threads, proof.size());
}

Conclusion check_stream(const PayoffGame& game, const std::function<std::optional<Section>()>& next,
                        unsigned threads) {
  const auto next_job = [&]() -> Job {
    std::optional<Section> section = next();
    if (!section) return nullptr;
    return [once = std::move(*section)]() mutable { return std::move(once); };
  };
  // Reading a section takes about as long as checking it, so further threads would only hold more memory.
  return Checker(game, next_job).run(threads, 3);
}

Violation violation_of(const ProofRefused& refusal) {
  const std::string item = refusal.item.empty() ? "" : fmt::format("{} {} of ", refusal.item, refusal.place);
  return {refusal.rule,
          0,
          refusal.state,
          {},
          fmt::format("{} ({}section {})", refusal.what(), item, refusal.section)};
}

}  // namespace mobvi::checks
