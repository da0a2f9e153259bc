// Bounds on steps and rewards, as a product of the game with counters.
#pragma once

#include <optional>
#include <vector>

#include "mobvi/checks/proofs/payoffs.hpp"
#include "mobvi/formats/text/limits.hpp"
#include "mobvi/reference/runs/query.hpp"

namespace mobvi::queries {

/// Limits on the sum of one kind of reward.
struct Bound {
  /// A place among the product's counters.
  std::size_t counter;
  std::optional<Threshold> lower;
  std::optional<Threshold> upper;
};

/// A payoff that pays only inside all of its bounds.
struct BoundedPayoff {
  checks::Payoff payoff;
  /// If set, it has bounds and is the probability of reaching these states, where `payoff` pays 1 and stops.
  /// Outside the bounds it goes on through those that are `allowed`. Otherwise it pays for the steps that end
  /// inside the bounds, which are upper ones.
  std::optional<StateMask> goal = std::nullopt;
  StateMask allowed = {};
  std::vector<Bound> bounds = {};
};

struct Product {
  checks::PayoffGame played;
  /// As in Task.
  std::vector<State> origins;
};

/// The reachable part. `counters` has what each action adds to each counter. Throws InputError or Stopped.
Product product(const Game& game, const std::vector<checks::ActionRewards>& counters,
                const std::vector<BoundedPayoff>& payoffs, const formats::Limits& limits);

}  // namespace mobvi::queries
