// Maximizer's strategies, and the format mobvi-strategy/1; docs/strategies.md describes both.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "mobvi/checks/proofs/proof.hpp"
#include "mobvi/formats/text/json.hpp"
#include "mobvi/queries/task.hpp"

namespace mobvi::queries {

/// A strategy with finite memory on Task::game. All its probabilities are positive.
struct Strategy {
  struct Draw {
    std::uint32_t node;
    checks::Exact probability;
    bool operator==(const Draw&) const = default;
  };
  struct Move {
    Action action;
    /// 1 at Minimizer's state.
    checks::Exact probability;
    /// For each successor of the action in turn, a distribution over nodes at that successor.
    std::vector<Draw> next;
    bool operator==(const Move&) const = default;
  };
  /// A state together with a memory.
  struct Node {
    State state;
    /// At Maximizer's state a distribution. At Minimizer's, one for each action, in order.
    std::vector<Move> moves;
  };

  /// For each measure, in the user's units. Against any Minimizer, the value is at least as good.
  Point ensures;
  /// A distribution over nodes at the initial state.
  std::vector<Draw> start;
  std::vector<Node> nodes;
};

/// The strategy in a checked proof's promises. `attained` is Outcome::attained. The strategy ensures that,
/// but only the threshold itself where the task has one that is not strict. Throws InputError for a task that
/// is infinite or dual, std::invalid_argument if no mixture of promises attains the point, or Stopped.
Strategy strategy_for(const Task& task, const checks::Proof& proof, const Point& attained);

/// Throws InputError for a task that is infinite or dual.
void require_strategies(const Task& task);

/// From the user's units to the payoff's, or back.
Rational in_other_units(const Measure& measure, const Rational& value);

/// Whether no state has two nodes.
bool is_memoryless(const Strategy& strategy);

/// The values of "objectives" and "senses".
std::vector<std::string> measure_names(const Task& task);
std::vector<std::string> measure_senses(const Task& task);

std::string to_json(const Task& task, const Strategy& strategy);

/// The file is a strategy, but not one for this game or these objectives.
struct StrategyMismatch : formats::InputError {
  explicit StrategyMismatch(const formats::InputError& error) : InputError(error) {}
};

/// These throw InputError, StrategyMismatch or Stopped, and none verifies what the strategy ensures.
Strategy read_strategy(const formats::Source& source, const Task& task, const formats::Limits& limits = {});
Strategy read_strategy(const formats::JsonValue& root, const Task& task, const formats::Limits& limits = {});
/// This one ignores the objectives, and takes the states whose moves have probabilities as Maximizer's.
Strategy read_strategy(const formats::Source& source, const Game& graph, const formats::Limits& limits = {});

}  // namespace mobvi::queries
