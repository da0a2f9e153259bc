// Lowering upper bounds that rest on each other, in steps that are all safe.
#pragma once

#include "mobvi/fast/graphs/web.hpp"

namespace mobvi::fast::detail {

/// Each node has a few values, and each of them must be at least, for every choice, the reward plus the
/// weighted sum of the successors' values.
struct Inequalities {
  Web web;
  /// Indexed by edge. Each may be off by a rounding.
  std::vector<double> factors;
  /// For each choice and for each node, one after the other.
  std::vector<double> rewards;
  std::vector<double> values;
  /// If the factors are probabilities, then for each choice the one that its edges lack. Otherwise empty.
  std::vector<double> leaks = {};
};

/// Lowers the values, component by component. A small one with leaks is solved. Any other is swept in this
/// order until its values fall by less than `patience` slacks, or for too long. An inequality that holds
/// still does afterwards, and values fall on no cycle that only vouches for itself. There is a slack for each
/// of a node's values. May throw Stopped.
void descend(Inequalities& system, const std::vector<Node>& preferred, const std::vector<double>& slacks,
             double patience);

}  // namespace mobvi::fast::detail
