// Point markers, and the legend that explains a picture. Internal: plot.hpp is the interface.
#pragma once

#include "mobvi/formats/pictures/svg_canvas.hpp"

namespace mobvi::formats::svg {

enum class Symbol { area, line, dashes, dot, diamond, cross, ring };

/// An area is pale inside.
void draw_symbol(Canvas& canvas, Xy centre, Symbol symbol, Colour colour);

struct Key {
  Symbol symbol;
  Colour colour;
  std::string text;
};

/// Draws the keys in centred rows from `top` down, on a page of this width. Returns where the page can end.
double draw_legend(Canvas& canvas, const std::vector<Key>& keys, double top, double width);

}  // namespace mobvi::formats::svg
