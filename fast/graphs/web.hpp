// Nodes with choices, and choices with edges: the shape of a game without its numbers.
#pragma once

#include <limits>

#include "mobvi/fast/graphs/graph.hpp"
#include "mobvi/reference/game.hpp"

namespace mobvi::fast::detail {

using Choice = std::uint32_t;
using Edge = std::uint32_t;

/// No node, choice or other place.
constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

/// Add a choice's edges to `to` and end it; after a node's last choice, end the node.
struct Web {
  std::vector<Choice> first_choice{0};
  std::vector<Edge> first_edge{0};
  std::vector<Node> to;

  Node size() const { return static_cast<Node>(first_choice.size() - 1); }
  Choice choice_count() const { return static_cast<Choice>(first_edge.size() - 1); }
  IdRange<Choice> choices(Node v) const { return {first_choice[v], first_choice[v + 1]}; }
  IdRange<Edge> edges(Choice c) const { return {first_edge[c], first_edge[c + 1]}; }
  std::span<const Node> successors(Choice c) const {
    return {to.data() + first_edge[c], to.data() + first_edge[c + 1]};
  }

  void reserve(std::size_t nodes, std::size_t choices, std::size_t edges) {
    first_choice.reserve(nodes + 1);
    first_edge.reserve(choices + 1);
    to.reserve(edges);
  }
  void end_choice() { first_edge.push_back(static_cast<Edge>(to.size())); }
  void end_node() { first_choice.push_back(choice_count()); }
};

/// A web, read backwards.
struct Sources {
  explicit Sources(const Web& web);

  /// The node of each choice.
  std::vector<Node> owner;
  /// For each node, the choices that may lead to it.
  Lists<Choice> entering;
};

/// The maximal end components that use only the given choices, of which none may lack edges. Returns a number
/// for each node's component, or `none`, and leaves just the choices that stay inside. May throw Stopped.
std::vector<std::uint32_t> end_components(const Web& web, std::vector<bool>& choices);

}  // namespace mobvi::fast::detail
