#include <fmt/core.h>

#include "mobvi/checks/proofs/check_proof.hpp"
#include "mobvi/fast/search.hpp"
#include "mobvi/fast/solve.hpp"
#include "mobvi/fast/state_bounds.hpp"
#include "mobvi/formats/results/trace.hpp"
#include "mobvi/formats/text/source.hpp"
#include "mobvi/formats/text/text.hpp"
#include "mobvi/queries/engines/engines.hpp"

namespace mobvi::queries {
namespace {

using fast::Progress;

/// After a stop, the kernel and then the description of the bounds each get this long.
constexpr Seconds grace(0.4);

class FastRun {
 public:
  FastRun(const Task& task, const Options& options) : task_(task), options_(options) {}

  Outcome run() && {
    const Deadline deadline(options_.time_limit);
    try {
      search_.emplace(task_.played, wish(), options_.threads);
      if (const auto gain = search_->endless_gain()) return answer_infinite(*gain);
      iterate();
    } catch (const Stopped&) {
      const Status status = to_status(stop_requested().value_or(StopReason::interrupted));
      conclude_after_stop();
      outcome_.status = outcome_.violation ? Status::violation : status;
    }
    const StopShield shield;
    attach_details();
    return std::move(outcome_);
  }

 private:
  fast::Wish wish() const {
    // A discounted bound never meets the other.
    const bool is_endless = options_.certificate && sgn(options_.epsilon) == 0;
    return {task_.query ? std::optional(payoff_thresholds(task_)) : std::nullopt,
            is_endless ? Rational(1) >> fast::finest_without_epsilon : options_.epsilon,
            task_.played.payoffs.size() - task_.measures.size(),
            task_.is_reachability(),
            options_.certificate,
            options_.certificate || options_.all_states || options_.trace != nullptr};
  }

  std::string loop_of(const fast::Endless& endless) const {
    return fmt::format("{} is paid on a loop through the state {}",
                       formats::in_quotes(task_.measures.at(endless.payoff).name),
                       formats::in_quotes(task_.game.name(task_.origin(endless.state))));
  }

  Outcome answer_infinite(const fast::Endless& gain) const {
    if (task_.measures.size() == 1) return infinite_outcome(task_);
    throw formats::InputError(
        loop_of(gain) +
        ", which Maximizer can repeat for ever; an objective that can be infinite must be asked alone");
  }

  void iterate() {
    Progress progress = Progress::open;
    while (true) {
      while (progress == Progress::open && iterations_ != options_.max_iterations) {
        progress = search_->advance();
        ++iterations_;
        report_round();
      }
      conclude();
      if (outcome_.is_settled || outcome_.violation || progress != Progress::done ||
          sgn(options_.epsilon) == 0)
        break;
      progress = search_->insist();
    }
    if (outcome_.violation || outcome_.is_settled) return;
    outcome_.status = progress == Progress::too_close ? Status::converged : Status::iteration_limit;
    if (progress == Progress::too_close) {
      outcome_.warnings.emplace_back("undecided: the thresholds lie on the frontier, or too near it to tell");
    } else if (progress != Progress::open) {
      outcome_.warnings.emplace_back(
          "finer rounds have stopped narrowing the gap; the bounds hold, but are wider than asked for");
    }
  }

  void report_round() {
    if (options_.progress)
      options_.progress(fmt::format("round {}, gap about {:.2g}", iterations_, search_->rough_gap()));
    if (!options_.trace) return;
    Result so_far =
        read_conclusion(task_, search_->conclusion(), options_.epsilon, Detail::whole).sets.value();
    so_far.iterations = iterations_;
    so_far.bounds_at = fast::state_bounds(task_.game, search_->proof());
    options_.trace(formats::trace_line(task_.game, so_far));
  }

  /// What the kernel proves, or with no check, what the search says.
  std::optional<checks::Conclusion> checked_conclusion() {
    if (!options_.check) return search_->conclusion();
    if (options_.progress) options_.progress("checking the proof");
    try {
      return checks::check(task_.played, search_->proof(), options_.threads);
    } catch (const checks::ProofRefused& refusal) {
      violation_ = checks::violation_of(refusal);
      violation_->iteration = iterations_;
      violation_->state = task_.origin(violation_->state);
      return std::nullopt;
    }
  }

  void conclude() {
    const auto conclusion = checked_conclusion();
    outcome_ =
        read_conclusion(task_, conclusion.value_or(checks::Conclusion()), options_.epsilon, Detail::whole);
    outcome_.evidence = options_.check && conclusion ? Evidence::proof : Evidence::none;
    note_violation();
  }

  void conclude_after_stop() {
    std::optional<checks::Conclusion> conclusion;
    within_grace([&] {
      if (search_) conclusion = checked_conclusion();
    });
    const bool is_checked = options_.check && conclusion;
    if (!conclusion) {
      const StopShield shield;
      conclusion = search_ && !violation_ ? search_->conclusion() : checks::Conclusion();
    }
    if (!within_grace(
            [&] { outcome_ = read_conclusion(task_, *conclusion, options_.epsilon, Detail::whole); })) {
      const StopShield shield;
      outcome_ = read_conclusion(task_, *conclusion, options_.epsilon, Detail::coarse);
      outcome_.warnings.emplace_back("there was no time to describe the bounds in full; a proof has more");
    }
    outcome_.evidence = is_checked ? Evidence::proof : Evidence::none;
    if (options_.check && !is_checked && !violation_ && search_) {
      outcome_.warnings.emplace_back("the bounds are unchecked: the stop left no time for the kernel");
    }
    note_violation();
  }

  template <typename Job>
  static bool within_grace(const Job& job) {
    const TimedShield shield(grace);
    try {
      job();
      return true;
    } catch (const Stopped&) {
      return false;
    }
  }

  void note_violation() {
    if (!violation_) return;
    outcome_.violation = violation_;
    outcome_.status = Status::violation;
    outcome_.achievable.reset();
    outcome_.value.reset();
    outcome_.is_settled = false;
  }

  void attach_details() {
    outcome_.iterations = iterations_;
    const checks::Proof proof = search_ && !violation_ ? search_->proof() : checks::Proof();
    if (options_.proof && !violation_) outcome_.proof = proof;
    if (const auto cost = search_ ? search_->endless_cost() : std::nullopt;
        cost && task_.measures.size() > 1) {
      outcome_.warnings.push_back("no strategy keeps all costs finite: " + loop_of(*cost));
    }
    if (!outcome_.sets) return;
    Result& sets = *outcome_.sets;
    sets.status = outcome_.status;
    sets.iterations = iterations_;
    sets.violation = violation_;
    sets.bounds_at = fast::state_bounds(task_.game, proof);
    if (!options_.certificate || violation_) return;
    sets.discount = search_ ? search_->discount() : Rational(1, 2);
    outcome_.certified = sets;
  }

  const Task& task_;
  const Options& options_;
  std::optional<fast::Search> search_;
  std::uint64_t iterations_ = 0;
  std::optional<Violation> violation_;
  Outcome outcome_;
};

}  // namespace

Outcome run_fast(const Task& task, const Options& options) { return FastRun(task, options).run(); }

}  // namespace mobvi::queries
