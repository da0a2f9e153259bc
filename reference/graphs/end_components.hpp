// Maximal end components (Section 2.2 of the paper).
#pragma once

#include <functional>
#include <vector>

#include "mobvi/reference/game.hpp"

namespace mobvi {

/// A set of states, sorted.
using Component = std::vector<State>;

bool contains(const Component& component, State s);

/// The paper's "(s, a) exits T".
bool exits(const Game& game, Action a, const Component& component);

/// MEC(G), sorted by least state.
std::vector<Component> maximal_end_components(const Game& game);

/// The MECs of the game restricted to the states `within` and the actions that `allowed` accepts.
std::vector<Component> maximal_end_components(const Game& game, const Component& within,
                                              const std::function<bool(State, Action)>& allowed);

}  // namespace mobvi
