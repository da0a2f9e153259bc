// Sets in a space of three objectives. Internal: plot.hpp is the interface.
#pragma once

#include <array>

#include "mobvi/formats/pictures/svg_axis.hpp"
#include "mobvi/formats/pictures/svg_canvas.hpp"

namespace mobvi::formats::svg {

/// A cube on the page. It is seen from inside the orthant, so no part of a regular set's frontier is hidden.
/// That needs the better end of each axis to be its end.
struct Space {
  /// The far bottom corner. The cube reaches about 0.65 sizes left, 0.8 right, 0.9 up and 0.6 down.
  Xy origin;
  double size;
  std::array<Axis, 3> axes;

  Xy at(const Point& point) const;
};

/// The three far walls, with grid, ticks and names.
void draw_axes(Canvas& canvas, const Space& space);

/// A shaded solid; for an irregular set, the closures of its pieces.
void draw_set(Canvas& canvas, const Space& space, const Set& set, Colour colour);

/// L as a blue solid, inside a shell for U that is the more orange the farther it is from L.
void draw_bounds(Canvas& canvas, const Space& space, const Shapes& bounds);

/// The plane that bounds the half-space.
void draw_excluded(Canvas& canvas, const Space& space, const Facet& half_space, Colour colour);

}  // namespace mobvi::formats::svg
