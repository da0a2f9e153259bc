// Simplices that cover the far side of a set, on which gap.cpp searches.
#pragma once

#include <vector>

#include "mobvi/reference/sets/set.hpp"

namespace mobvi {

struct Triangulation {
  std::vector<Point> points;
  /// Each lists its corners, as places in `points`.
  std::vector<std::vector<std::size_t>> simplices;
};

/// Simplices in the closure of a bounded piece, such that each of its points but 0 lies on a segment from 0
/// to one of them.
Triangulation triangulate_far_side(const Polyhedron& piece);

/// Simplices in a regular set, such that each of its points is dominated by a point of one of them.
Triangulation triangulate_far_side(const Set& set);

}  // namespace mobvi
