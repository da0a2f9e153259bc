#include <algorithm>
#include <array>

#include "mobvi/formats/pictures/svg_legend.hpp"
#include "mobvi/formats/pictures/svg_plane.hpp"
#include "mobvi/paper/figures.hpp"
#include "mobvi/paper/games.hpp"
#include "mobvi/paper/rows.hpp"
#include "mobvi/reference/best_exit.hpp"
#include "mobvi/reference/find_secs.hpp"

namespace mobvi::paper {
namespace {

using namespace formats::svg;

/// α, β and γ.
using Exits = std::array<Set, 3>;

constexpr double page_width = 1000;
constexpr std::array exit_colours{blue, vermilion, green};

Plane panel(Canvas& canvas, std::size_t column, const std::string& title) {
  Plane plane{{75 + 330 * static_cast<double>(column), 285}, 240, axis_up_to("t1", 1), axis_up_to("t2", 1)};
  draw_axes(canvas, plane);
  canvas.text(plane.origin + Xy{120, -265}, title, {14});
  return plane;
}

std::string draw_exits(const Exits& exits) {
  const std::array<std::string, 3> names{"α", "β", "γ"};
  Canvas canvas;
  for (std::size_t i = 0; i < exits.size(); ++i) {
    const Plane plane = panel(canvas, i, names[i]);
    draw_set(canvas, plane, exits[i], exit_colours[i]);
    for (const Point& vertex : exits[i].vertices()) {
      if (vertex[0] == 0 || vertex[1] == 0) continue;
      canvas.text(plane.at(vertex) + Xy{-5, 13}, mobvi::to_string(vertex), {11, Anchor::end});
    }
  }
  return canvas.document({page_width, 340}, "Figure 3: the exits of the running example");
}

std::string draw_deflation(const Exits& exits, const std::map<std::string, Region>& regions,
                           const Bounds& repaired, const Bounds& printed) {
  Canvas canvas;
  const Plane left = panel(canvas, 0, "(a) Minimizer's best actions at p");
  for (const auto& [name, region] : regions) {
    std::vector<Path> polygons;
    const Set part = intersection(Set::unit_box(2), region);
    for (const Polyhedron& piece : part.pieces()) {
      Path path;
      for (const Point& corner : corners(piece)) path.push_back(left.at(corner));
      polygons.push_back(hull(path));
    }
    canvas.fill(polygons, name == "a" ? blue : vermilion, 0.15);
    for (const Path& polygon : polygons) {
      if (name == "a,c") canvas.line(polygon, {grey, 2.2});
    }
  }
  for (std::size_t i = 0; i < 2; ++i) draw_frontier(canvas, left, exits[i], exit_colours[i]);
  canvas.text(left.at(point({"0.25", "0.95"})), "α", {14, Anchor::middle, blue});
  canvas.text(left.at(point({"0.95", "0.25"})), "β", {14, Anchor::middle, vermilion});
  for (const Point& at : {point({"0.35", "0.12"}), point({"0.12", "0.35"}), point({"0.8", "0.8"})}) {
    canvas.text(left.at(at) + Xy{at[0] == at[1] ? 18.0 : 0.0, 5}, region_of(regions, at), {15});
  }
  draw_bounds(canvas, panel(canvas, 1, "(b) Deflated with whole-best-exit"),
              {repaired.lower, repaired.upper});
  draw_bounds(canvas, panel(canvas, 2, "(c) Deflated as printed"), {printed.lower, printed.upper});
  const double height = draw_legend(
      canvas, {{Symbol::area, blue, "L(p) in (b) and (c)"}, {Symbol::line, vermilion, "U(p) in (b) and (c)"}},
      335, page_width);
  return canvas.document({page_width, height}, "Figure 4: regions and deflation in the running example");
}

void compare_exits(std::vector<Row>& rows, const Exits& exits) {
  const auto& [alpha, beta, gamma] = exits;
  rows.push_back(stated({"Fig. 3", "α"}, "(1/2, 9/10)", show(alpha)));
  rows.push_back(stated({"Fig. 3", "β"}, "(9/10, 1/2)", show(beta)));
  rows.push_back(stated({"Fig. 3", "γ"}, "(0, 1) (1/2, 9/10) (9/10, 1/2) (1, 0)", show(gamma)));
  rows.push_back(stated({"Fig. 3", "γ contains α and β"}, "yes",
                        show(is_subset(alpha, gamma) && is_subset(beta, gamma))));
  rows.push_back(stated({"Fig. 3", "α and β are incomparable"}, "yes",
                        show(!is_subset(alpha, beta) && !is_subset(beta, alpha))));
}

/// "(1, 0) to (1, 1) excluded": the first and the last direction.
std::string span(const Region& region) {
  std::vector<Point> rays;
  for (const Polyhedron& cone : region.cones) {
    for (const Point& ray : cone.generators().rays) rays.push_back(primitive(ray));
  }
  const auto [first, last] =
      std::ranges::minmax(rays, {}, [](const Point& d) { return Rational(d[1] / (d[0] + d[1])); });
  if (first == last) return mobvi::to_string(first);
  const auto end = [&](const Point& d) {
    return mobvi::to_string(d) + (contains(region, d) ? "" : " excluded");
  };
  return end(first) + " to " + end(last);
}

void compare_regions(std::vector<Row>& rows, const Component& mec, const Bound& values,
                     const std::map<std::string, Region>& regions) {
  rows.push_back(stated({"Fig. 4a", "regions"}, "3", std::to_string(regions.size())));
  const std::map<std::string, std::string> paper{{"a", "(1, 0) to (1, 1) excluded; {p,q}"},
                                                 {"a,c", "(1, 1); {p,q,r}"},
                                                 {"c", "(1, 1) excluded to (0, 1); {p,r}"}};
  for (const auto& [name, text] : paper) {
    const auto found = regions.find(name);
    rows.push_back(stated(
        {"Fig. 4a", "where p plays " + name + "; candidate SEC"}, text,
        found == regions.end()
            ? "nowhere"
            : span(found->second) + "; " + show(values.game(), find_secs(mec, values, found->second))));
  }
  // By the definition, all states of a SEC have the value of its best exit.
  const Point diagonal{1, 1};
  rows.push_back(corrected({"Fig. 4a", "A(p) and BE({p,q,r}) along (1,1)"},
                           "equal, as {p,q,r} is a SEC there", "1/2 and 7/10",
                           mobvi::to_string(values(mec.front()).along(diagonal)) + " and " +
                               mobvi::to_string(best_exit(mec, values).along(diagonal))));
}

}  // namespace

void running_example(Reproduction& out, const Repairs& repairs) {
  const Game game = example("running");
  const Bound values(game, achievable(game));
  const Exits exits{values(state(game, "alpha")), values(state(game, "beta")), values(state(game, "gamma"))};
  compare_exits(out.rows, exits);
  out.pictures.push_back({"figure3.svg", draw_exits(exits)});

  const State p = state(game, "p");
  const Component mec{p, state(game, "q"), state(game, "r")};
  const std::map<std::string, Region> regions = named_regions(mec, p, values);
  compare_regions(out.rows, mec, values, regions);

  const Bounds repaired = solve(game, p, repairs);
  const Bounds printed = solve(game, p, Repairs::as_printed());
  const auto along = [&](const Point& direction) { return mobvi::to_string(printed.upper.along(direction)); };
  out.rows.push_back(stated({"Fig. 4b", "L(p) = U(p), repaired"}, "(1/2, 1/2)", show(repaired)));
  out.rows.push_back(stated({"Fig. 4b", "U(p) along (2,1) and (1,2), as printed"}, "1/4 and 1/4",
                            along({2, 1}) + " and " + along({1, 2})));
  out.rows.push_back(corrected({"Fig. 4b", "U(p) along (1,1), as printed"}, "1/2", "7/10", along({1, 1})));
  out.pictures.push_back({"figure4.svg", draw_deflation(exits, regions, repaired, printed)});
}

}  // namespace mobvi::paper
