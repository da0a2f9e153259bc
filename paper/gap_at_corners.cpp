#include "mobvi/formats/text/number.hpp"
#include "mobvi/paper/figures.hpp"
#include "mobvi/paper/rows.hpp"
#include "mobvi/reference/sets/gap.hpp"

namespace mobvi::paper {

void gap_at_corners(Reproduction& out) {
  // The paper gives no example. Each of these frontiers is one segment, so the corners are the two axes.
  const Set lower = Set::below({{1, 0}, {0, ratio(1, 10)}});
  const Set upper = Set::below({{1, 0}, {0, ratio(1, 5)}});
  Rational at_corners;
  for (const Point& axis : {Point{1, 0}, Point{0, 1}}) {
    at_corners = std::max(at_corners, Rational(upper.along(axis) - lower.along(axis)));
  }
  // A threshold makes gap() narrow its enclosure until it lies on one side.
  const Rational at_least = gap(lower, upper, ratio(173, 1000)).at_least;
  const Rational at_most = gap(lower, upper, ratio(174, 1000)).at_most;
  out.rows.push_back(corrected({"Sec. 4.3", "gap of (1, 0) (0, 1/10) to (1, 0) (0, 1/5)"},
                               formats::to_decimal(at_corners) + ", the largest at a corner",
                               "0.173 to 0.174",
                               formats::to_decimal(at_least, formats::Rounding::down, 3) + " to " +
                                   formats::to_decimal(at_most, formats::Rounding::up, 3)));
}

}  // namespace mobvi::paper
