// Where a total reward is infinite. The graph alone decides that.
#pragma once

#include "mobvi/fast/graphs/arena.hpp"

namespace mobvi::fast::detail {

struct Infinity {
  /// The nodes from which the player can make the payments go on for ever, with positive probability.
  std::vector<bool> is_infinite;
  /// For each node a choice. The player's do that wherever it can be done, and the opponent's end the
  /// payments almost surely everywhere else.
  std::vector<Choice> choices;
  /// A node with a payment that the player can repeat for ever, if the initial node is infinite.
  Node loop = none;
};

/// For the sum of the payoffs, which `player` wants large. May throw Stopped.
Infinity find_infinity(const Arena& arena, Mask payoffs, Player player);

}  // namespace mobvi::fast::detail
