#include "mobvi/queries/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "mobvi/fast/solve.hpp"
#include "mobvi/formats/text/source.hpp"
#include "mobvi/formats/text/text.hpp"
#include "mobvi/queries/engines/engines.hpp"

namespace mobvi::queries {
namespace {

using formats::InputError;

/// What the reference may spend before the fast engine, and after it on thresholds that are still undecided,
/// unless a time limit says how long.
constexpr Work first_budget = 500'000;
constexpr Work last_budget = 10'000'000;

/// Options whose time limit keeps running from one engine to the next.
class Countdown {
 public:
  explicit Countdown(Options options) : options_(std::move(options)) {}
  Options now() const {
    Options left = options_;
    if (left.time_limit) *left.time_limit -= std::chrono::steady_clock::now() - start_;
    return left;
  }

 private:
  Options options_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

void require_suitable(const Task& task, const Options& options) {
  if (options.engine == Engine::fast && options.repairs != Repairs{}) {
    throw InputError("only --engine reference can run without a repair");
  }
  if ((options.certificate || options.proof) &&
      !(options.repairs.outside_mecs && options.repairs.whole_best_exit)) {
    throw InputError(
        fmt::format("{} needs the repairs outside-mecs and whole-best-exit, which keep B(U) within U",
                    options.certificate ? "--certificate" : "a proof or a strategy"));
  }
  if (task.measures.size() > fast::most_objectives &&
      (options.engine == Engine::fast || !task.is_reachability())) {
    throw InputError(fmt::format("the fast engine takes at most {} objectives", fast::most_objectives));
  }
  const char* needy = options.engine == Engine::reference ? "--engine reference"
                      : options.repairs != Repairs{}      ? "running without a repair"
                      : options.certificate               ? "--certificate (unlike --proof)"
                      : options.trace                     ? "--trace"
                      : options.all_states                ? "--all-states"
                                                          : nullptr;
  if (needy == nullptr || task.is_reachability()) return;
  std::vector<std::string> names;
  names.reserve(task.measures.size());
  for (const Measure& measure : task.measures) {
    names.push_back(
        fmt::format("{} ({})", formats::in_quotes(measure.name), checks::to_string(measure.sense)));
  }
  throw InputError(fmt::format(
      "{} is for the paper's objectives, maximized probabilities of unbounded F, but the query has {}", needy,
      fmt::join(names, ", ")));
}

std::optional<bool> graph_answer(const Task& task) {
  try {
    return task.query && task.is_reachability() ? decide_on_graph(task.game, *task.query) : std::nullopt;
  } catch (const Stopped&) {
    // The engine sees the same request and reports its first bounds.
    return std::nullopt;
  }
}

Outcome decided_on_graph(Outcome outcome, bool achievable) {
  outcome.status = outcome.sets->status = Status::converged;
  outcome.evidence = Evidence::graph;
  outcome.achievable = achievable;
  outcome.is_settled = true;
  outcome.warnings.clear();
  return outcome;
}

bool was_cut_short(const Outcome& outcome) {
  return outcome.status != Status::converged && outcome.status != Status::iteration_limit;
}

Outcome solve_reachability(const Task& task, const Options& options) {
  const Countdown clock(options);
  const bool is_reference = is_left_to_reference(task, options);
  const std::optional<bool> on_graph = graph_answer(task);
  if (on_graph && !options.proof) {
    Options at_once = clock.now();
    at_once.max_iterations = 0;
    return decided_on_graph(options.engine == Engine::fast
                                ? run_fast(task, at_once)
                                : run_reference(task, at_once, std::nullopt).value(),
                            *on_graph);
  }

  std::optional<Outcome> exact;
  if (options.engine != Engine::fast)
    exact = run_reference(task, clock.now(), is_reference ? std::nullopt : std::optional(first_budget));
  const bool is_final = exact && (is_reference || exact->is_settled || was_cut_short(*exact));
  Outcome outcome = is_final ? std::move(*exact) : run_fast(task, clock.now());
  if (outcome.is_settled || was_cut_short(outcome)) return outcome;
  if (on_graph) return decided_on_graph(std::move(outcome), *on_graph);
  if (options.engine != Engine::automatic || exact || !task.query) return outcome;
  exact = run_reference(task, clock.now(), options.time_limit ? std::nullopt : std::optional(last_budget));
  return exact && (exact->is_settled || exact->violation) ? std::move(*exact) : std::move(outcome);
}

/// The thresholds alone, with the side conditions of their own costs.
Task without_free_measure(const Task& task) {
  Task rest{task.game, {task.played.game, {}}, task.origins, {}, Query{}};
  for (std::size_t i = 0; i < task.played.payoffs.size(); ++i) {
    const checks::Payoff& payoff = task.played.payoffs[i];
    bool is_kept = i < task.measures.size() && task.query->thresholds[i];
    if (is_kept) {
      rest.measures.push_back(task.measures[i]);
      rest.query->thresholds.push_back(task.query->thresholds[i]);
    }
    for (std::size_t k = 0; i >= task.measures.size() && k < rest.measures.size(); ++k) {
      is_kept =
          is_kept || (rest.measures[k].has_side_condition && rest.played.payoffs[k].stops == payoff.stops);
    }
    if (is_kept) rest.played.payoffs.push_back(payoff);
  }
  return rest;
}

Outcome solve_payoffs(const Task& task, const Options& options) {
  if (task.is_infinite) return infinite_outcome(task);
  const Countdown clock(options);
  Outcome outcome = run_fast(task, options);
  if (outcome.achievable != false || !asks_least_cost(task)) return outcome;

  // No strategy meets the thresholds at finite cost. If one meets them at all, the cost is infinite.
  Outcome rest = run_fast(without_free_measure(task), clock.now());
  if (rest.achievable == false) return outcome;
  outcome.status = rest.status;
  outcome.violation = rest.violation;
  if (rest.evidence == Evidence::none) outcome.evidence = Evidence::none;
  outcome.achievable = rest.achievable;
  if (rest.achievable) outcome.value = Value{};
  outcome.is_settled = rest.is_settled;
  outcome.excluded_by.reset();
  std::ranges::move(rest.warnings, std::back_inserter(outcome.warnings));
  return outcome;
}

}  // namespace

std::string to_string(Engine engine) {
  return std::array{"auto", "reference", "fast"}.at(static_cast<std::size_t>(engine));
}

std::string to_string(Evidence evidence) {
  return std::array{"runtime-checks", "proof", "graph", "none"}.at(static_cast<std::size_t>(evidence));
}

bool is_left_to_reference(const Task& task, const Options& options) {
  if (options.engine != Engine::automatic || !task.is_reachability())
    return options.engine == Engine::reference;
  return options.max_iterations || options.trace || sgn(options.epsilon) == 0 ||
         options.repairs != Repairs{} || task.measures.size() > fast::most_objectives;
}

Outcome solve(const Task& task, const Options& options) {
  require_suitable(task, options);
  return task.is_reachability() ? solve_reachability(task, options) : solve_payoffs(task, options);
}

}  // namespace mobvi::queries
