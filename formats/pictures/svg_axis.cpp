#include "mobvi/formats/pictures/svg_axis.hpp"

#include <algorithm>

#include "mobvi/formats/text/number.hpp"

namespace mobvi::formats::svg {
namespace {

/// The least of 1, 2 and 5 times a power of ten that is at least x > 0.
Rational round_step(const Rational& x) {
  const auto digits = [](const Integer& n) { return static_cast<long>(mpz_sizeinbase(n.get_mpz_t(), 10)); };
  // GMP may count one digit too many, so the search starts safely below x.
  const long exponent = digits(x.get_num()) - digits(x.get_den()) - 2;
  Integer power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, static_cast<unsigned long>(std::abs(exponent)));
  for (Rational unit = exponent < 0 ? ratio(1, power) : Rational(power);; unit *= 10) {
    for (const int factor : {1, 2, 5}) {
      if (factor * unit >= x) return factor * unit;
    }
  }
}

}  // namespace

Steps steps_over(const Rational& low, const Rational& high) {
  // A point that another tool's rounding put just past a tick should not cost a whole further step.
  const Rational reach = high > low ? Rational((high - low) * ratio(995, 1000)) : Rational(1);
  const Rational step = round_step(reach / 5);
  const Rational before = low / step;
  Steps steps{Integer(before.get_num() / before.get_den()) * step, step, 1};
  while (steps.last() < low + reach) ++steps.count;
  return steps;
}

Axis axis_of(std::string name, const Steps& steps) {
  Axis axis{std::move(name), steps.count * steps.step, {}};
  for (int i = 0; i <= steps.count; ++i)
    axis.ticks.push_back({static_cast<double>(i) / steps.count, to_decimal(steps.first + i * steps.step)});
  return axis;
}

Axis axis_up_to(std::string name, const Rational& largest) {
  return axis_of(std::move(name), steps_over(0, largest));
}

double place(const Axis& axis, const Rational& x) {
  const Rational share = (axis.better == Better::at_start ? Rational(axis.end - x) : x) / axis.end;
  return std::clamp(share, Rational(-1, 40), Rational(41, 40)).get_d();
}

double mark_room(const Axis& axis) { return axis.better == Better::unmarked ? 0 : 16; }

void draw_name(Canvas& canvas, const Axis& axis, Xy at, Xy out, const Font& font, double room, bool forward) {
  canvas.text(at, legible(axis.name, static_cast<std::size_t>(room / text_width("x", font.size))), font);
  if (axis.better == Better::unmarked) return;
  canvas.text(at + mark_room(axis) * out,
              (axis.better == Better::at_end) == forward ? "better →" : "← better",
              {font.size - 2, Anchor::middle, mix(grey, ink, 0.4), font.angle});
}

std::vector<Point> corners(const Polyhedron& piece) {
  const Generators& generators = piece.generators();
  std::vector<Point> all = generators.points;
  all.insert(all.end(), generators.closure_points.begin(), generators.closure_points.end());
  return all;
}

std::vector<Point> corners(const Set& set) {
  if (set.is_regular()) return set.vertices();
  std::vector<Point> all;
  for (const Polyhedron& piece : set.pieces()) {
    for (Point& corner : corners(piece)) all.push_back(std::move(corner));
  }
  return all;
}

}  // namespace mobvi::formats::svg
