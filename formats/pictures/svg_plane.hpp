// Sets in a plane of two objectives. Internal: plot.hpp is the interface.
#pragma once

#include "mobvi/formats/pictures/svg_axis.hpp"
#include "mobvi/formats/pictures/svg_canvas.hpp"

namespace mobvi::formats::svg {

/// A square on the page that shows two coordinates of each point.
struct Plane {
  /// The bottom left corner.
  Xy origin;
  double size;
  Axis x;
  Axis y;
  std::size_t x_index = 0;
  std::size_t y_index = 1;

  Xy at(const Point& point) const;
  /// The corner at which both coordinates are 0.
  Xy worst() const;
};

/// The grid, the ticks and the names, which need 70 pixels to the left and 50 below, and the marks' room.
void draw_axes(Canvas& canvas, const Plane& plane);

/// The outline of dwc(conv(points)).
Path polygon_below(const Plane& plane, const std::vector<Point>& points);

/// These two are for regular sets: the frontier alone, and with a pale inside.
void draw_frontier(Canvas& canvas, const Plane& plane, const Set& set, Colour colour);
void draw_set(Canvas& canvas, const Plane& plane, const Set& set, Colour colour);

/// L in blue, the border of U in vermilion, and the gap in orange. With two objectives, the edges that an
/// irregular U lacks are dashed and the corners that it lacks are hollow.
void draw_bounds(Canvas& canvas, const Plane& plane, const Shapes& bounds);

/// Shades what the half-space excludes, whatever the other coordinates are.
void draw_excluded(Canvas& canvas, const Plane& plane, const Facet& half_space, Colour colour);

}  // namespace mobvi::formats::svg
