// Building the reachable states, breadth first.
#pragma once

#include <string>
#include <vector>

#include "mobvi/formats/models/prism/system.hpp"

namespace mobvi::formats::prism {

struct StateSpace {
  Game game;
  std::vector<std::uint32_t> owners;
  StateMask deadlocks;
  std::vector<std::string> warnings;
};

/// Fills `valuations`, which must have the system's variables and no state. Throws Fault or Stopped.
StateSpace explore(const Source& source, const System& system, Program& program, Valuations& valuations,
                   const ReadOptions& options);

}  // namespace mobvi::formats::prism
