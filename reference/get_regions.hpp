// Algorithm 3: a consistent partition of the directions.
#pragma once

#include "mobvi/reference/bellman.hpp"
#include "mobvi/reference/graphs/end_components.hpp"
#include "mobvi/reference/sets/region.hpp"

namespace mobvi {

/// The coarsest partition in whose regions each of Minimizer's states in `mec` has the same best actions.
Partition get_regions(const Component& mec, const Bound& lower);

}  // namespace mobvi
