// The numbers in the comments are the lines of Algorithm 1.
#include "mobvi/reference/mo_bvi.hpp"

#include <map>

#include "mobvi/reference/deflate_secs.hpp"
#include "mobvi/reference/graphs/qualitative.hpp"
#include "mobvi/reference/sets/gap.hpp"

namespace mobvi {
namespace {

/// The repair zero-objectives: the unit box, flat in each objective that Minimizer can hold to 0.
StateSets flattened_boxes(const Game& game) {
  std::vector<StateMask> positive;
  for (std::size_t i = 0; i < game.dimension(); ++i) positive.push_back(positive_states(game, i));
  std::map<std::vector<bool>, Set> known;
  StateSets boxes;
  for (const State s : game.states()) {
    std::vector<bool> axes(game.dimension());
    for (std::size_t i = 0; i < axes.size(); ++i) axes[i] = positive[i][index(s)];
    if (!known.contains(axes)) {
      Point corner(axes.size());
      for (std::size_t i = 0; i < axes.size(); ++i) corner[i] = axes[i] ? 1 : 0;
      known.emplace(axes, Set::box(corner));
    }
    boxes.push_back(known.at(axes));
  }
  return boxes;
}

/// The last iteration that ran to its end, which is what an early stop reports.
struct Completed {
  std::uint64_t number;
  StateSets lower;
  StateSets upper;
  Rational gap;

  Bounds at(State s) const { return {lower.at(index(s)), upper.at(index(s))}; }
};

Completed initialize(const Game& game, const Goal& goal, const Repairs& repairs) {
  const StopShield shield;
  StateSets lower(game.state_count(), Set::origin(game.dimension()));    // 2, 3
  StateSets upper(game.state_count(), Set::unit_box(game.dimension()));  // 2, 4
  if (repairs.zero_objectives) upper = flattened_boxes(game);
  Rational width = gap(lower[index(game.initial())], upper[index(game.initial())], goal.epsilon).at_most;
  return {0, std::move(lower), std::move(upper), std::move(width)};
}

Status iterate(const Game& game, const Goal& goal, const Repairs& repairs,
               const std::vector<Observer*>& observers, Completed& last) {
  const State s0 = game.initial();
  Bound lower(game, last.lower);
  Bound upper(game, last.upper);
  MecCache cache;
  do {  // 5
    if (last.number == goal.max_iterations) return Status::iteration_limit;
    throw_if_stopped();
    lower.assign(bellman(lower));  // 6
    upper.assign(bellman(upper));  // 7
    const StateSets undeflated = upper.sets();
    upper.assign(deflate_secs(lower, upper, repairs, cache));  // 8

    const bool moved = lower(s0) != last.at(s0).lower || upper(s0) != last.at(s0).upper;
    Completed next{last.number + 1, lower.sets(), upper.sets(),
                   moved ? gap(lower(s0), upper(s0), goal.epsilon).at_most : last.gap};
    for (Observer* observer : observers) {
      observer->observe({next.number, last.lower, last.upper, next.lower, undeflated, next.upper,
                         cache.analyses(), next.gap});
    }
    last = std::move(next);
  } while (!is_closed_to(last.gap, goal.epsilon) && !(goal.suffices && goal.suffices(last.at(s0))));  // 9
  return Status::converged;
}

}  // namespace

Result mo_bvi(const Game& game, const Goal& goal, const Repairs& repairs,
              const std::vector<Observer*>& observers) {
  if (game.dimension() == 0) throw std::invalid_argument("the game has no objective");
  if (sgn(goal.epsilon) < 0) throw std::invalid_argument("epsilon is negative");
  const Deadline deadline(goal.time_limit);
  const auto last = std::make_shared<Completed>(initialize(game, goal, repairs));
  Status status = Status::violation;
  std::optional<Violation> violation;
  try {
    status = iterate(game, goal, repairs, observers, *last);
  } catch (const Stopped&) {
    status = to_status(stop_requested().value_or(StopReason::interrupted));
  } catch (const ViolationError& error) {
    violation = error.violation;
  }
  return {status,
          last->number,
          last->gap,
          last->at(game.initial()),  // 10
          [last](State s) { return last->at(s); },
          std::nullopt,
          violation};
}

}  // namespace mobvi
