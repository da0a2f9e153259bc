// Algorithm 2: lowering the upper bound of candidate simple end components to their best exit.
#pragma once

#include "mobvi/reference/bellman.hpp"
#include "mobvi/reference/repairs.hpp"
#include "mobvi/reference/runs/mec_cache.hpp"

namespace mobvi {

/// Returns U'. Afterwards the cache holds the regions and candidates that were used.
StateSets deflate_secs(const Bound& lower, const Bound& upper, const Repairs& repairs, MecCache& cache);

}  // namespace mobvi
