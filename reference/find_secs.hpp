// Algorithm 4: candidates for simple end components.
#pragma once

#include "mobvi/reference/bellman.hpp"
#include "mobvi/reference/graphs/end_components.hpp"
#include "mobvi/reference/sets/region.hpp"

namespace mobvi {

/// `region` must come from a partition that is consistent with `mec` and `lower`.
std::vector<Component> find_secs(const Component& mec, const Bound& lower, const Region& region);

}  // namespace mobvi
