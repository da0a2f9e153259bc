// Optimal strategies for both players of a puzzle, by strategy iteration.
#pragma once

#include "mobvi/fast/values/puzzle.hpp"

namespace mobvi::fast::detail {

/// Turns guesses at the policy and the values into estimates of the optimal ones. Where a player's strategy
/// loses infinitely much, it falls back on `refuge`. The blocks end at `block_ends`. May throw Stopped.
template <typename Real>
void duel(const Puzzle<Real>& puzzle, const std::vector<Node>& block_ends, const std::vector<Choice>& refuge,
          double slack, std::vector<Choice>& policy, std::vector<Real>& values);

}  // namespace mobvi::fast::detail
