#include "mobvi/fast/solve.hpp"

#include <algorithm>

#include "mobvi/fast/detail/solution.hpp"
#include "mobvi/reference/sets/gap.hpp"

namespace mobvi::fast {
namespace {

using detail::halvings_to;
using detail::Solution;

/// Chooses each round's tolerance from what the last one left at the initial state.
class Pace {
 public:
  explicit Pace(std::size_t dimension) : thinness_(dimension) {}

  detail::Tolerance tolerance() const {
    detail::Tolerance result{fineness_, thinness_};
    for (int& halvings : result.absolute) halvings += fineness_;
    return result;
  }

  std::size_t effort() const { return effort_; }
  int fineness() const { return fineness_; }

  void advance(const Result& last, const Rational& epsilon) {
    // The gap is radial, so an objective in which the set is thin needs a tolerance as much smaller.
    int thinner = 0;
    for (std::size_t i = 0; i < thinness_.size(); ++i) {
      const Rational extent = last.bounds.upper.along(unit_vector(thinness_.size(), i));
      const int thinness = sgn(extent) > 0 ? halvings_to(extent) : 0;
      thinner = std::max(thinner, thinness - thinness_[i]);
      thinness_[i] = thinness;
    }
    // The gap tends to fall in step with the tolerance.
    const int missing = sgn(epsilon) > 0 ? halvings_to(epsilon / last.gap * ratio(3, 4)) : longest_stride;
    if (thinner < longest_stride) fineness_ += std::clamp(missing, 1, longest_stride);
    if (thinner == 0 && last.gap > gap_ * ratio(3, 4)) effort_ = std::min(2 * effort_, greatest_effort);
    gap_ = last.gap;
  }

 private:
  static constexpr int longest_stride = 3;
  static constexpr std::size_t greatest_effort = 1 << 16;

  int fineness_ = 7;
  std::vector<int> thinness_;
  std::size_t effort_ = 1;
  Rational gap_ = 100;
};

/// Reads the solution's present state into the result. If Stopped cuts that short, the older bounds or gap
/// remain, and are still valid because L only grows and U only shrinks.
void update(Result& result, const Solution& solution, State initial, const Rational& epsilon) {
  result.discount = solution.discount();
  result.bounds = solution.bounds(initial);
  result.gap = gap(result.bounds.lower, result.bounds.upper, epsilon).at_most;
}

/// Adds what an unfinished round gained, as far as half a second allows.
void update_after_stop(Result& result, const Solution& solution, State initial, const Rational& epsilon) {
  const TimedShield shield(Seconds(0.5));
  try {
    update(result, solution, initial, epsilon);
  } catch (const Stopped&) {
    return;
  }
}

Status iterate(const Game& game, const Goal& goal, const Options& options, Solution& solution,
               Result& result) {
  detail::Workers workers(options.threads);
  Pace pace(game.dimension());
  solution.start(game);
  while (result.iterations != goal.max_iterations) {
    if (sgn(goal.epsilon) == 0 && pace.fineness() > finest_without_epsilon) break;
    solution.refine(pace.tolerance(), pace.effort(), workers);
    Result next = result;
    update(next, solution, game.initial(), goal.epsilon);
    ++next.iterations;
    if (options.on_iteration) options.on_iteration(next);
    result = std::move(next);
    if (is_closed_to(result.gap, goal.epsilon) || (goal.suffices && goal.suffices(result.bounds))) {
      return Status::converged;
    }
    pace.advance(result, goal.epsilon);
  }
  if (result.iterations == 0) update(result, solution, game.initial(), goal.epsilon);
  return Status::iteration_limit;
}

}  // namespace

Result solve(const Game& game, const Goal& goal, const Options& options) {
  if (game.dimension() == 0) throw std::invalid_argument("the game has no objective");
  if (game.dimension() > most_objectives) {
    throw std::invalid_argument("the fast engine takes at most " + std::to_string(most_objectives) +
                                " objectives");
  }
  if (sgn(goal.epsilon) < 0) throw std::invalid_argument("epsilon is negative");
  const Deadline deadline(goal.time_limit);
  const auto solution = std::make_shared<Solution>(game.dimension());
  const auto bounds_at = [solution](State s) { return solution->bounds(s); };
  Result result = [&] {
    const StopShield shield;
    const Bounds first = bounds_at(game.initial());
    return Result{Status::iteration_limit, 0, gap(first.lower, first.upper).at_most, first, bounds_at};
  }();
  try {
    result.status = iterate(game, goal, options, *solution, result);
    return result;
  } catch (const Stopped&) {
    result.status = to_status(stop_requested().value_or(StopReason::interrupted));
  } catch (const ViolationError& error) {
    result.status = Status::violation;
    result.violation = error.violation;
  }
  update_after_stop(result, *solution, game.initial(), goal.epsilon);
  return result;
}

}  // namespace mobvi::fast
