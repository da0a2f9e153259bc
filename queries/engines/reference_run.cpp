#include <fmt/core.h>

#include <algorithm>

#include "mobvi/checks/invariants/invariants.hpp"
#include "mobvi/checks/proofs/certifier.hpp"
#include "mobvi/checks/proofs/check_proof.hpp"
#include "mobvi/checks/proofs/witnesses.hpp"
#include "mobvi/formats/results/trace.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/queries/engines/engines.hpp"
#include "mobvi/queries/engines/work_meter.hpp"
#include "mobvi/reference/mo_bvi.hpp"
#include "mobvi/reference/sets/gap.hpp"

namespace mobvi::queries {
namespace {

class Watcher : public Observer {
 public:
  Watcher(const Game& game, const Options& options) : game_(game), options_(options) {
    if (options.check) checker_.emplace(game, options.repairs);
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
    if (options_.progress) {
      options_.progress(fmt::format("iteration {}, gap at most {}", iteration.number,
                                    formats::to_decimal(iteration.gap, formats::Rounding::up)));
    }
    at_rest_ = std::ranges::equal(iteration.lower, iteration.previous_lower) &&
               std::ranges::equal(iteration.upper, iteration.previous_upper);
  }

  /// Whether the last iteration changed no set, so that no later one will.
  bool at_rest() const { return at_rest_; }

 private:
  void record(const Iteration& iteration) {
    if (options_.trace) options_.trace(formats::trace_line(game_, iteration));
  }

  const Game& game_;
  const Options& options_;
  std::optional<checks::InvariantChecker> checker_;
  bool at_rest_ = false;
};

Goal goal_for(const Task& task, const Options& options) {
  Goal goal{options.epsilon, options.max_iterations, options.time_limit};
  if (!task.query) return goal;
  goal.suffices = [&](const Bounds& bounds) {
    return is_settled(answer(*task.query, bounds), options.epsilon);
  };
  // A gap below ε settles no threshold near the frontier, nor a value where the frontier is steep.
  if (std::ranges::any_of(task.query->thresholds, [](const auto& t) { return t.has_value(); }))
    goal.epsilon /= 1000;
  return goal;
}

void read_answer(const Task& task, const Options& options, Outcome& outcome) {
  const Result& result = *outcome.sets;
  outcome.is_settled = !result.violation && is_closed_to(result.gap, options.epsilon);
  if (!task.query || result.violation) return;
  const Answer found = answer(*task.query, result.bounds);
  outcome.achievable = found.achievable;
  if (found.value) outcome.value = Value{found.value->lower, found.value->upper};
  outcome.is_settled = is_settled(found, options.epsilon);
  const fast::Verdict verdict =
      fast::decide(outcome.bounds.senses, {outcome.bounds.lower.vertices, outcome.bounds.upper.facets},
                   task.query->thresholds);
  outcome.attained = verdict.attained;
  outcome.excluded_by = verdict.excluded_by;
}

void prove(const Task& task, const Options& options, const checks::IterateHistory& history,
           Outcome& outcome) {
  try {
    outcome.proof = history.proof(task.game, *outcome.sets);
    if (!options.check) return;
    checks::check(task.played, *outcome.proof, options.threads);
    outcome.evidence = Evidence::proof;
  } catch (const checks::ProofRefused& refusal) {
    outcome.proof.reset();
    outcome.sets->violation = checks::violation_of(refusal);
    outcome.sets->status = Status::violation;
  }
}

}  // namespace

std::optional<Outcome> run_reference(const Task& task, const Options& options, std::optional<Work> budget) {
  const Game& game = task.game;
  std::optional<WorkMeter> meter;
  if (budget && meter.emplace(game, *budget).is_spent()) return std::nullopt;
  std::optional<checks::Certifier> certifier;
  checks::IterateHistory history;
  Watcher watcher(game, options);
  const Goal asked = goal_for(task, options);
  std::vector<Observer*> observers;
  if (options.certificate) observers.push_back(&certifier.emplace(game, asked.epsilon));
  observers.push_back(&watcher);
  if (options.proof) observers.push_back(&history);
  if (meter) observers.push_back(&*meter);

  // With no limit, a run whose sets have come to rest would go on for ever.
  const bool unlimited = !asked.max_iterations && !asked.time_limit;
  const auto suffices = [&](const Bounds& bounds) { return asked.suffices && asked.suffices(bounds); };
  Goal goal = asked;
  goal.suffices = [&](const Bounds& bounds) {
    return suffices(bounds) || (unlimited && watcher.at_rest()) || (meter && meter->is_spent());
  };

  Outcome outcome{Engine::reference, options.check ? Evidence::runtime_checks : Evidence::none};
  Result& result = outcome.sets.emplace(mo_bvi(game, goal, options.repairs, observers));
  const StopShield shield;
  const bool is_open = !is_closed_to(result.gap, goal.epsilon) && !suffices(result.bounds);
  if (is_open && result.status == Status::converged && meter && meter->is_spent()) return std::nullopt;
  if (is_open && watcher.at_rest()) {
    if (result.status == Status::converged) result.status = Status::iteration_limit;
    outcome.warnings.emplace_back(
        "the bounds have stopped moving, so no number of iterations will close the gap");
  }
  if (options.proof && !result.violation) prove(task, options, history, outcome);
  if (certifier && !result.violation) outcome.certified = certifier->certified(result);

  outcome.status = result.status;
  outcome.iterations = result.iterations;
  outcome.gap = result.gap;
  outcome.violation = result.violation;
  outcome.bounds = checks::frontier_bounds(result.bounds);
  read_answer(task, options, outcome);
  if (task.query && !outcome.is_settled && result.status == Status::converged) {
    outcome.warnings.push_back(fmt::format("undecided: the thresholds lie on the frontier or within {} of it",
                                           formats::to_decimal(result.gap, formats::Rounding::up, 2)));
  }
  return outcome;
}

}  // namespace mobvi::queries
