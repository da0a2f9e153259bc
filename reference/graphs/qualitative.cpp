#include "mobvi/reference/graphs/qualitative.hpp"

#include <algorithm>
#include <numeric>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi {
namespace {

/// The transitions, grouped by target.
class Predecessors {
 public:
  struct Step {
    State state;
    Action action;
  };

  explicit Predecessors(const Game& game) : first_(game.state_count() + 1), steps_(game.transition_count()) {
    for (std::size_t a = 0; a < game.action_count(); ++a) {
      for (const Transition t : game.transitions(static_cast<Action>(a))) ++first_[index(t.target)];
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    for (const State s : game.states()) {
      for (const Action a : game.actions(s)) {
        for (const Transition t : game.transitions(a)) steps_[--first_[index(t.target)]] = {s, a};
      }
    }
  }

  std::span<const Step> operator()(State s) const {
    return std::span(steps_).subspan(first_[index(s)], first_[index(s) + 1] - first_[index(s)]);
  }

 private:
  std::vector<std::uint32_t> first_;
  std::vector<Step> steps_;
};

/// The states from which Maximizer can force a positive probability of reaching the targets, while no
/// action on the way may lead out of `safe`.
StateMask attractor(const Game& game, const Predecessors& predecessors, StateMask reached,
                    const StateMask& safe) {
  throw_if_stopped();
  std::vector<State> open;
  std::vector<std::size_t> needed(game.state_count());
  std::vector<bool> counts(game.action_count());
  for (const State s : game.states()) {
    if (reached[index(s)]) open.push_back(s);
    needed[index(s)] = game.player(s) == Player::maximizer ? 1 : game.actions(s).size();
    for (const Action a : game.actions(s)) {
      counts[index(a)] =
          std::ranges::all_of(game.transitions(a), [&](Transition t) { return safe[index(t.target)]; });
    }
  }
  while (!open.empty()) {
    const State target = open.back();
    open.pop_back();
    for (const auto& [s, a] : predecessors(target)) {
      if (reached[index(s)] || !counts[index(a)]) continue;
      counts[index(a)] = false;
      if (--needed[index(s)] > 0) continue;
      reached[index(s)] = true;
      open.push_back(s);
    }
  }
  return reached;
}

}  // namespace

StateMask positive_states(const Game& game, std::size_t objective) {
  return attractor(game, Predecessors(game), game.objectives().at(objective).targets,
                   StateMask(game.state_count(), true));
}

StateMask almost_sure_states(const Game& game, std::size_t objective) {
  const Predecessors predecessors(game);
  StateMask safe(game.state_count(), true);
  while (true) {
    StateMask smaller = attractor(game, predecessors, game.objectives().at(objective).targets, safe);
    if (smaller == safe) return safe;
    safe = std::move(smaller);
  }
}

}  // namespace mobvi
