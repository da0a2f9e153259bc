#include "mobvi/formats/pictures/svg_legend.hpp"

namespace mobvi::formats::svg {

void draw_symbol(Canvas& canvas, Xy centre, Symbol symbol, Colour colour) {
  switch (symbol) {
    case Symbol::area: {
      const Path box = rectangle(centre - Xy{9, 6}, centre + Xy{9, 6});
      canvas.fill({box}, pale(colour));
      canvas.outline(box, {colour, 1});
      break;
    }
    case Symbol::line:
    case Symbol::dashes:
      canvas.line({centre - Xy{11, 0}, centre + Xy{11, 0}}, {colour, 2, symbol == Symbol::dashes});
      break;
    case Symbol::dot:
      canvas.dot(centre, 4.5, colour);
      break;
    case Symbol::diamond:
      canvas.outline({centre - Xy{5, 0}, centre - Xy{0, 5}, centre + Xy{5, 0}, centre + Xy{0, 5}},
                     {colour, 1.3});
      break;
    case Symbol::cross:
      for (const Pen& pen : {Pen{white, 5}, Pen{colour, 2.5}}) {
        for (const Xy arm : {Xy{5, 5}, Xy{5, -5}}) canvas.line({centre - arm, centre + arm}, pen);
      }
      break;
    case Symbol::ring:
      canvas.circle(centre, 6, white, {colour, 2});
      canvas.dot(centre, 2.5, colour);
      break;
  }
}

double draw_legend(Canvas& canvas, const std::vector<Key>& keys, double top, double width) {
  constexpr Font font{12, Anchor::start};
  constexpr double row_height = 21;
  const auto longest = static_cast<std::size_t>((width - 60) / text_width("x", font.size));
  const auto room = [&](const Key& key) { return text_width(legible(key.text, longest), font.size) + 42; };
  for (std::size_t first = 0, last = 0; first < keys.size(); first = last) {
    double used = room(keys[last++]);
    while (last < keys.size() && used + room(keys[last]) <= width - 10) used += room(keys[last++]);
    Xy at{(width - used) / 2 + 20, top + row_height / 2};
    for (std::size_t i = first; i < last; ++i) {
      draw_symbol(canvas, at, keys[i].symbol, keys[i].colour);
      canvas.text(at + Xy{17, 0}, legible(keys[i].text, longest), font);
      at.x += room(keys[i]);
    }
    top += row_height;
  }
  return top + 10;
}

}  // namespace mobvi::formats::svg
