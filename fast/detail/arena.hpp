// The game in the form that the engine iterates on.
#pragma once

#include <limits>

#include "mobvi/fast/detail/graph.hpp"
#include "mobvi/reference/game.hpp"

namespace mobvi::fast::detail {

/// One bit per objective.
using Mask = std::uint32_t;

constexpr bool has(Mask mask, std::size_t objective) { return ((mask >> objective) & 1U) != 0; }

constexpr Node no_node = std::numeric_limits<Node>::max();

struct Label {
  /// The objectives that are met here.
  Mask targets = 0;
  /// The objectives that Minimizer can hold to probability 0.
  Mask zeros = 0;
  bool minimizer = false;
};

struct Edge {
  Node to;
  /// A place in Arena::probabilities.
  std::uint32_t probability;
};

/// Where a state's bounds are kept.
struct Place {
  /// no_node for a state that cannot be reached.
  Node node = no_node;
  /// The number of forced moves from the state to the node.
  std::uint32_t delay = 0;
};

/// The reachable part of a game, with the same achievable sets, in which
/// - a state with a forced move and no target shares its successor's node;
/// - states where every objective is met or zero share nodes that have no choice;
/// - no choice leads back to its own node: the other probabilities are scaled up instead;
/// - every choice of Minimizer has one edge, if need be to an extra node that tosses the coin.
struct Arena {
  std::size_t dimension = 0;
  std::vector<Label> labels;
  std::vector<std::uint32_t> first_choice{0};
  Lists<Edge> choices;
  std::vector<Rational> probabilities;
  /// The same in floating point, and never 0.
  std::vector<double> estimates;
  /// Indexed by state.
  std::vector<Place> places;
  /// The least probability with which a choice left its node before the scaling.
  Rational least_departure = 1;
  std::uint32_t longest_delay = 0;

  Node size() const { return static_cast<Node>(labels.size()); }
  IdRange<std::uint32_t> choices_of(Node node) const { return {first_choice[node], first_choice[node + 1]}; }
  /// The edges of all choices of a node.
  std::span<const Edge> edges_of(Node node) const {
    const Edge* all = choices.items.data();
    return {all + choices.first[first_choice[node]], all + choices.first[first_choice[node + 1]]};
  }
};

/// May throw Stopped.
Arena make_arena(const Game& game);

/// The arena in which node i is the old node order[i].
Arena renumbered(Arena arena, const std::vector<Node>& order);

Graph successor_graph(const Arena& arena);

}  // namespace mobvi::fast::detail
