#include "mobvi/checks/oracles/memoryless.hpp"

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::checks {
namespace {

/// The states that are no target but reach one, when each state plays its entry of `profile`.
std::vector<State> undecided_states(const Game& game, const Strategy& profile, const StateMask& targets) {
  StateMask reaches = targets;
  std::vector<State> found;
  for (bool grew = true; grew;) {
    grew = false;
    for (const State s : game.states()) {
      for (const Transition t : game.transitions(profile[index(s)])) {
        if (reaches[index(s)] || !reaches[index(t.target)]) continue;
        reaches[index(s)] = grew = true;
        found.push_back(s);
      }
    }
  }
  return found;
}

/// Gauss-Jordan elimination on rows that end with their right-hand side. It needs no search for pivots: the
/// matrix is I − P for a P that loses mass from every state, so its leading minors are positive.
void eliminate(std::vector<Point>& rows) {
  const std::size_t n = rows.size();
  for (std::size_t pivot = 0; pivot < n; ++pivot) {
    for (std::size_t row = 0; row < n; ++row) {
      if (row == pivot || rows[row][pivot] == 0) continue;
      const Rational factor = rows[row][pivot] / rows[pivot][pivot];
      for (std::size_t column = pivot; column <= n; ++column) {
        if (rows[pivot][column] != 0) rows[row][column] -= factor * rows[pivot][column];
      }
    }
  }
}

/// The probability of reaching `targets` from each state of the Markov chain.
std::vector<Rational> chain_values(const Game& game, const Strategy& profile, const StateMask& targets) {
  const std::vector<State> unknowns = undecided_states(game, profile, targets);
  const std::size_t n = unknowns.size();
  std::vector<std::size_t> columns(game.state_count(), n);
  for (std::size_t i = 0; i < n; ++i) columns[index(unknowns[i])] = i;

  std::vector<Point> rows(n);
  for (std::size_t i = 0; i < n; ++i) {
    rows[i].resize(n + 1);
    rows[i][i] = 1;
    for (const Transition t : game.transitions(profile[index(unknowns[i])])) {
      if (targets[index(t.target)]) {
        rows[i][n] += game.probability(t);
      } else if (columns[index(t.target)] < n) {
        rows[i][columns[index(t.target)]] -= game.probability(t);
      }
    }
  }
  eliminate(rows);

  std::vector<Rational> values(game.state_count());
  for (const State s : game.states()) {
    if (targets[index(s)]) values[index(s)] = 1;
  }
  for (std::size_t i = 0; i < n; ++i) values[index(unknowns[i])] = rows[i][n] / rows[i][i];
  return values;
}

}  // namespace

Integer strategy_count(const Game& game, Player player) {
  Integer count = 1;
  for (const State s : game.states()) {
    if (game.player(s) == player) count *= game.actions(s).size();
  }
  return count;
}

Strategy nth_strategy(const Game& game, Player player, Integer number) {
  Strategy strategy;
  for (const State s : game.states()) {
    const std::size_t choices = game.player(s) == player ? game.actions(s).size() : 1;
    strategy.push_back(game.actions(s)[Integer(number % choices).get_ui()]);
    number /= choices;
  }
  return strategy;
}

std::vector<Point> guarantees(const Game& game, const Strategy& maximizer) {
  std::vector<Point> least(game.state_count(), Point(game.dimension(), 1));
  const Integer answers = strategy_count(game, Player::minimizer);
  for (Integer number = 0; number < answers; ++number) {
    throw_if_stopped();
    Strategy profile = nth_strategy(game, Player::minimizer, number);
    for (const State s : game.states()) {
      if (game.player(s) == Player::maximizer) profile[index(s)] = maximizer[index(s)];
    }
    for (std::size_t i = 0; i < game.dimension(); ++i) {
      const std::vector<Rational> values = chain_values(game, profile, game.objectives()[i].targets);
      for (std::size_t s = 0; s < values.size(); ++s) {
        if (values[s] < least[s][i]) least[s][i] = values[s];
      }
    }
  }
  return least;
}

Game with_minimizer_fixed(const Game& game, const Strategy& minimizer) {
  GameBuilder builder;
  for (const State s : game.states()) {
    builder.add_state(game.name(s), Player::maximizer);
    for (const Action a : game.actions(s)) {
      if (game.player(s) == Player::minimizer && a != minimizer[index(s)]) continue;
      builder.add_action(game.name(a));
      for (const Transition t : game.transitions(a)) builder.add_transition(t.target, game.probability(t));
    }
  }
  return std::move(builder).build(game.initial(), game.objectives());
}

}  // namespace mobvi::checks
