#include "mobvi/queries/missed_goals.hpp"

#include <algorithm>

#include "mobvi/queries/predecessors.hpp"
#include "mobvi/reference/graphs/qualitative.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::queries {
namespace {

/// For each state, how many of its actions earn nothing and stay among the states that have such an action.
std::vector<std::uint32_t> ways_to_idle(const Game& game, const checks::Payoff& payoff) {
  std::vector<bool> idles(game.action_count());
  std::vector<std::uint32_t> ways(game.state_count());
  std::vector<State> open;
  for (const State s : game.states()) {
    for (const Action a : game.actions(s)) {
      if (payoff.stops[index(s)] || sgn(payoff.rewards[a]) != 0) continue;
      idles[index(a)] = true;
      ++ways[index(s)];
    }
    if (ways[index(s)] == 0) open.push_back(s);
  }
  const Predecessors predecessors(game, [&](State /*s*/, Action a) -> bool { return idles[index(a)]; });
  throw_if_stopped();
  while (!open.empty()) {
    const State lost = open.back();
    open.pop_back();
    for (const auto& [s, a] : predecessors(lost)) {
      if (!idles[index(a)]) continue;
      idles[index(a)] = false;
      if (--ways[index(s)] == 0) open.push_back(s);
    }
  }
  return ways;
}

}  // namespace

std::optional<State> free_miss(const Game& game, const checks::Payoff& payoff) {
  const std::vector<std::uint32_t> ways = ways_to_idle(game, payoff);
  if (std::ranges::all_of(ways, [](std::uint32_t count) { return count == 0; })) return std::nullopt;
  StateMask closed = payoff.stops;
  std::vector<State> queue;
  const auto visit = [&](State s) {
    if (!closed[index(s)]) queue.push_back(s);
    closed[index(s)] = true;
  };
  visit(game.initial());
  for (std::size_t i = 0; i < queue.size(); ++i) {
    if (ways[index(queue[i])] > 0) return queue[i];
    for (const Action a : game.actions(queue[i])) {
      for (const Transition t : game.transitions(a)) visit(t.target);
    }
  }
  return std::nullopt;
}

bool can_force_miss(const Game& game, const StateMask& goal) {
  const Game opponent = with_sides_swapped(game).with_objectives({{"", goal}});
  return !almost_sure_states(opponent, 0)[index(game.initial())];
}

Game with_sides_swapped(const Game& game) {
  std::vector<Player> players;
  players.reserve(game.state_count());
  for (const State s : game.states()) {
    players.push_back(game.player(s) == Player::maximizer ? Player::minimizer : Player::maximizer);
  }
  return game.with_players(std::move(players));
}

}  // namespace mobvi::queries
