// Line 5 of Algorithm 3, made effective: where each subset of some sets is least.
#pragma once

#include <map>
#include <vector>

#include "mobvi/reference/sets/region.hpp"

namespace mobvi {

/// Positions in a list of sets, ascending.
using Argmin = std::vector<std::size_t>;

/// argmin_i sets[i][direction].
Argmin argmin_along(const std::vector<Set>& sets, const Point& direction);

/// R_B = {d | B = argmin_i sets[i][d]} for each B for which it is not empty. The sets must be regular.
std::map<Argmin, Region> argmin_regions(const std::vector<Set>& sets);

}  // namespace mobvi
