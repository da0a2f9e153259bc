// The stopping test of Algorithm 1: the largest U[d] − L[d] over all directions d.
#pragma once

#include "mobvi/reference/sets/set.hpp"

namespace mobvi {

struct Gap {
  /// Proven: no direction has a larger gap. It is at most 1% above `at_least`, and 0 only if U ⊆ L.
  Rational at_most;
  /// Proven: the supremum is no smaller.
  Rational at_least;
};

/// `lower` must be regular. If the gap is near `threshold`, the enclosure is narrowed until it lies on one
/// side of it or has five correct digits.
Gap gap(const Set& lower, const Set& upper, const Rational& threshold = 0);

/// The stopping test: gap < ε, or no gap at all, which is how ε = 0 stops.
bool is_closed_to(const Rational& gap, const Rational& epsilon);

}  // namespace mobvi
