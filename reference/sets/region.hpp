// Sets of directions (Section 4.1 of the paper).
#pragma once

#include <vector>

#include "mobvi/reference/sets/set.hpp"

namespace mobvi {

/// A set of directions, held as the non-zero vectors that have them: a union of disjoint convex cones, each
/// of any dimension and with any of its faces open.
struct Region {
  std::vector<Polyhedron> cones;
};

using Partition = std::vector<Region>;

/// D: all directions of the orthant.
Region all_directions(std::size_t dimension);

/// A direction of a region that is not empty, in coprime integers.
Point any_direction(const Region& region);

bool contains(const Region& region, const Point& direction);

/// X ∩ R, with R read as a set of points that includes 0.
Set intersection(const Set& x, const Region& region);

/// The non-empty intersections of a region of one partition with a region of the other.
Partition common_refinement(const Partition& first, const Partition& second);

}  // namespace mobvi
