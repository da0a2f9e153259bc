// A game's transitions, backwards.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "mobvi/reference/game.hpp"

namespace mobvi::queries {

class Predecessors {
 public:
  struct Step {
    State state;
    Action action;
  };

  /// Of the actions that `counts`, given a state and its action, accepts.
  template <typename Filter>
  Predecessors(const Game& game, const Filter& counts) : first_(game.state_count() + 1) {
    const auto for_each_step = [&](const auto& visit) {
      for (const State s : game.states()) {
        for (const Action a : game.actions(s)) {
          if (!counts(s, a)) continue;
          for (const Transition t : game.transitions(a)) visit(Step{s, a}, t.target);
        }
      }
    };
    for_each_step([&](Step /*step*/, State target) { ++first_[index(target)]; });
    for (std::size_t s = 1; s < first_.size(); ++s) first_[s] += first_[s - 1];
    steps_.resize(first_.back());
    for_each_step([&](Step step, State target) { steps_[--first_[index(target)]] = step; });
  }

  std::span<const Step> operator()(State s) const {
    return std::span(steps_).subspan(first_[index(s)], first_[index(s) + 1] - first_[index(s)]);
  }

 private:
  std::vector<std::uint32_t> first_;
  std::vector<Step> steps_;
};

}  // namespace mobvi::queries
