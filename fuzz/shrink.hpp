// Making a failing game small.
#pragma once

#include <functional>

#include "mobvi/fuzz/case.hpp"

namespace mobvi::fuzz {

/// Whether the shrinker may remove objectives. A solver under test may handle one number of them only.
enum class Objectives { keep, may_drop };

struct Shrunk {
  Game game;
  /// No single step leaves a smaller game that still fails. False if a stop cut the search short.
  bool minimal;
  Mix mix = {};
};

/// Takes steps that keep `fails` true until there is none: start elsewhere, drop an objective, an action or a
/// successor, merge two states, unmark a target, hand a state to Maximizer, round a distribution. Each game
/// that `fails` accepts is the next current one. If `fails` throws Stopped, the current one is returned.
Shrunk shrink(const Game& game, const std::function<bool(const Game&)>& fails, Objectives objectives);

/// The same for a case with a property. It also drops formulas, bounds, thresholds and what no formula uses,
/// and makes rewards, bounds, thresholds and operators simpler.
Shrunk shrink_case(const Case& c, const std::function<bool(const Case&)>& fails, Objectives objectives);

}  // namespace mobvi::fuzz
