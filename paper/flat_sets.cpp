#include <fmt/core.h>

#include <set>

#include "mobvi/formats/pictures/svg_legend.hpp"
#include "mobvi/formats/pictures/svg_space.hpp"
#include "mobvi/paper/directions.hpp"
#include "mobvi/paper/figures.hpp"
#include "mobvi/paper/games.hpp"
#include "mobvi/paper/rows.hpp"
#include "mobvi/reference/sets/argmin_regions.hpp"

namespace mobvi::paper {
namespace {

using namespace formats::svg;

/// The corners, other than 0, of what the frontiers of two of the sets have in common.
std::vector<Point> frontier_crossings(const std::vector<Set>& sets) {
  std::set<Point> crossings;
  for (std::size_t i = 0; i < sets.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (const auto& [least, region] : argmin_regions({sets[i], sets[j]})) {
        if (least.size() < 2) continue;
        for (Point& corner : corners(intersection(sets[i], region))) crossings.insert(std::move(corner));
      }
    }
  }
  crossings.erase(Point(3));
  return {crossings.begin(), crossings.end()};
}

std::string draw(const std::vector<Set>& sets, const std::vector<Point>& crossings,
                 const std::map<std::string, Region>& regions, const std::vector<Simplex>& complex) {
  Canvas canvas;
  const Space space{{190, 225}, 190, {axis_up_to("t1", 1), axis_up_to("t2", 1), axis_up_to("t3", 1)}};
  draw_axes(canvas, space);
  for (const Set& set : sets) draw_set(canvas, space, set, blue);
  draw_set(canvas, space, intersection(sets[0], sets[1]), mix(blue, ink, 0.7));

  const Triangle middle{{440, 300}, 240};
  draw_regions(canvas, middle, {}, {});
  for (const Point& crossing : crossings) {
    canvas.dot(space.at(crossing), 4.5, ink);
    canvas.dot(middle.at(crossing), 4.5, ink);
    canvas.text(middle.at(crossing) + Xy{12, 4}, fmt::format("[{}]", mobvi::to_string(crossing)),
                {12, Anchor::start});
  }

  const Triangle right{{770, 300}, 240};
  const std::map<std::string, Colour> colours{
      {"wide,tall", vermilion}, {"line", green}, {"wide,tall,line", orange}};
  draw_regions(canvas, right, regions, colours);
  draw_complex(canvas, right, complex, regions, colours);

  canvas.text({205, 22}, "(a) Three flat sets", {14});
  canvas.text({560, 22}, "(b) Where their frontiers meet", {14});
  canvas.text({890, 22}, "(c) Regions as a simplicial complex", {14});
  const double height = draw_legend(canvas,
                                    {{Symbol::dot, vermilion, "Minimizer picks a rectangle"},
                                     {Symbol::line, green, "the line"},
                                     {Symbol::area, orange, "any of the three"}},
                                    375, 1060);
  return canvas.document({1060, height}, "Figure 7: regions of flat sets");
}

}  // namespace

void flat_sets(Reproduction& out) {
  const Game game = example("figure7");
  const State s = game.initial();
  const Bound values(game, achievable(game));
  std::vector<Set> sets;
  std::vector<std::string> texts;
  for (const Action a : game.actions(s)) {
    sets.push_back(values(s, a));
    texts.push_back(show(sets.back()));
  }
  out.rows.push_back(stated({"Fig. 7a", "the sets wide; tall; line"}, "(1, 0, 1/2); (1/2, 0, 1); (0, 1, 0)",
                            join(texts, "; ")));

  const std::vector<Point> crossings = frontier_crossings(sets);
  out.rows.push_back(stated({"Fig. 7b", "where two frontiers meet"}, "(1/2, 0, 1/2)", show(crossings)));

  const std::map<std::string, Region> regions = named_regions({s}, s, values);
  out.rows.push_back(stated({"Fig. 7c", "regions"}, "3", std::to_string(regions.size())));
  const std::map<std::string, std::string> paper{{"wide,tall", "(0, 1, 0)"},
                                                 {"line", "(0, 0, 1) (1, 0, 0)"},
                                                 {"wide,tall,line", "(0, 0, 1) (0, 1, 0) (1, 0, 0)"}};
  for (const auto& [name, text] : paper) {
    out.rows.push_back(stated({"Fig. 7c", "corners of the region of " + name}, text,
                              regions.contains(name) ? show(projected_corners(regions.at(name))) : "none"));
  }

  std::vector<Point> points;
  points.reserve(crossings.size());
  for (const Point& crossing : crossings) points.push_back(projection(crossing));
  const std::vector<Simplex> complex = triangulate(points, regions);
  out.rows.push_back(stated({"Fig. 7c", "simplices, each inside one region"},
                            "4 points, 5 segments, 2 triangles, area 1", summary(complex)));
  out.pictures.push_back({"figure7.svg", draw(sets, crossings, regions, complex)});
}

}  // namespace mobvi::paper
