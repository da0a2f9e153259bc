#include "mobvi/formats/pictures/plot.hpp"

#include <algorithm>
#include <stdexcept>

#include "mobvi/formats/pictures/svg_legend.hpp"
#include "mobvi/formats/pictures/svg_plane.hpp"
#include "mobvi/formats/pictures/svg_space.hpp"
#include "mobvi/formats/text/number.hpp"

namespace mobvi::formats {
namespace {

using namespace svg;

void check_dimensions(const Plot& plot) {
  const std::size_t n = plot.objectives.size();
  bool fits = n > 0 && plot.bounds.lower.dimension() == n && plot.bounds.upper.dimension() == n &&
              std::ranges::all_of(plot.claim, [n](const Point& x) { return x.size() == n; });
  if (const auto& witness = plot.witness) {
    fits = fits && witness->point.size() == n &&
           (!witness->half_space || witness->half_space->normal.size() == n);
  }
  if (!fits) throw std::invalid_argument("each part of a plot needs one coordinate per objective");
}

/// Each axis fits what is shown on it, so that a thin set fills the picture too.
std::vector<Axis> axes_for(const Plot& plot) {
  Point largest(plot.objectives.size());
  const auto cover = [&](const std::vector<Point>& points) {
    for (const Point& x : points) {
      for (std::size_t i = 0; i < x.size(); ++i) largest[i] = std::max(largest[i], x[i]);
    }
  };
  cover(corners(plot.bounds.lower));
  cover(corners(plot.bounds.upper));
  cover(plot.claim);
  if (plot.witness) cover({plot.witness->point});
  std::vector<Axis> axes;
  for (std::size_t i = 0; i < largest.size(); ++i) {
    // A margin sets the frontier off from the frame, but there is no use in showing probabilities above 1.
    const Rational with_margin = std::min<Rational>(largest[i] * ratio(21, 20), 1);
    axes.push_back(axis_up_to(plot.objectives[i], std::max(largest[i], with_margin)));
  }
  return axes;
}

template <typename View>
void draw_points(Canvas& canvas, const View& view, const Plot& plot) {
  for (const Point& x : plot.claim) {
    if (!plot.witness || x != plot.witness->point) draw_symbol(canvas, view.at(x), Symbol::diamond, ink);
  }
  if (plot.witness) draw_symbol(canvas, view.at(plot.witness->point), Symbol::cross, purple);
}

/// The line through the middle of the bar for one objective.
struct Bar {
  Xy origin;
  double size;
  Axis axis;
  Xy at(const Point& x) const { return origin + Xy{size * place(axis, x[0]), 0}; }
};

// Each of these draws from `top` down, and returns the bottom right corner of the room that it took.

Xy draw_bar(Canvas& canvas, const Plot& plot, const Axis& axis, double top) {
  const Bar bar{{40, top + 28}, 420, axis};
  const Xy half{0, 16};
  const Xy lower = bar.at({plot.bounds.lower.along({1})});
  const Xy upper = bar.at({plot.bounds.upper.along({1})});
  canvas.fill({rectangle(bar.origin - half, upper + half)}, pale(orange));
  canvas.fill({rectangle(bar.origin - half, lower + half)}, pale(blue));
  canvas.line({upper - half, upper + half}, {vermilion, 3.2});
  canvas.line({lower - half, lower + half}, {blue, 1.6});
  const Xy start = bar.origin + Xy{0, 24};
  canvas.line({start, start + Xy{bar.size, 0}}, {});
  for (const Tick& tick : axis.ticks) {
    const Xy foot = start + Xy{tick.place * bar.size, 0};
    canvas.line({foot, foot + Xy{0, 5}}, {});
    canvas.text(foot + Xy{0, 15}, tick.label, {12});
  }
  canvas.text(start + Xy{bar.size / 2, 37}, legible(axis.name, 50), {14});
  if (plot.witness && plot.witness->half_space && plot.witness->half_space->normal[0] > 0) {
    const Xy limit = bar.at({plot.witness->half_space->bound / plot.witness->half_space->normal[0]});
    canvas.fill({rectangle(limit - half, bar.at({axis.end}) + half)}, purple, 0.1);
    canvas.line({limit - 1.5 * half, limit + 1.5 * half}, {purple, 1.5, true});
  }
  draw_points(canvas, bar, plot);
  return {500, start.y + 55};
}

/// One panel per pair of objectives, in a triangle whose columns share their first axis.
Xy draw_planes(Canvas& canvas, const Plot& plot, const std::vector<Axis>& axes, double top) {
  const double size = axes.size() == 2 ? 380 : 180;
  const Xy pitch{size + 85, size + 68};
  for (std::size_t y = 1; y < axes.size(); ++y) {
    for (std::size_t x = 0; x < y; ++x) {
      const Xy origin{80 + static_cast<double>(x) * pitch.x, top + static_cast<double>(y) * pitch.y - 56};
      const Plane plane{origin, size, axes[x], axes[y], x, y};
      draw_axes(canvas, plane);
      draw_bounds(canvas, plane, plot.bounds);
      if (plot.witness && plot.witness->half_space) {
        const Facet& cut = *plot.witness->half_space;
        const Point& point = plot.witness->point;
        // A projection that loses the separation would suggest that the witness is allowed.
        if (axes.size() == 2 || cut.normal[x] * point[x] + cut.normal[y] * point[y] > cut.bound) {
          draw_excluded(canvas, plane, cut, purple);
        }
      }
      draw_points(canvas, plane, plot);
    }
  }
  return static_cast<double>(axes.size() - 1) * pitch + Xy{35, top};
}

Xy draw_solid(Canvas& canvas, const Plot& plot, const std::vector<Axis>& axes, double top) {
  const Space space{{255, top + 262}, 280, {axes[0], axes[1], axes[2]}};
  draw_axes(canvas, space);
  draw_bounds(canvas, space, plot.bounds);
  if (plot.witness && plot.witness->half_space)
    draw_excluded(canvas, space, *plot.witness->half_space, purple);
  if (plot.witness) {
    // One position on the page stands for a whole line of sight; a plumb line settles the depth.
    const Point& point = plot.witness->point;
    const Xy foot = space.at({point[0], point[1], 0});
    canvas.line({space.at(point), foot}, {purple, 1});
    canvas.dot(foot, 2, purple);
  }
  draw_points(canvas, space, plot);
  return {540, top + 500};
}

std::vector<Key> keys_for(const Plot& plot) {
  std::vector<Key> keys{{Symbol::area, blue, "lower bound L"},
                        {Symbol::line, vermilion, "upper bound U"},
                        {Symbol::area, orange, "gap"}};
  const Set& upper = plot.bounds.upper;
  if (upper.dimension() == 1) {
    keys[0].text += " = " + to_decimal(plot.bounds.lower.along({1}), Rounding::down);
    keys[1].text += " = " + to_decimal(upper.along({1}), Rounding::up);
  }
  if (!plot.claim.empty()) keys.push_back({Symbol::diamond, ink, "claim"});
  if (plot.witness) {
    std::string coordinates;
    for (const Rational& x : plot.witness->point)
      coordinates += (coordinates.empty() ? "" : ", ") + to_decimal(x);
    keys.push_back({Symbol::cross, purple, "witness (" + coordinates + ")"});
    if (plot.witness->half_space) keys.push_back({Symbol::dashes, purple, "excluding half-space"});
  }
  return keys;
}

}  // namespace

std::string to_svg(const Plot& plot) {
  const StopShield shield;
  check_dimensions(plot);
  const std::vector<Axis> axes = axes_for(plot);
  const double top = plot.title.empty() ? 10 : 38;
  Canvas canvas;
  const Xy end = axes.size() == 1   ? draw_bar(canvas, plot, axes[0], top)
                 : axes.size() == 3 ? draw_solid(canvas, plot, axes, top)
                                    : draw_planes(canvas, plot, axes, top);
  if (!plot.title.empty()) {
    const auto length = static_cast<std::size_t>((end.x - 20) / text_width("x", 14));
    canvas.text({end.x / 2, 22}, legible(plot.title, length), {14});
  }
  const double height = draw_legend(canvas, keys_for(plot), end.y, end.x);
  return canvas.document({end.x, height}, plot.title.empty() ? "Bounds on the Pareto frontier" : plot.title);
}

}  // namespace mobvi::formats
