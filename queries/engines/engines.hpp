// One run of either engine on a task, with its checks. Internal: queries/solve.hpp is the interface.
#pragma once

#include "mobvi/fast/verdict.hpp"
#include "mobvi/queries/solve.hpp"

namespace mobvi::queries {

/// A count of the reference's work, in which a unit is about a microsecond on today's machines.
using Work = std::uint64_t;

/// With a budget, nothing if it is spent before the run ends.
std::optional<Outcome> run_reference(const Task& task, const Options& options, std::optional<Work> budget);

Outcome run_fast(const Task& task, const Options& options);

/// The query in the units of the payoffs, with the side conditions.
fast::Thresholds payoff_thresholds(const Task& task);

/// Whether the query asks for the least expected cost. Its thresholds may then be met at infinite cost, where
/// no proof says anything.
bool asks_least_cost(const Task& task);

/// How much of the bounds an outcome describes.
enum class Detail {
  whole,
  /// One point and a box, which takes no time in any dimension.
  coarse
};

/// As outcome_of, but thresholds that cannot be met at finite cost count as not achievable.
Outcome read_conclusion(const Task& task, const checks::Conclusion& conclusion, const Rational& epsilon,
                        Detail detail);

/// The outcome for a task whose only measure is infinite.
Outcome infinite_outcome(const Task& task);

}  // namespace mobvi::queries
