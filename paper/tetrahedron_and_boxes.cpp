#include <fmt/core.h>

#include "mobvi/formats/pictures/svg_legend.hpp"
#include "mobvi/formats/pictures/svg_space.hpp"
#include "mobvi/paper/directions.hpp"
#include "mobvi/paper/figures.hpp"
#include "mobvi/paper/games.hpp"
#include "mobvi/paper/rows.hpp"

namespace mobvi::paper {
namespace {

using namespace formats::svg;

/// One row of Figure 5. The paper gives no size for the box, so it is read off the corners of the projection.
struct Size {
  Rational side;
  /// Sorted as the computed ones are.
  std::vector<Point> corners;
  Rational tolerance;
};

/// The direction that the paper draws at (x, y), in a triangle from (−1.5, 0) to (1.5, 0) to (0, 2.598).
Point drawn_at(const std::string& x, const std::string& y) {
  const Point at = point({x, y});
  const Rational third = at[1] / ratio(2598, 1000);
  const Rational first = (1 - third) / 2 + at[0] / 3;
  Point direction{first, 1 - first - third, third};
  for (Rational& c : direction) c = ratio(Integer(Rational(1000 * c + ratio(1, 2))), 1000);
  return direction;
}

std::vector<Size> sizes() {
  // The first triangle is a sketch: it is not quite equilateral.
  return {
      {ratio(2, 5),
       {drawn_at("-0.35", "1.1"), drawn_at("0.35", "1.1"), drawn_at("0", "0.566")},
       ratio(3, 100)},
      {ratio(1, 2), {drawn_at("-0.75", "1.3"), drawn_at("0.75", "1.3"), drawn_at("0", "0")}, ratio(1, 1000)},
      {ratio(7, 10),
       {drawn_at("-0.45", "1.8186"), drawn_at("-1.05", "0.7785"), drawn_at("0.45", "1.8186"),
        drawn_at("-0.6", "0"), drawn_at("1.05", "0.7785"), drawn_at("0.6", "0")},
       ratio(1, 1000)}};
}

std::size_t count_segments(const std::vector<Point>& corners, const Region& region) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) count += contains(region, plus(corners[i], corners[j])) ? 1 : 0;
  }
  return count;
}

std::map<std::string, Colour> colours() { return {{"blue", blue}, {"red", vermilion}, {"blue,red", ink}}; }

std::vector<Key> keys() {
  return {{Symbol::area, blue, "tetrahedron"}, {Symbol::area, vermilion, "box"}, {Symbol::line, ink, "tie"}};
}

void draw_solids(Canvas& canvas, Xy origin, const Set& tetrahedron, const Set& box) {
  const Space space{origin, 190, {axis_up_to("t1", 1), axis_up_to("t2", 1), axis_up_to("t3", 1)}};
  draw_axes(canvas, space);
  draw_set(canvas, space, tetrahedron, blue);
  // All that shows of the box is the part beyond the tetrahedron's slanted face.
  const Constraint beyond{{-1, -1, -1}, Relation::at_most, -3 * tetrahedron.along({1, 1, 1})};
  draw_set(canvas, space, Set::from_pieces(3, {box.pieces().front().intersection({beyond})}), vermilion);
}

void triangulation(Reproduction& out, const std::vector<Point>& corners,
                   const std::map<std::string, Region>& regions) {
  const std::vector<Simplex> complex = triangulate(corners, regions);
  out.rows.push_back(stated({"Fig. 6", "simplices, each inside one region"},
                            "6 points, 12 segments, 7 triangles, area 1", summary(complex)));
  Canvas canvas;
  const Triangle triangle{{60, 385}, 360};
  canvas.text({240, 22}, "The lower set in each direction, triangulated", {14});
  draw_regions(canvas, triangle, regions, colours());
  draw_complex(canvas, triangle, complex, regions, colours());
  const double height = draw_legend(canvas, keys(), 420, 480);
  out.pictures.push_back(
      {"figure6.svg", canvas.document({480, height}, "Figure 6: a triangulation of the regions")});
}

}  // namespace

void tetrahedron_and_boxes(Reproduction& out) {
  const Game original = example("figure5");
  Reproduction figure6;
  Canvas canvas;
  canvas.text({205, 22}, "The tetrahedron and the box", {14});
  canvas.text({570, 22}, "The lower of the two in each direction", {14});
  double top = 30;
  for (const Size& size : sizes()) {
    const Game game = with_chances(original, {{"box", size.side}});
    const Bound values(game, achievable(game));
    const std::map<std::string, Region> regions = named_regions({game.initial()}, game.initial(), values);
    const Region tie = regions.contains("blue,red") ? regions.at("blue,red") : Region{};
    const std::vector<Point> corners = projected_corners(tie);
    const std::string box = "box " + mobvi::to_string(size.side);
    out.rows.push_back(
        drawn({"Fig. 5", box + ": corners of the intersection"}, size.corners, size.tolerance, corners));
    out.rows.push_back(
        stated({"Fig. 5", box + ": shape"}, "3 segments, 3 regions",
               fmt::format("{} segments, {} regions", count_segments(corners, tie), regions.size())));
    out.rows.push_back(stated({"Fig. 5", box + ": Minimizer's choice inside; outside"}, "blue; red",
                              region_of(regions, {1, 1, 1}) + "; " + region_of(regions, {1, 0, 0})));
    if (figure6.rows.empty()) triangulation(figure6, corners, regions);

    draw_solids(canvas, {190, top + 190}, values(state(game, "tetrahedron")), values(state(game, "box")));
    draw_regions(canvas, {{440, top + 280}, 260}, regions, colours());
    canvas.text({400, top + 40}, box, {14});
    top += 340;
  }
  const double height = draw_legend(canvas, keys(), top, 750);
  out.pictures.push_back(
      {"figure5.svg", canvas.document({750, height}, "Figure 5: a tetrahedron against three boxes")});
  out.rows.push_back(figure6.rows.front());
  out.pictures.push_back(figure6.pictures.front());
}

}  // namespace mobvi::paper
