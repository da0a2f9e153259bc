#include "mobvi/checks/oracles/oracles.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "mobvi/checks/oracles/mdp_frontier.hpp"
#include "mobvi/checks/oracles/memoryless.hpp"

namespace mobvi::checks {
namespace {

constexpr int most_minimizer_strategies = 3;

std::optional<Violation> check_axes(const Game& game, const KnownValues& known, const Result& result) {
  const StateMask reachable = reachable_states(game);
  for (const State s : game.states()) {
    if (!reachable[index(s)]) continue;
    const Bounds bounds = result.bounds_at(s);
    for (std::size_t i = 0; i < game.dimension(); ++i) {
      const Point axis = unit_vector(game.dimension(), i);
      const Rational& value = known.axes[index(s)][i];
      const Rational lower = bounds.lower.along(axis);
      const Rational upper = bounds.upper.along(axis);
      if (lower <= value && value <= upper) continue;
      return Violation{
          "oracle/axis", result.iterations, s, times(value, axis),
          fmt::format("the witness is the exact value on this axis, but the bounds are {} and {}",
                      to_string(lower), to_string(upper))};
    }
  }
  return std::nullopt;
}

/// The corners of both bounds and three points between each two neighbours in that list, since the gap need
/// not peak at a corner.
std::vector<Point> sample_directions(const Bounds& bounds) {
  std::set<Point> corners(bounds.lower.vertices().begin(), bounds.lower.vertices().end());
  if (bounds.upper.is_regular())
    corners.insert(bounds.upper.vertices().begin(), bounds.upper.vertices().end());
  corners.insert(Point(bounds.lower.dimension(), 1));
  corners.erase(Point(bounds.lower.dimension()));
  std::vector<Point> directions(corners.begin(), corners.end());
  for (std::size_t i = 1; i < corners.size(); ++i) {
    for (const Rational& weight : {ratio(1, 15), Rational(1), Rational(15)}) {
      directions.push_back(plus(directions[i - 1], times(weight, directions[i])));
    }
  }
  return directions;
}

std::optional<Violation> check_gap(const Game& game, const Result& result) {
  for (const Point& d : sample_directions(result.bounds)) {
    const Rational steps = result.bounds.upper.along(d) - result.bounds.lower.along(d);
    if (steps <= 0 || steps * steps * dot(d, d) <= result.gap * result.gap) continue;
    return Violation{
        "oracle/gap", result.iterations, game.initial(), primitive(d),
        "the witness is a direction with a wider gap than the reported " + to_string(result.gap)};
  }
  return std::nullopt;
}

}  // namespace

KnownValues known_values(const Game& game) {
  // With one objective both players have optimal strategies that are memoryless and deterministic.
  std::vector<Point> axes(game.state_count(), Point(game.dimension()));
  std::set<Point> achievable;
  const Integer strategies = strategy_count(game, Player::maximizer);
  for (Integer number = 0; number < strategies; ++number) {
    const std::vector<Point> ensured = guarantees(game, nth_strategy(game, Player::maximizer, number));
    achievable.insert(ensured[index(game.initial())]);
    for (std::size_t s = 0; s < axes.size(); ++s) {
      for (std::size_t i = 0; i < game.dimension(); ++i) axes[s][i] = std::max(axes[s][i], ensured[s][i]);
    }
  }

  const Integer answers = strategy_count(game, Player::minimizer);
  std::set<Integer> spread;
  for (int i = 0; i < most_minimizer_strategies; ++i) {
    spread.insert((answers - 1) * i / (most_minimizer_strategies - 1));
  }
  std::vector<Set> frontiers;
  frontiers.reserve(spread.size());
  for (const Integer& number : spread) {
    frontiers.push_back(
        mdp_frontier(with_minimizer_fixed(game, nth_strategy(game, Player::minimizer, number))));
  }
  return {axes, Set::below({achievable.begin(), achievable.end()}), frontiers, answers == 1};
}

std::optional<Violation> consult_oracles(const Game& game, const KnownValues& known, const Result& result) {
  const auto violation = [&](const char* oracle, const Point& witness, const char* detail) {
    return Violation{oracle, result.iterations, game.initial(), witness, detail};
  };
  if (auto found = check_axes(game, known, result)) return found;
  for (const Set& frontier : known.mdp_frontiers) {
    const auto excess = point_outside(result.bounds.lower, frontier);
    if (!known.is_mdp) {
      if (!excess) continue;
      return violation("oracle/fixed-minimizer", *excess,
                       "the witness is in L, but a fixed strategy of Minimizer denies it");
    }
    if (excess)
      return violation("oracle/mdp", *excess, "the witness is in L, but the linear program excludes it");
    if (const auto missed = point_outside(frontier, result.bounds.upper)) {
      return violation("oracle/mdp", *missed, "the witness is not in U, but the linear program achieves it");
    }
  }
  if (const auto missed = point_outside(known.achievable, result.bounds.upper)) {
    return violation("oracle/fixed-maximizer", *missed,
                     "the witness is not in U, but memoryless strategies achieve it");
  }
  return check_gap(game, result);
}

}  // namespace mobvi::checks
