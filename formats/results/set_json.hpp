// Sets and regions as JSON; docs/formats.md describes them.
#pragma once

#include <string>
#include <vector>

#include "mobvi/formats/text/json_text.hpp"
#include "mobvi/reference/runs/result.hpp"
#include "mobvi/reference/sets/region.hpp"

namespace mobvi::formats {

std::string json_facet(const Facet& facet);

/// {"vertices", "facets"} for a regular set, else {"pieces"}.
std::string json_set(const Set& set);

/// {"lower", "upper"}.
std::string json_bounds(const Bounds& bounds);

/// An array of cones.
std::string json_region(const Region& region);

/// An object from each state's name to its bounds.
std::string json_state_bounds(const Game& game, const std::function<Bounds(State)>& bounds_at);

}  // namespace mobvi::formats
