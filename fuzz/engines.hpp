// The case that tests mobvi's own engines on one game.
#pragma once

#include "mobvi/fuzz/case.hpp"
#include "mobvi/fuzz/process_pool.hpp"
#include "mobvi/reference/repairs.hpp"

namespace mobvi::fuzz {

struct EngineTest {
  bool reference = true;
  bool fast = true;
  Repairs repairs;
  /// The gap that each engine must reach. It must be positive.
  Rational epsilon{1, 1000};
  /// Whether a case with a property is a stall if it stays open.
  bool must_close = false;
};

/// Runs the engines against the invariants, the stall detectors, the oracles, the verifier and each other.
/// The game passes only if all of that holds and each engine closes its gap. May throw Stopped.
Outcome test_engines(const Game& game, const EngineTest& test, const Checkpoint& checkpoint);

/// The same for a case with no property. One with a property goes to the fast engine and the oracles, and if
/// its objectives are the paper's, also to a few iterations of the reference. May throw Stopped.
Outcome test_case(const Case& c, const EngineTest& test, const Checkpoint& checkpoint);

}  // namespace mobvi::fuzz
