// Making a strategy small without changing how it plays.
#pragma once

#include "mobvi/queries/strategy.hpp"

namespace mobvi::queries {

/// Sorts the draws by their nodes' states and then by node, and adds up those of one node.
void tidy(std::vector<Strategy::Draw>& draws, const std::vector<Strategy::Node>& nodes);

/// One node for all that play alike for ever, in the order in which they can first occur, and none that
/// cannot. Each node must list its actions once and in order. May throw Stopped.
Strategy merged(Strategy strategy);

}  // namespace mobvi::queries
