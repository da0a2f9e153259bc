// Telling a run of the reference that will never stop from one that is merely slow.
#pragma once

#include "mobvi/reference/runs/observer.hpp"

namespace mobvi::fuzz {

/// Throws ViolationError for a stall while the gap is at least ε; docs/fuzzing.md explains the three kinds.
/// It must see every iteration of one run. The game must outlive it.
class StallDetector : public Observer {
 public:
  StallDetector(const Game& game, Rational epsilon);
  void observe(const Iteration& iteration) override;

 private:
  const Game* game_;
  Rational epsilon_;
  /// In this many iterations a change can travel between any two states.
  std::uint64_t window_;
  /// No path that visits each state at most once is less likely.
  Rational least_path_probability_;
  /// The bounds when the current window began.
  StateSets earlier_lower_;
  StateSets earlier_upper_;
};

}  // namespace mobvi::fuzz
