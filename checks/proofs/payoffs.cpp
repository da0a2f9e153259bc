#include "mobvi/checks/proofs/payoffs.hpp"

namespace mobvi::checks {

std::string to_string(Sense sense) { return sense == Sense::max ? "max" : "min"; }

Payoff reaching(const Game& game, const StateMask& targets, Sense sense) {
  Payoff payoff{sense, {{0, 1}, {}}, targets};
  payoff.rewards.places.reserve(game.action_count());
  for (const State s : game.states()) {
    payoff.rewards.places.insert(payoff.rewards.places.end(), game.actions(s).size(),
                                 targets[index(s)] ? 1 : 0);
  }
  return payoff;
}

PayoffGame reachability_payoffs(const Game& game) {
  PayoffGame result{game, {}};
  for (const Objective& objective : game.objectives())
    result.payoffs.push_back(reaching(game, objective.targets));
  return result;
}

}  // namespace mobvi::checks
