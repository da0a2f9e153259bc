// The scale of one objective. Internal: plot.hpp is the interface.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mobvi/formats/pictures/svg_canvas.hpp"
#include "mobvi/reference/sets/set.hpp"

namespace mobvi::formats::svg {

struct Tick {
  /// From 0 at the start of the axis to 1 at its end.
  double place;
  std::string label;
};

/// Which end of an axis is marked as the better one.
enum class Better { unmarked, at_end, at_start };

/// Coordinates run from 0 at the worse end to `end` at the better one, whatever the ticks say. So every set
/// is drawn as a downward-closed one.
struct Axis {
  std::string name;
  Rational end;
  std::vector<Tick> ticks;
  Better better = Better::unmarked;
};

/// L and U in the coordinates of the axes. Nothing stands for the empty set.
struct Shapes {
  std::optional<Set> lower;
  std::optional<Set> upper;
};

/// The values first, first + step, ..., last.
struct Steps {
  Rational first;
  Rational step;
  int count;
  Rational last() const { return first + count * step; }
};

/// The fewest round steps that lead from `low` ≥ 0 or below to `high`; the unit interval if the two are
/// equal.
Steps steps_over(const Rational& low, const Rational& high);

/// The coordinates count from the first step.
Axis axis_of(std::string name, const Steps& steps);

/// The shortest axis of at most five round steps that reaches `largest`; the unit interval for 0.
Axis axis_up_to(std::string name, const Rational& largest);

/// x as a share of the axis. It divides before it rounds, so numbers too small for a double keep their place.
/// What lies off the axis stays just off it.
double place(const Axis& axis, const Rational& x);

/// The room that the mark of the better direction takes beside the name.
double mark_room(const Axis& axis);

/// The name, cut to `room` pixels, and the mark beyond it in the direction `out`. `forward` says whether the
/// text runs the way of the axis.
void draw_name(Canvas& canvas, const Axis& axis, Xy at, Xy out, const Font& font, double room,
               bool forward = true);

/// Points whose downward-closed convex hull is that of the set's closure.
std::vector<Point> corners(const Set& set);
/// Points whose convex hull is the piece's closure.
std::vector<Point> corners(const Polyhedron& piece);

}  // namespace mobvi::formats::svg
