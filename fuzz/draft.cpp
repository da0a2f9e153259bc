#include "mobvi/fuzz/draft.hpp"

#include <fmt/core.h>

namespace mobvi::fuzz {
namespace {

Rational entry_or_zero(const Point& rewards, std::size_t kind) {
  return kind < rewards.size() ? rewards[kind] : 0;
}

void add_rewards(const DraftState& state, std::vector<Rewards>& all) {
  for (std::size_t kind = 0; kind < all.size(); ++kind) {
    all[kind].states.push_back(entry_or_zero(state.earns, kind));
    for (std::size_t a = 0; a < state.actions.size(); ++a)
      all[kind].actions.push_back(a < state.actions_earn.size() ? entry_or_zero(state.actions_earn[a], kind)
                                                                : 0);
  }
}

}  // namespace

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

Draft draft_of(const Case& c) {
  Draft draft = draft_of(c.game);
  draft.reward_kinds = c.mix.rewards.size();
  draft.formulas = c.mix.formulas;
  draft.keeps_so_far = c.mix.keeps_so_far;
  for (const State s : c.game.states()) {
    DraftState& state = draft.states[index(s)];
    for (const Rewards& rewards : c.mix.rewards) state.earns.push_back(rewards.states[index(s)]);
    for (const Action a : c.game.actions(s)) {
      Point& earned = state.actions_earn.emplace_back();
      for (const Rewards& rewards : c.mix.rewards) earned.push_back(rewards.actions[index(a)]);
    }
  }
  return draft;
}

Game build(const Draft& draft) { return build_case(draft).game; }

Case build_case(const Draft& draft) {
  Mix mix{draft.formulas, {}, draft.keeps_so_far};
  for (std::size_t kind = 0; kind < draft.reward_kinds; ++kind)
    mix.rewards.push_back({fmt::format("r{}", kind + 1), {}, {}});
  std::vector<std::size_t> order{draft.initial};
  std::map<std::size_t, State> numbers{{draft.initial, State{0}}};
  std::vector<Objective> objectives(draft.states[draft.initial].target_of.size());
  for (std::size_t i = 0; i < objectives.size(); ++i) objectives[i].name = fmt::format("t{}", i + 1);

  GameBuilder builder;
  for (std::size_t next = 0; next < order.size(); ++next) {
    const DraftState& state = draft.states[order[next]];
    builder.add_state(fmt::format("s{}", next), state.player);
    add_rewards(state, mix.rewards);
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
  return {std::move(builder).build(State{0}, objectives), std::move(mix)};
}

}  // namespace mobvi::fuzz
