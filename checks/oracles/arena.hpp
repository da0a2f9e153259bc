// A game unrolled by what its formulas must remember, so that each is a plain sum of rewards.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "mobvi/checks/oracles/formulas.hpp"
#include "mobvi/checks/oracles/memoryless.hpp"

namespace mobvi::checks::oracle {

/// To a place in the list that holds it.
struct Edge {
  std::size_t to;
  Rational probability;
};

/// An action, how likely it is played, and the nodes that follow it.
struct Move {
  Action action;
  Rational probability;
  std::vector<Edge> next;
};

/// A state with a memory. The state's player picks one of the options.
struct Node {
  State state;
  std::vector<std::vector<Move>> options;
};

/// What is left of a game once the players have given up some of their freedom, or none.
struct Controller {
  std::vector<Edge> start;
  std::vector<Node> nodes;
};

Controller free_play(const Game& game);
Controller bound_to(const Game& game, Player player, const Strategy& strategy);

/// With the probability that its edges lack, the play ends.
struct Choice {
  Point rewards;
  std::vector<Edge> edges;

  bool may_end() const;
};

struct Position {
  Player player;
  std::vector<Choice> choices;
  /// For each sum, whether it is infinite on a play that visits this position for ever.
  std::vector<bool> owes;
};

/// The play starts at position 0, and ends once nothing more can be earned or owed.
struct Arena {
  std::vector<Position> positions;
  /// What Maximizer wants of each sum.
  std::vector<Sense> senses;
};

/// The value of G and of W is 1 less the sum, which counts the plays that break them.
bool is_complement(const Formula& formula);

/// Nothing if there are more than `most` positions. May throw Stopped.
std::optional<Arena> unroll(const Game& game, const Controller& controller, const Property& property,
                            std::size_t most);

/// The positions from which the two players together can keep to the allowed choices.
std::vector<bool> haven(const Arena& arena,
                        const std::function<bool(const Position&, const Choice&)>& allowed);

/// The strongly connected components, each after those that it leads to.
std::vector<std::vector<std::size_t>> components(const Arena& arena);

}  // namespace mobvi::checks::oracle
