// A game in a form that is easy to edit, for the generators and the shrinker.
#pragma once

#include <map>
#include <vector>

#include "mobvi/fuzz/case.hpp"

namespace mobvi::fuzz {

/// From places in a draft to positive weights, which need not sum to 1.
using Weights = std::map<std::size_t, Rational>;

struct DraftState {
  Player player;
  /// One flag per objective.
  std::vector<bool> target_of;
  std::vector<Weights> actions;
  /// The rewards of the state and of each action, one of each kind. Whatever is missing is 0.
  Point earns = {};
  std::vector<Point> actions_earn = {};
};

struct Draft {
  std::vector<DraftState> states;
  std::size_t initial = 0;
  std::size_t reward_kinds = 0;
  /// As in Mix.
  std::vector<checks::Formula> formulas = {};
  bool keeps_so_far = false;
};

Draft draft_of(const Game& game);
Draft draft_of(const Case& c);

/// The part that the initial state reaches, in breadth-first order, with weights scaled to probabilities.
/// States are named s0, s1, ..., actions a0, a1, ... and objectives t1, t2, ...
Game build(const Draft& draft);
/// The same with its property. The rewards are named r1, r2, ...
Case build_case(const Draft& draft);

}  // namespace mobvi::fuzz
