// A small game in Graphviz's dot language.
#pragma once

#include <cstddef>
#include <string>

#include "mobvi/reference/game.hpp"

namespace mobvi::formats {

/// Maximizer's states are boxes, Minimizer's ellipses; a target has a double border and lists its
/// objectives; each maximal end component is a shaded frame. The game need not have objectives.
/// Throws InputError for more than `max_states` states, or ten times as many transitions.
std::string to_dot(const Game& game, std::size_t max_states = 200);

}  // namespace mobvi::formats
