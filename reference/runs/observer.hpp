// How the reference tells checks, traces and progress displays what each iteration did.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "mobvi/reference/bellman.hpp"
#include "mobvi/reference/graphs/end_components.hpp"
#include "mobvi/reference/sets/region.hpp"

namespace mobvi {

/// What Algorithms 3 and 4 found in one MEC.
struct MecAnalysis {
  Component mec;
  Partition regions;
  /// candidates[i] are the candidate SECs of regions[i].
  std::vector<std::vector<Component>> candidates;
};

/// One per MEC. An analysis is the same object for as long as the lower bounds that it rests on stay the
/// same.
using MecAnalyses = std::vector<std::shared_ptr<const MecAnalysis>>;

/// One pass through the loop of Algorithm 1. The references last until the observer returns.
struct Iteration {
  /// From 1.
  std::uint64_t number;
  const StateSets& previous_lower;
  const StateSets& previous_upper;
  const StateSets& lower;
  /// B(previous_upper), before deflation.
  const StateSets& undeflated_upper;
  const StateSets& upper;
  const MecAnalyses& mecs;
  /// A proven upper bound on the gap at the initial state.
  const Rational& gap;
};

class Observer {
 public:
  virtual ~Observer() = default;
  /// If it throws ViolationError or Stopped, the run ends with the bounds of the iteration before.
  virtual void observe(const Iteration& iteration) = 0;
};

}  // namespace mobvi
