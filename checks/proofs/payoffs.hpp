// The one kind of objective that the fast engine, proofs and strategies know.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "mobvi/reference/game.hpp"

namespace mobvi::checks {

enum class Sense : std::uint8_t { max, min };

/// "max" or "min".
std::string to_string(Sense sense);

/// A number for each action of a game, as a place in a table of the distinct ones.
struct ActionRewards {
  /// None is negative.
  std::vector<Rational> table;
  /// Indexed by action.
  std::vector<std::uint32_t> places;

  const Rational& operator[](Action a) const { return table[places[index(a)]]; }
};

/// The expected sum of the rewards of the actions played, up to and including the first one played in a
/// state of `stops`. Minimizer answers each payoff separately.
struct Payoff {
  Sense sense;
  ActionRewards rewards;
  StateMask stops;
};

struct PayoffGame {
  /// Its own objectives mean nothing here.
  Game game;
  std::vector<Payoff> payoffs;
};

/// The probability of reaching the targets: it pays 1 in them, and stops there.
Payoff reaching(const Game& game, const StateMask& targets, Sense sense = Sense::max);

/// The game's own objectives as payoffs.
PayoffGame reachability_payoffs(const Game& game);

}  // namespace mobvi::checks
