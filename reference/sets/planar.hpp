// Regular sets in the plane, without PPL: the same exact results in near-linear time. Only set.cpp uses this.
#pragma once

#include <vector>

#include "mobvi/reference/sets/set.hpp"

namespace mobvi::planar {

/// The vertices of a regular set: x rises, y falls, and every turn is clockwise.
using Chain = std::vector<Point>;

Chain hull(std::vector<Point> points);
/// The part of the unit box that satisfies the facets.
Chain within(const std::vector<Facet>& facets);
Chain sum(const Chain& a, const Chain& b);
Chain intersection(const Chain& a, const Chain& b);
std::vector<Facet> facets(const Chain& chain);

/// For x ≥ 0.
bool contains(const Chain& chain, const Point& x);
Rational along(const Chain& chain, const Point& direction);

}  // namespace mobvi::planar
