// The part of the arena on which one solve works.
#pragma once

#include "mobvi/fast/layers/stock.hpp"

namespace mobvi::fast::detail {

/// A request to narrow the gap at one node for one weight.
template <typename Real>
struct Demand {
  Node node;
  /// Scaled so that weight·scales is about 1.
  std::vector<Real> weight;
  /// The share of a gain here that reaches the initial node.
  double mass;
  /// What gain at the initial node is worth the work.
  double threshold;
  /// The gain that it may bring there.
  double urgency = 0;
};

template <typename Real>
struct Region {
  /// Sorted. They hold the finished node, and all successors of those that are not on the rim.
  std::vector<Node> nodes;
  /// On the rim the stock's bounds stand for the rest of the game.
  std::vector<bool> is_rim;
  /// What the stock knows at each node. Empty if there is no stock.
  std::vector<Relay<Real>> upper;
  std::vector<Offer<Real>> lower;
};

/// All nodes.
template <typename Real>
Region<Real> whole_region(const Arena& arena);

/// The nodes where a gain could reach the threshold. May throw Stopped.
template <typename Real>
Region<Real> explore(const Ground<Real>& ground, const Stock<Real>& stock, const Demand<Real>& demand);

/// Infinite where a bound is missing, but 0 where the upper one shows that none is needed.
template <typename Real>
double gap_between(const Real& lower, const Real& upper) {
  return is_ruinous(upper) ? 0 : approximate(upper - lower);
}

}  // namespace mobvi::fast::detail
