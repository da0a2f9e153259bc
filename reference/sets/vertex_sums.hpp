// Which sums of two vertices can be vertices of a Minkowski sum.
#pragma once

#include "mobvi/reference/sets/set.hpp"

namespace mobvi {

/// Points v + w, for vertices v of x and w of y, among them all vertices of x + y. Regular sets only.
std::vector<Point> vertex_sums(const Set& x, const Set& y);

}  // namespace mobvi
