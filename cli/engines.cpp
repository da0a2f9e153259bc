#include "mobvi/cli/engines.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <future>

#include "mobvi/checks/invariants/invariants.hpp"
#include "mobvi/checks/proofs/certifier.hpp"
#include "mobvi/cli/bounds_table.hpp"
#include "mobvi/cli/terminal.hpp"
#include "mobvi/fast/solve.hpp"
#include "mobvi/formats/results/trace.hpp"
#include "mobvi/reference/mo_bvi.hpp"
#include "mobvi/reference/sets/gap.hpp"

namespace mobvi::cli {
namespace {

void show(ProgressLine& line, std::uint64_t iteration, const Rational& gap) {
  line.update(fmt::format("iteration {}, gap {}; Ctrl-C prints the bounds", iteration, gap_text(gap)));
}

/// Prints a note if it lives for three seconds, even in the middle of an iteration.
class LateNote {
 public:
  explicit LateNote(const char* note)
      : waiter_(std::async(std::launch::async, [note, ended = ended_.get_future()] {
          if (ended.wait_for(std::chrono::seconds(3)) == std::future_status::timeout) tell("note", note);
        })) {}
  ~LateNote() { ended_.set_value(); }

 private:
  std::promise<void> ended_;
  std::future<void> waiter_;
};

class Watcher : public Observer {
 public:
  Watcher(const Game& game, const RunSettings& settings, const Repairs& repairs)
      : game_(&game), trace_(settings.trace) {
    if (settings.check) checker_.emplace(game, repairs);
  }

  void observe(const Iteration& iteration) override {
    try {
      if (checker_) checker_->observe(iteration);
    } catch (const ViolationError&) {
      // The faulty iteration is the one that users will want to read.
      record(iteration);
      throw;
    }
    record(iteration);
    show(progress_, iteration.number, iteration.gap);

    at_rest_ = std::ranges::equal(iteration.lower, iteration.previous_lower) &&
               std::ranges::equal(iteration.upper, iteration.previous_upper);
  }

  /// Whether the last iteration changed no set, so that no later one will.
  bool at_rest() const { return at_rest_; }

 private:
  void record(const Iteration& iteration) {
    if (trace_ != nullptr) trace_->write(formats::trace_line(*game_, iteration));
  }

  const Game* game_;
  formats::OutputFile* trace_;
  std::optional<checks::InvariantChecker> checker_;
  ProgressLine progress_;
  bool at_rest_ = false;
};

}  // namespace

Outcome run_reference(const Game& game, const RunSettings& settings, const Repairs& repairs, bool certify) {
  std::optional<LateNote> note;
  if (repairs == Repairs{}) {
    note.emplace("exact iterates can grow without end; --engine fast rounds them safely and is much quicker");
  }
  std::optional<checks::Certifier> certifier;
  Watcher watcher(game, settings, repairs);
  std::vector<Observer*> observers{&watcher};
  if (certify) observers.insert(observers.begin(), &certifier.emplace(game, settings.goal.epsilon));

  // With no limit, a run whose sets have come to rest would go on for ever.
  Goal goal = settings.goal;
  const bool unlimited = !goal.max_iterations && !goal.time_limit;
  const auto suffices = [&](const Bounds& bounds) {
    return settings.goal.suffices && settings.goal.suffices(bounds);
  };
  goal.suffices = [&](const Bounds& bounds) { return suffices(bounds) || (unlimited && watcher.at_rest()); };

  Outcome outcome{mo_bvi(game, goal, repairs, observers), std::nullopt, {}};
  const StopShield shield;
  Result& result = outcome.result;
  if (watcher.at_rest() && !is_closed_to(result.gap, goal.epsilon) && !suffices(result.bounds)) {
    if (result.status == Status::converged) result.status = Status::iteration_limit;
    outcome.warnings.emplace_back(
        "the bounds have stopped moving, so no number of iterations will close the gap");
  }
  if (certifier && !result.violation) outcome.certified = certifier->certified(result);
  return outcome;
}

Outcome run_fast(const Game& game, const RunSettings& settings, unsigned threads) {
  ProgressLine progress;
  const auto check = [&](const Result& so_far) -> std::optional<Violation> {
    const auto witness =
        settings.check ? point_outside(so_far.bounds.lower, so_far.bounds.upper) : std::nullopt;
    if (!witness) return std::nullopt;
    return Violation{"soundness/lower-in-upper", so_far.iterations, game.initial(), *witness,
                     "a point of L is not in U"};
  };
  const auto watch = [&](const Result& so_far) {
    if (settings.trace != nullptr) settings.trace->write(formats::trace_line(game, so_far));
    show(progress, so_far.iterations, so_far.gap);
    if (const auto violation = check(so_far)) throw ViolationError(*violation);
  };
  Result result = fast::solve(game, settings.goal, {.threads = threads, .on_iteration = watch});
  if (result.status == Status::time_limit || result.status == Status::interrupted) {
    const StopShield shield;
    result.violation = check(result);
    if (result.violation) result.status = Status::violation;
  }
  return {result, result.violation ? std::nullopt : std::optional(result), {}};
}

}  // namespace mobvi::cli
