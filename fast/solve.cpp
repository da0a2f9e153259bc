#include "mobvi/fast/solve.hpp"

#include <algorithm>

#include "mobvi/fast/search.hpp"
#include "mobvi/fast/state_bounds.hpp"
#include "mobvi/reference/sets/gap.hpp"

namespace mobvi::fast {
namespace {

/// If Stopped cuts this short, the older bounds or gap remain, and are valid since L only grows and U
/// shrinks.
void update(Result& result, const Bounds& bounds, const Rational& epsilon) {
  result.bounds = bounds;
  result.gap = std::min(result.gap, gap(bounds.lower, bounds.upper, epsilon).at_most);
}

void read_certificate(Result& result, const Game& game, const Search& search) {
  const StopShield shield;
  result.discount = search.discount();
  result.bounds_at = state_bounds(game, search.proof());
}

Status iterate(const Game& game, const Goal& goal, const Options& options, Search& search, Result& result) {
  while (result.iterations != goal.max_iterations) {
    Progress progress = search.advance();
    Result next = result;
    read_certificate(next, game, search);
    update(next, bounds_of(search.conclusion(), game.dimension()), goal.epsilon);
    ++next.iterations;
    if (options.on_iteration) options.on_iteration(next);
    result = std::move(next);
    if (is_closed_to(result.gap, goal.epsilon) || (goal.suffices && goal.suffices(result.bounds))) {
      return Status::converged;
    }
    if (progress == Progress::done && sgn(goal.epsilon) > 0) progress = search.insist();
    if (progress != Progress::open) break;
  }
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
  Result result = [&] {
    const StopShield shield;
    const Bounds first = bounds_of({}, game.dimension());
    return Result{Status::iteration_limit,
                  0,
                  gap(first.lower, first.upper).at_most,
                  first,
                  [first](State) { return Bounds(first); },
                  Rational(1, 2)};
  }();
  const Rational finest = Rational(1) >> finest_without_epsilon;
  const Wish wish{.epsilon = sgn(goal.epsilon) > 0 ? goal.epsilon : finest,
                  .is_radial = true,
                  .is_discounted = true,
                  .everywhere = true};
  std::optional<Search> search;
  try {
    search.emplace(checks::reachability_payoffs(game), wish, options.threads);
    result.status = iterate(game, goal, options, *search, result);
    // Cuts and promises that others rest on may add to those that the search counted.
    update(result, result.bounds_at(game.initial()), goal.epsilon);
    return result;
  } catch (const Stopped&) {
    result.status = to_status(stop_requested().value_or(StopReason::interrupted));
  } catch (const ViolationError& error) {
    result.status = Status::violation;
    result.violation = error.violation;
  }
  if (!search) return result;
  read_certificate(result, game, *search);
  const TimedShield shield(Seconds(0.5));
  try {
    update(result, bounds_of(search->conclusion(), game.dimension()), goal.epsilon);
    update(result, result.bounds_at(game.initial()), goal.epsilon);
  } catch (const Stopped&) {
    return result;
  }
  return result;
}

}  // namespace mobvi::fast
