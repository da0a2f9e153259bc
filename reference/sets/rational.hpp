// Exact numbers and vectors.
#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <string>
#include <vector>

namespace mobvi {

using Integer = mpz_class;
using Rational = mpq_class;

/// One coordinate per objective.
using Point = std::vector<Rational>;

/// numerator/denominator in lowest terms, which GMP's own two-argument constructor does not ensure.
Rational ratio(const Integer& numerator, const Integer& denominator);

Rational dot(const Point& x, const Point& y);
Point plus(const Point& x, const Point& y);
Point times(const Rational& factor, const Point& x);
Point unit_vector(std::size_t dimension, std::size_t axis);

/// x ≤ y in every coordinate.
bool dominated(const Point& x, const Point& y);

/// The positive multiple of x whose coordinates are coprime integers; 0 stays 0.
Point primitive(const Point& x);

/// "7/10" and "(1/2, 1)".
std::string to_string(const Rational& x);
std::string to_string(const Point& x);

}  // namespace mobvi
