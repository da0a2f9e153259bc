// Reachability written as total reward, so that the reference can judge the fast engine's rewards.
#pragma once

#include "mobvi/checks/oracles/mixed.hpp"
#include "mobvi/fuzz/case.hpp"

namespace mobvi::fuzz {

/// The product with the set of targets seen, in which the first visit to each objective's targets pays 1. The
/// frontier of those totals is that of the game.
Case as_reward(const Game& game);

/// What sound bounds on a game's own objectives tell, under the name of an oracle.
checks::oracle::Knowledge knowledge_from(const Bounds& bounds, const std::string& oracle);

}  // namespace mobvi::fuzz
