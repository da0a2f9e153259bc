// Finding loops that hold the play for long without being end components. Sweeps cross these at a crawl.
// Floating point picks the loops, and no bound depends on how well it does.
#pragma once

#include "mobvi/fast/detail/plan.hpp"

namespace mobvi::fast::detail {

/// How far each node's lower or upper set reaches along one normal, in units of a gap that is to be closed.
/// Only the entries of one stage and its successors are read.
using Levels = std::vector<double>;

/// Sets of nodes whose upper levels are well above those of all ways out. Each node of Minimizer in a set has
/// a successor in it. `weighed` holds the objectives that the normal weighs.
std::vector<Nodes> find_plateaus(const Plan& plan, const Stage& stage, const Levels& upper, Mask weighed);

/// A strongly connected set of nodes, with one choice for each of Maximizer's, that the play leaves surely.
struct RetryLoop {
  struct Step {
    Node node;
    /// Unused for Minimizer.
    std::uint32_t choice;
  };
  /// Some edge of Maximizer's choice leads to an earlier step or out of the loop, and so do all of
  /// Minimizer's.
  std::vector<Step> steps;
};

/// Loops of nodes below the goal that Maximizer can repeat until they are left at the goal or above.
std::vector<RetryLoop> find_retry_loops(const Plan& plan, const Stage& stage, const Levels& lower,
                                        double goal);

/// For each step an integer that is at least 1 more than the expected one after the move, where that is 0
/// outside the loop. Exact. Empty if they would need more than `most_bits` bits.
std::vector<Integer> durations(const Arena& arena, const RetryLoop& loop, int most_bits);

}  // namespace mobvi::fast::detail
