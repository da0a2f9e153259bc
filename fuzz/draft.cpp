#include "mobvi/fuzz/draft.hpp"

#include <fmt/core.h>

namespace mobvi::fuzz {

Draft draft_of(const Game& game) {
  Draft draft{{}, index(game.initial())};
  for (const State s : game.states()) {
    DraftState state{game.player(s), {}, {}};
    for (std::size_t i = 0; i < game.dimension(); ++i) state.target_of.push_back(game.is_target(s, i));
    for (const Action a : game.actions(s)) {
      Weights& weights = state.actions.emplace_back();
      for (const Transition t : game.transitions(a)) weights[index(t.target)] = game.probability(t);
    }
    draft.states.push_back(std::move(state));
  }
  return draft;
}

Game build(const Draft& draft) {
  std::vector<std::size_t> order{draft.initial};
  std::map<std::size_t, State> numbers{{draft.initial, State{0}}};
  std::vector<Objective> objectives(draft.states[draft.initial].target_of.size());
  for (std::size_t i = 0; i < objectives.size(); ++i) objectives[i].name = fmt::format("t{}", i + 1);

  GameBuilder builder;
  for (std::size_t next = 0; next < order.size(); ++next) {
    const DraftState& state = draft.states[order[next]];
    builder.add_state(fmt::format("s{}", next), state.player);
    for (std::size_t i = 0; i < objectives.size(); ++i) objectives[i].targets.push_back(state.target_of[i]);
    for (std::size_t a = 0; a < state.actions.size(); ++a) {
      builder.add_action(fmt::format("a{}", a));
      Rational total;
      for (const auto& [place, weight] : state.actions[a]) total += weight;
      for (const auto& [place, weight] : state.actions[a]) {
        const auto [entry, is_new] = numbers.try_emplace(place, static_cast<State>(order.size()));
        if (is_new) order.push_back(place);
        builder.add_transition(entry->second, weight / total);
      }
    }
  }
  return std::move(builder).build(State{0}, objectives);
}

}  // namespace mobvi::fuzz
