// Finite unions of polyhedra: regions, and upper bounds of the algorithm as printed.
#pragma once

#include <optional>
#include <vector>

#include "mobvi/reference/sets/polyhedron.hpp"

namespace mobvi {

using Pieces = std::vector<Polyhedron>;

/// The same union with no empty piece, and no two whose union is a polyhedron. Disjoint pieces stay disjoint.
Pieces simplified(const Pieces& pieces);

/// The non-empty intersections of a piece of x with a piece of y.
Pieces intersection(const Pieces& x, const Pieces& y);

/// The Minkowski sum of bounded unions.
Pieces minkowski_sum(const Pieces& x, const Pieces& y);

/// The convex hull of a bounded union. It may be no single polyhedron: that of an open segment and a point
/// is a triangle that lacks two edges but has the corner between them.
Pieces convex_hull(const Pieces& pieces);

std::optional<Point> point_outside(const Pieces& x, const Pieces& y);

/// sup {t ≥ 0 | t·direction ∈ piece} for a bounded piece, and 0 if there is no such t.
Rational along(const Polyhedron& piece, const Point& direction);

}  // namespace mobvi
