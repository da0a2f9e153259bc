// A point over one denominator, so that its products with many normals need no fraction reduced.
#pragma once

#include "mobvi/reference/sets/rational.hpp"

namespace mobvi {

/// The least multiple of `denominator` that makes every coordinate an integer.
Integer common_denominator(const Point& x, Integer denominator = 1);
/// x times a multiple of its denominator.
Integer scaled(const Rational& x, const Integer& denominator);

struct Fractions {
  explicit Fractions(const Point& x);

  /// normal·x times the denominator. The normal must consist of integers, as those of a set's facets do.
  Integer scaled_dot(const Point& normal) const;
  /// The sign of normal·x − bound, for such a normal.
  int side(const Point& normal, const Rational& bound) const;

  std::vector<Integer> numerators;
  Integer denominator;
};

}  // namespace mobvi
