// Objectives as the oracles know them: by what they say of a play, and not by how queries/ translates them.
#pragma once

#include <optional>
#include <vector>

#include "mobvi/checks/proofs/payoffs.hpp"
#include "mobvi/reference/runs/query.hpp"

namespace mobvi::checks {

/// What a step earns, by its action. None is negative.
using StepRewards = std::vector<Rational>;

/// A set of states: the targets of one of the game's objectives, or without a label every state.
struct Condition {
  std::optional<std::size_t> label = std::nullopt;
  bool negated = false;

  bool holds(const Game& game, State s) const { return (!label || game.is_target(s, *label)) != negated; }
};

/// The steps so far, or their rewards of one kind, add up to a number in this range.
struct Window {
  std::optional<std::size_t> rewards = std::nullopt;
  Rational from = 0;
  std::optional<Rational> to = std::nullopt;
};

enum class Operator {
  /// P [F right], P [G right], P [left U right] and P [left W right].
  eventually,
  globally,
  until,
  weak_until,
  /// R [C], R [F right] and R [Fc right].
  total,
  reward_until,
  reward_so_far
};

struct Formula {
  Operator kind = Operator::eventually;
  Sense sense = Sense::max;
  Condition left = {};
  Condition right = {};
  /// For R, a place in Property::rewards. Without one, each step earns 1, as for Storm's T.
  std::optional<std::size_t> rewards = std::nullopt;
  /// P looks at `right` only while all are open, and C counts a step if they still are after it. With W and C
  /// they start at 0, and F and Fc of R have none.
  std::vector<Window> windows = {};
  /// A lower limit if the formula is maximized, and else an upper one. Nothing stands for =?.
  std::optional<Threshold> threshold = std::nullopt;

  bool is_probability() const { return kind < Operator::total; }
};

struct Property {
  std::vector<Formula> formulas;
  std::vector<StepRewards> rewards = {};
  /// Whether R [F right] keeps the reward so far when the goal is missed. Otherwise it is infinite then.
  bool keeps_so_far = false;
};

}  // namespace mobvi::checks
