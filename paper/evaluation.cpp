#include <cmath>

#include "mobvi/formats/pictures/svg_plane.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/paper/figures.hpp"
#include "mobvi/paper/games.hpp"
#include "mobvi/paper/rows.hpp"

namespace mobvi::paper {
namespace {

using namespace formats::svg;

std::string draw(const Set& x, const Point& hit) {
  Canvas canvas;
  const Plane plane{{75, 320}, 300, axis_up_to("objective 1", 1), axis_up_to("objective 2", 1)};
  draw_axes(canvas, plane);
  draw_set(canvas, plane, x, blue);
  const Xy tip = plane.origin + 1.2 * (plane.at(hit) - plane.origin);
  canvas.arrow({plane.origin, tip}, {ink, 1.2});
  canvas.text(tip + Xy{10, -3}, "d", {15});
  canvas.dot(plane.at(hit), 5, vermilion);
  canvas.text(plane.at(point({"0.4", "0.55"})), "X", {18, Anchor::middle, blue});
  const std::string length =
      formats::to_decimal(std::sqrt(dot(hit, hit).get_d()), formats::Rounding::nearest, 4);
  canvas.text(plane.at(times(ratio(3, 5), hit)) + Xy{0, 22}, "X[d] ≈ " + length,
              {13, Anchor::middle, ink, -16});
  return canvas.document({445, 375}, "Figure 1: a set evaluated in a direction");
}

}  // namespace

void evaluation(Reproduction& out) {
  // Figure 1 shows the same set as γ in Figure 3.
  const Game game = example("running");
  const StateSets sets = achievable(game);
  const Set& x = sets[index(state(game, "gamma"))];
  const Point direction = point({"1.2", "0.35"});
  const Point hit = times(x.along(direction), direction);
  out.rows.push_back(drawn({"Fig. 1", "where d = [(1.2, 0.35)] meets the frontier"},
                           {point({"0.95", "0.275"})}, ratio(1, 100), {hit}));
  out.pictures.push_back({"figure1.svg", draw(x, hit)});

  const Point diagonal{1, 1};
  const Point corner = times(sets[index(state(game, "p"))].along(diagonal), diagonal);
  out.rows.push_back(stated({"Sec. 2.4", "X[(1,1)]² for the set of Fig. 4a (√2/2, squared)"}, "1/2",
                            mobvi::to_string(dot(corner, corner))));

  const Set cube = Set::unit_box(3);
  out.rows.push_back(stated({"Sec. 2.4", "the unit cube's sides; its optimal points"}, "3; (1, 1, 1)",
                            std::to_string(cube.facets().size()) + "; " + show(cube)));
}

}  // namespace mobvi::paper
