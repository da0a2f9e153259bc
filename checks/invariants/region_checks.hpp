// The consistency checks on what Algorithms 3 and 4 return. They use none of that code.
#pragma once

#include <optional>

#include "mobvi/reference/runs/observer.hpp"
#include "mobvi/reference/runs/result.hpp"

namespace mobvi::checks {

/// Checks, exactly, that the regions partition the directions, that Minimizer's best actions under `lower`
/// are constant on each, and that each candidate is an end component of those actions. The violation's
/// iteration is left at 0.
std::optional<Violation> check_analysis(const Game& game, const StateSets& lower,
                                        const MecAnalysis& analysis);

}  // namespace mobvi::checks
