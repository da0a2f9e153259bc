// What the graph says about plays that never reach the goal of a reward.
#pragma once

#include <optional>

#include "mobvi/checks/proofs/payoffs.hpp"

namespace mobvi::queries {

/// A state that some play visits before the payoff stops, and from which the two sides together can keep it
/// from ever stopping or earning. With none, each way to miss the goal earns an infinite reward.
std::optional<State> free_miss(const Game& game, const checks::Payoff& payoff);

/// Whether Maximizer can force a positive probability of never reaching the goal.
bool can_force_miss(const Game& game, const StateMask& goal);

Game with_sides_swapped(const Game& game);

}  // namespace mobvi::queries
