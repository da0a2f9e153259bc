// The scale of one objective. Internal: plot.hpp is the interface.
#pragma once

#include <string>
#include <vector>

#include "mobvi/reference/sets/set.hpp"

namespace mobvi::formats::svg {

struct Tick {
  /// From 0 at the start of the axis to 1 at its end.
  double place;
  std::string label;
};

/// It runs from 0 to `end`.
struct Axis {
  std::string name;
  Rational end;
  std::vector<Tick> ticks;
};

/// The shortest axis of at most five round steps that reaches `largest`; the unit interval for 0.
Axis axis_up_to(std::string name, const Rational& largest);

/// x as a share of the axis. It divides before it rounds, so numbers too small for a double keep their place.
/// What lies off the axis stays just off it.
double place(const Axis& axis, const Rational& x);

/// Points whose downward-closed convex hull is that of the set's closure.
std::vector<Point> corners(const Set& set);
/// Points whose convex hull is the piece's closure.
std::vector<Point> corners(const Polyhedron& piece);

}  // namespace mobvi::formats::svg
