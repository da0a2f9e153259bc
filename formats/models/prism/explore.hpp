// Building the reachable states, breadth first.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "mobvi/formats/models/prism/rewards.hpp"
#include "mobvi/formats/models/prism/scope.hpp"

namespace mobvi::formats::prism {

struct StateSpace {
  Game game;
  std::vector<std::uint32_t> owners;
  StateMask deadlocks;
  std::vector<std::string> warnings;
  /// Whether the search ended early, with self-loops in the states that it had found but not left.
  bool is_cut = false;
};

enum class AtStateLimit : std::uint8_t { refuse, cut };

/// Fills the scope's valuations, and each of `rewards`. The game keeps the scope, to name its states. Throws
/// Fault or Stopped.
StateSpace explore(const std::shared_ptr<Scope>& scope, const System& system, Program& program,
                   std::span<RewardCollector> rewards, const ReadOptions& options, AtStateLimit at_limit);

}  // namespace mobvi::formats::prism
