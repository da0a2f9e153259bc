// Algorithm 1: multi-objective bounded value iteration.
#pragma once

#include <vector>

#include "mobvi/reference/repairs.hpp"
#include "mobvi/reference/runs/observer.hpp"
#include "mobvi/reference/runs/result.hpp"

namespace mobvi {

/// The lower bound after k iterations is exactly B^k({0}). Observers are called in order after each
/// iteration. Throws std::invalid_argument for a game with no objective or a negative ε.
Result mo_bvi(const Game& game, const Goal& goal = {}, const Repairs& repairs = {},
              const std::vector<Observer*>& observers = {});

}  // namespace mobvi
