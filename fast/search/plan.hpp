// Which weights to solve for next.
#pragma once

#include "mobvi/fast/search.hpp"
#include "mobvi/fast/search/knowledge.hpp"

namespace mobvi::fast::detail {

/// A weight at which the gap is open.
struct Aim {
  /// Scaled so that weight·scales is 1.
  Point weight;
  /// The inner bound's value for it. Nothing if there is no point.
  std::optional<Rational> inner;
  /// How far the outer bound lies beyond that, and how far it may.
  double gap;
  double allowed;
};

struct Plan {
  /// The widest gap first. There are none if the wish is met.
  std::vector<Aim> aims;

  /// The size of each payoff, as a power of two.
  std::vector<double> scales;
  /// For each point, whether the answer rests on it.
  std::vector<bool> is_needed;
  /// Whether thresholds are still undecided.
  bool is_undecided = false;
};

/// `numbers` says how exactly gaps are measured. May throw Stopped.
/// A threshold that asks for the best that a payoff can be, such as the probability 1, may have any weight
/// above the least one. It gets more by `emphasis` times the whole weight.
Plan make_plan(const Knowledge& known, const Wish& wish, Numbers numbers, double emphasis);

}  // namespace mobvi::fast::detail
