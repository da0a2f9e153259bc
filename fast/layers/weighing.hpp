// The game with one weight on a region: its strategies, and the cuts that Minimizer's strategy gives.
#pragma once

#include "mobvi/fast/layers/region.hpp"

namespace mobvi::fast::detail {

/// A choice for each of some nodes, as its place among the node's choices.
struct Hint {
  /// Sorted, or empty for all nodes.
  std::vector<Node> nodes;
  std::vector<std::uint32_t> offsets;
};

/// The puzzle has the region's nodes. Off the rim a node has the arena's choices, and then one more if its
/// owner may settle for what the stock offers. On the rim it has only the stock's upper bound.
template <typename Real>
struct Weighing {
  Puzzle<Real> puzzle;
  std::vector<Node> block_ends;
  /// Maximizer's best choices.
  std::vector<Choice> policy;
  /// How much rounding added to the bound of the demand's node.
  double excess = 0;

  /// The arena's choice that the policy takes at a place, or `none` if it settles.
  Choice arena_choice(const Arena& arena, Node v, std::uint32_t place) const {
    const Choice offset = policy[place] - puzzle.web.first_choice[place];
    return puzzle.web.edges(policy[place]).size() > 0 ? arena.web.first_choice[v] + offset : none;
  }
};

/// Fills in the layer's cuts. It must have the demand's weight and the region's nodes. May throw Stopped.
template <typename Real>
Weighing<Real> weigh(const Ground<Real>& ground, const Precision& precision, const Demand<Real>& demand,
                     const Region<Real>& region, const Hint* hint, Layer<Real>& layer);

}  // namespace mobvi::fast::detail
