// What is left of a game once Maximizer follows a strategy.
#pragma once

#include <vector>

#include "mobvi/formats/models/model.hpp"
#include "mobvi/queries/strategy.hpp"

namespace mobvi::queries {

/// A state is a node together with a state of the game that is played. All are Minimizer's: where Maximizer
/// chose, one action is left, the mixture of his moves. The draw at the start is folded into the first step,
/// so that steps count as before.
class Remainder {
 public:
  /// The strategy is on `graph`, and the next two are as in Task. Throws InputError past the limits, or
  /// Stopped.
  Remainder(const Strategy& strategy, const Game& graph, const Game& played,
            const std::vector<State>& origins, const formats::Limits& limits);

  /// It has no objectives.
  const Game& game() const { return game_; }

  /// These carry things over from the game that is played. A mixture gets the mean of its moves' rewards.
  StateMask mask(const StateMask& played) const;
  formats::RewardValues state_rewards(const formats::RewardValues& played) const;
  formats::RewardValues action_rewards(const formats::RewardValues& played) const;
  /// Whether some mixture's moves differ in their rewards.
  bool averages(const formats::RewardValues& played) const;

 private:
  class Builder;
  struct Share {
    Action action;
    checks::Exact probability;
  };

  /// For each state and each action.
  std::vector<State> states_;
  std::vector<std::vector<Share>> mixtures_;
  Game game_;
};

/// The same for a model, with its labels, objectives and rewards. The type is that of an MDP, whose one
/// player stands for Minimizer, or of a game.
formats::Model model_left(const formats::Model& model, const Strategy& strategy, formats::ModelType type,
                          const formats::Limits& limits = {});

}  // namespace mobvi::queries
