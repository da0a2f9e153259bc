// A property on a model, turned into payoffs on a game.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mobvi/checks/proofs/payoffs.hpp"
#include "mobvi/reference/runs/query.hpp"

namespace mobvi::queries {

/// How a payoff is reported.
struct Measure {
  std::string name;
  /// The user's. The payoff's is the other one for a complement, and in a dual task.
  checks::Sense sense = checks::Sense::max;
  bool is_probability = true;
  /// The user's value is 1 less the payoff, as for G.
  bool is_complement = false;
  /// It is a cost that a side condition belongs to: the one with the same stops.
  bool has_side_condition = false;
};

struct Task {
  /// The user's model, with the coalition as Maximizer. It has objectives only if the task is the paper's:
  /// maximized probabilities of unbounded reachability, and nothing else.
  Game game;
  /// That graph, or its product with counters. A state of a product has the actions of its origin, in their
  /// order, and each of those has one successor for each successor there.
  checks::PayoffGame played;
  /// For each state of a product, the state of `game` that it stands for. Empty if there is no product.
  std::vector<State> origins;
  /// One for each of the first payoffs. Any further payoff is a side condition: the maximized probability of
  /// a cost's goal, which must be 1 for that cost to be finite.
  std::vector<Measure> measures;
  /// In the user's units. The threshold of a minimized measure is an upper limit. Nothing asks for the
  /// frontier.
  std::optional<Query> query = std::nullopt;
  /// The graph shows that the only measure is infinite, since Maximizer can make the play miss its goal.
  bool is_infinite = false;
  /// The only measure is a maximized reward whose goal Minimizer could avoid, but must not. `played` then has
  /// the sides swapped and the payoff minimized, which gives the same value.
  bool is_dual = false;

  bool is_reachability() const { return game.dimension() > 0; }
  State origin(State s) const { return origins.empty() ? s : origins[index(s)]; }
};

/// The task that a game's own objectives pose.
Task reachability_task(const Game& game, std::optional<Query> query = std::nullopt);

}  // namespace mobvi::queries
