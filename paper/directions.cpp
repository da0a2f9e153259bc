#include "mobvi/paper/directions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numbers>

#include "mobvi/paper/games.hpp"

namespace mobvi::paper {
namespace {

using namespace formats::svg;

Point inner_direction(const Simplex& simplex) {
  Point sum(3);
  for (const Point& corner : simplex) sum = plus(sum, corner);
  return sum;
}

Polyhedron open_cone(const Simplex& simplex) {
  return Polyhedron::from_generators(3, {{inner_direction(simplex)}, {Point(3)}, simplex});
}

bool lies_in_one_region(const Polyhedron& cone, const std::map<std::string, Region>& regions) {
  return std::ranges::count_if(regions, [&](const auto& named) {
           return std::ranges::any_of(named.second.cones,
                                      [&](const Polyhedron& part) { return !cone.is_disjoint_from(part); });
         }) == 1;
}

Rational squared_span(const Simplex& simplex) {
  const Point difference = plus(simplex.front(), times(-1, simplex.back()));
  return dot(difference, difference);
}

/// A region that the paper does not have should stand out.
Colour colour_of(const std::string& name, const std::map<std::string, Colour>& colours) {
  return colours.contains(name) ? colours.at(name) : purple;
}

}  // namespace

Point projection(const Point& direction) { return times(1 / dot(direction, {1, 1, 1}), direction); }

std::vector<Point> projected_corners(const Region& region) {
  Generators all;
  for (const Polyhedron& cone : region.cones) {
    for (const Point& ray : cone.generators().rays) all.points.push_back(projection(ray));
  }
  const Polyhedron convex = Polyhedron::from_generators(3, all);
  std::vector<Point> corners = convex.generators().points;
  std::ranges::sort(corners);
  return corners;
}

std::vector<Simplex> triangulate(std::vector<Point> points, const std::map<std::string, Region>& regions) {
  for (std::size_t axis = 0; axis < 3; ++axis) points.push_back(unit_vector(3, axis));
  std::vector<Simplex> candidates;
  for (std::size_t i = 0; i < points.size(); ++i) {
    candidates.push_back({points[i]});
    for (std::size_t j = 0; j < i; ++j) {
      candidates.push_back({points[i], points[j]});
      for (std::size_t k = 0; k < j; ++k) candidates.push_back({points[i], points[j], points[k]});
    }
  }
  std::ranges::stable_sort(candidates, {},
                           [](const Simplex& s) { return std::pair(s.size(), squared_span(s)); });
  std::vector<Simplex> complex;
  std::vector<Polyhedron> taken;
  for (const Simplex& simplex : candidates) {
    const Polyhedron cone = open_cone(simplex);
    const auto avoids = [&](const Polyhedron& other) { return cone.is_disjoint_from(other); };
    if (!std::ranges::all_of(taken, avoids) || !lies_in_one_region(cone, regions)) continue;
    complex.push_back(simplex);
    taken.push_back(cone);
  }
  return complex;
}

std::string summary(const std::vector<Simplex>& complex) {
  std::array<int, 3> counts{};
  Rational area;
  for (const Simplex& s : complex) {
    ++counts[s.size() - 1];
    if (s.size() < 3) continue;
    area += abs((s[1][0] - s[0][0]) * (s[2][1] - s[0][1]) - (s[2][0] - s[0][0]) * (s[1][1] - s[0][1]));
  }
  return fmt::format("{} points, {} segments, {} triangles, area {}", counts[0], counts[1], counts[2],
                     mobvi::to_string(area));
}

Xy Triangle::at(const Point& direction) const {
  const Point x = projection(direction);
  return bottom_left + side * Xy{x[1].get_d() + x[2].get_d() / 2, -x[2].get_d() * std::numbers::sqrt3 / 2};
}

void draw_regions(Canvas& canvas, const Triangle& triangle, const std::map<std::string, Region>& regions,
                  const std::map<std::string, Colour>& colours) {
  std::vector<std::pair<Path, Colour>> thin;
  for (const auto& [name, region] : regions) {
    std::vector<Path> polygons;
    for (const Polyhedron& cone : region.cones) {
      Path path;
      for (const Point& ray : cone.generators().rays) path.push_back(triangle.at(ray));
      polygons.push_back(hull(path));
    }
    canvas.fill(polygons, pale(colour_of(name, colours)));
    if (std::ranges::any_of(polygons, [](const Path& polygon) { return polygon.size() > 2; })) continue;
    const bool has_length =
        std::ranges::any_of(polygons, [](const Path& polygon) { return polygon.size() > 1; });
    for (const Path& polygon : polygons) {
      if (polygon.size() > 1 || !has_length) thin.emplace_back(polygon, colour_of(name, colours));
    }
  }
  const Path corners{triangle.at({1, 0, 0}), triangle.at({0, 1, 0}), triangle.at({0, 0, 1})};
  canvas.outline(corners, {grey, 0.8});
  for (const auto& [polygon, colour] : thin) canvas.outline(polygon, {colour, 3});
  canvas.text(corners[0] + Xy{0, 16}, "[1, 0, 0]", {12});
  canvas.text(corners[1] + Xy{0, 16}, "[0, 1, 0]", {12});
  canvas.text(corners[2] - Xy{0, 16}, "[0, 0, 1]", {12});
}

void draw_complex(Canvas& canvas, const Triangle& triangle, const std::vector<Simplex>& complex,
                  const std::map<std::string, Region>& regions,
                  const std::map<std::string, Colour>& colours) {
  // The points come first in a complex, and belong on top.
  for (auto simplex = complex.rbegin(); simplex != complex.rend(); ++simplex) {
    const Colour colour = colour_of(region_of(regions, inner_direction(*simplex)), colours);
    const Xy first = triangle.at(simplex->front());
    if (simplex->size() == 1) canvas.circle(first, 5, colour, {white, 1.5});
    if (simplex->size() == 2) canvas.line({first, triangle.at(simplex->back())}, {colour, 1.3});
  }
}

}  // namespace mobvi::paper
