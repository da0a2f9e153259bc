// A point over one denominator, so that its products with many normals need no fraction reduced.
#pragma once

#include "mobvi/reference/rational.hpp"

namespace mobvi {

struct Fractions {
  explicit Fractions(const Point& x);

  /// normal·x times the denominator. The normal must consist of integers, as those of a set's facets do.
  Integer scaled_dot(const Point& normal) const;
  /// The sign of normal·x − bound, for such a normal.
  int side(const Point& normal, const Rational& bound) const;

  std::vector<Integer> numerators;
  Integer denominator = 1;
};

}  // namespace mobvi
