// The achievable set of an MDP by linear programming, with no iteration and no end components.
#pragma once

#include "mobvi/reference/game.hpp"
#include "mobvi/reference/sets/set.hpp"

namespace mobvi::checks {

/// Exactly A(initial state) if Maximizer made every choice. The program has a variable for each action and
/// set of targets seen, so it suits small models only. May throw Stopped.
Set mdp_frontier(const Game& game);

}  // namespace mobvi::checks
