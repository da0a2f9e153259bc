// Making a strategy small without changing how it plays.
#pragma once

#include "mobvi/queries/strategy.hpp"

namespace mobvi::queries {

/// Sorts the draws by their nodes' states and then by node, and adds up those of one node.
void tidy(std::vector<Strategy::Draw>& draws, const std::vector<Strategy::Node>& nodes);

/// Keeps the moves in the order of their actions. Two with the same action become one, since nobody acts
/// between the draw of a move and that of the next node.
void add_move(std::vector<Strategy::Move>& moves, Strategy::Move move);

/// One node for all that play alike for ever, in the order in which they can first occur, and none that
/// cannot. In a small strategy, also one for all that only remember the same draw. Each node must list its
/// actions once and in order. May throw Stopped.
Strategy merged(Strategy strategy);

}  // namespace mobvi::queries
