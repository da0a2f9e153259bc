// The order in which nodes are updated. It does not depend on the number of threads.
#pragma once

#include "mobvi/fast/detail/components.hpp"

namespace mobvi::fast::detail {

/// Consecutive nodes whose successors are in the stage itself or in earlier ones: a strongly connected
/// component, or nodes on no cycle and with no edge between them.
struct Stage {
  /// Wave i runs from waves[i] to waves[i + 1]. No edge joins two nodes of a wave, so they can be updated
  /// in any order, or at once, with the same result.
  std::vector<Node> waves;
  /// The maximal end components.
  std::vector<Nodes> mecs;

  Node begin() const { return waves.front(); }
  Node end() const { return waves.back(); }
  bool is_cyclic() const { return waves.size() > 2; }
};

struct Plan {
  /// Numbered in the order of updates.
  Arena arena;
  std::vector<Stage> stages;
  /// Each node's predecessors in its own stage.
  Graph dependents;
};

/// May throw Stopped.
Plan make_plan(const Game& game);

}  // namespace mobvi::fast::detail
