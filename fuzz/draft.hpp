// A game in a form that is easy to edit, for the generators and the shrinker.
#pragma once

#include <map>
#include <vector>

#include "mobvi/reference/game.hpp"

namespace mobvi::fuzz {

/// From places in a draft to positive weights, which need not sum to 1.
using Weights = std::map<std::size_t, Rational>;

struct DraftState {
  Player player;
  /// One flag per objective.
  std::vector<bool> target_of;
  std::vector<Weights> actions;
};

struct Draft {
  std::vector<DraftState> states;
  std::size_t initial = 0;
};

Draft draft_of(const Game& game);

/// The part that the initial state reaches, in breadth-first order, with weights scaled to probabilities.
/// States are named s0, s1, ..., actions a0, a1, ... and objectives t1, t2, ...
Game build(const Draft& draft);

}  // namespace mobvi::fuzz
