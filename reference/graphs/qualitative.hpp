// What the graph alone decides about one objective.
#pragma once

#include "mobvi/reference/game.hpp"

namespace mobvi {

/// The states from which Maximizer can force a positive probability. Minimizer holds the others to 0.
StateMask positive_states(const Game& game, std::size_t objective);

/// The states from which Maximizer can force probability 1.
StateMask almost_sure_states(const Game& game, std::size_t objective);

}  // namespace mobvi
