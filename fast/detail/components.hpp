// End components of an arena.
#pragma once

#include "mobvi/fast/detail/arena.hpp"

namespace mobvi::fast::detail {

/// A set of nodes, sorted.
using Nodes = std::vector<Node>;

/// A node that an end component may use.
struct Member {
  Node node;
  /// The only successor that Minimizer may move to from here, or no_node if every choice is allowed.
  Node forced = no_node;
};

/// Finds end components in time that depends on the members alone, not on the size of the arena.
class ComponentFinder {
 public:
  explicit ComponentFinder(const Arena& arena) : arena_(&arena), position_(arena.size(), no_node) {}

  /// The maximal end components among the members, which must be sorted. May throw Stopped.
  std::vector<Nodes> operator()(std::vector<Member> members);

 private:
  /// The moves of the choices that can stay among the members for ever, by position.
  Graph staying_moves(const std::vector<Member>& members);

  const Arena* arena_;
  std::vector<std::uint32_t> position_;
};

}  // namespace mobvi::fast::detail
