// Real numbers that are exact where they can be, and otherwise enclosed between two rationals.
#pragma once

#include <cstddef>
#include <stdexcept>

#include "mobvi/reference/sets/rational.hpp"

namespace mobvi::formats::prism {

/// An operation is undefined, too large, or cannot be decided. Whoever knows the place makes a Fault of it.
struct ArithmeticError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The number lies in [low, high].
struct Enclosure {
  Rational low;
  Rational high;

  bool is_exact() const { return low == high; }
};

inline Enclosure exactly(const Rational& x) { return {x, x}; }

Enclosure add(const Enclosure& x, const Enclosure& y);
Enclosure multiply(const Enclosure& x, const Enclosure& y);
Enclosure divide(const Enclosure& x, const Enclosure& y);
/// These two are exact whenever their operands are and the result is rational.
Enclosure power(const Enclosure& base, const Enclosure& exponent, std::size_t max_digits);
Enclosure logarithm(const Enclosure& x, const Enclosure& base, std::size_t max_digits);

/// The sign of x - y, and the floor. They throw rather than guess.
int compare(const Enclosure& x, const Enclosure& y);
Integer round_down(const Enclosure& x);

/// Throws if x is longer than the limit. Shortens the ends of an inexact x, outward.
Enclosure within_limit(Enclosure x, std::size_t max_digits);

}  // namespace mobvi::formats::prism
