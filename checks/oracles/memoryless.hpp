// Exact values by trying every pair of memoryless strategies. Exponential: for small games only.
#pragma once

#include <vector>

#include "mobvi/reference/game.hpp"

namespace mobvi::checks {

/// One player's action at each of their states, indexed by index(s). The other entries are ignored.
using Strategy = std::vector<Action>;

/// How many memoryless deterministic strategies the player has.
Integer strategy_count(const Game& game, Player player);

/// The strategy with this number, counted from 0.
Strategy nth_strategy(const Game& game, Player player, Integer number);

/// For each state, the probability of each objective that Maximizer's strategy ensures against every
/// Minimizer. The point is achievable, because Minimizer answers each objective separately. May throw
/// Stopped.
std::vector<Point> guarantees(const Game& game, const Strategy& maximizer);

/// The MDP that remains once Minimizer is bound to a strategy. Its states keep their numbers.
Game with_minimizer_fixed(const Game& game, const Strategy& minimizer);

}  // namespace mobvi::checks
