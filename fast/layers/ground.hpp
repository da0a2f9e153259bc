// What all solves on an arena share: its numbers, and the strategies that keep the payoffs finite.
#pragma once

#include <memory>

#include "mobvi/fast/graphs/infinity.hpp"
#include "mobvi/fast/values/puzzle.hpp"

namespace mobvi::fast::detail {

struct Terrain {
  /// May throw Stopped.
  explicit Terrain(checks::PayoffGame game)
      : arena(std::move(game)),
        gains(arena.dimension),
        has_splits(arena.has_minimizer && arena.dimension > 1) {
    if (arena.guarded() != 0) costs = find_infinity(arena, arena.guarded(), Player::minimizer);
    for (std::size_t i = 0; i < arena.dimension; ++i) {
      if (has(arena.endless & arena.maximized, i))
        gains[i] = find_infinity(arena, Mask{1} << i, Player::maximizer);
    }
  }

  /// Whether Maximizer cannot keep all costs finite.
  bool is_doomed(Node v) const { return costs && costs->is_infinite[v]; }

  Arena arena;
  /// For the endless costs together, and for each endless maximized payoff.
  std::optional<Infinity> costs;
  std::vector<std::optional<Infinity>> gains;
  /// Whether Minimizer can answer the payoffs apart. If not, one solve gives a weight's true value.
  bool has_splits;
};

template <typename Real>
class Ground {
 public:
  explicit Ground(const Terrain& whole) : terrain(whole), arena(whole.arena) {
    for (const Rational& p : arena.game.game.probabilities()) probabilities_.push_back(at_least<Real>(p));
    probabilities_.push_back(1);
    for (std::size_t i = 0; i < arena.dimension; ++i) {
      auto& table = rewards_.emplace_back();
      for (const Rational& r : arena.game.payoffs[i].rewards.table) {
        const Rational gain = has(arena.maximized, i) ? r : Rational(-r);
        table.push_back({at_least<Real>(gain), at_least<Real>(-gain)});
      }
    }
  }

  const Real& probability(Edge e) const { return probabilities_[arena.probability[e]]; }
  /// At least what the choice brings in one coordinate, and at least the negative of that.
  Real gain(Choice c, std::size_t i) const { return has(arena.paid[c], i) ? reward(c, i).first : Real(0); }
  Real loss(Choice c, std::size_t i) const { return has(arena.paid[c], i) ? reward(c, i).second : Real(0); }

  /// At least what it brings for a weight.
  Real gain(Choice c, const std::vector<Real>& weight) const {
    Real sum = 0;
    for (std::size_t i = 0; arena.paid[c] >> i != 0; ++i) {
      if (has(arena.paid[c], i)) sum = sum_up(sum, product_up(weight[i], reward(c, i).first));
    }
    return sum;
  }

  const Terrain& terrain;
  const Arena& arena;

 private:
  const std::pair<Real, Real>& reward(Choice c, std::size_t i) const {
    return rewards_[i][arena.game.payoffs[i].rewards.places[index(arena.action[c])]];
  }

  std::vector<Real> probabilities_;
  std::vector<std::vector<std::pair<Real, Real>>> rewards_;
};

/// How finely a round of solves works.
struct Precision {
  /// For each payoff a power of two: the size against which its errors are measured.
  std::vector<double> scales;
  /// A power of two: the error of a step on a cycle, as a share of the scale.
  double slack;
  /// Whether promises lose that share in each step, as a certificate needs.
  bool is_discounted;
  /// Whether promises are wanted at the nodes that the best strategy avoids.
  bool everywhere;
};

}  // namespace mobvi::fast::detail
