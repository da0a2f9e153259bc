#include "mobvi/checks/proofs/frontier.hpp"

#include <algorithm>

namespace mobvi::checks {
namespace {

/// With the minimized coordinates negated, larger is better in all.
Point signed_by(const std::vector<Sense>& senses, Point x) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (senses[i] == Sense::min) x[i] = -x[i];
  }
  return x;
}

}  // namespace

Frontier frontier_of(const std::vector<Sense>& senses, const std::vector<Point>& points) {
  if (points.empty()) return {{}, {{Point(senses.size()), -1}}};
  // A Set lives in the orthant, but its facets ignore that. So move the points there, and the result back.
  std::vector<Point> moved;
  Point shift(senses.size());
  for (const Point& x : points) {
    const Point& y = moved.emplace_back(signed_by(senses, x));
    for (std::size_t i = 0; i < y.size(); ++i) shift[i] = std::max<Rational>(shift[i], -y[i]);
  }
  for (Point& y : moved) y = plus(y, shift);
  const Set set = Set::below(std::move(moved));

  Frontier result;
  for (const Point& y : set.vertices())
    result.vertices.push_back(signed_by(senses, plus(y, times(-1, shift))));
  std::ranges::sort(result.vertices);
  for (const Facet& facet : set.facets()) {
    result.facets.push_back({signed_by(senses, facet.normal), facet.bound - dot(facet.normal, shift)});
  }
  return result;
}

Frontier frontier_within(const std::vector<Sense>& senses, const std::vector<HalfSpace>& half_spaces) {
  const std::size_t n = senses.size();
  std::vector<Constraint> constraints = orthant(n);
  for (const HalfSpace& half : half_spaces)
    constraints.push_back({half.normal, Relation::at_most, half.bound});
  const Polyhedron polyhedron = Polyhedron::from_constraints(n, constraints);
  if (polyhedron.is_empty()) return frontier_of(senses, {});

  std::vector<std::size_t> unbounded;
  for (std::size_t i = 0; i < n; ++i) {
    const auto grows = [&](const Point& ray) { return sgn(ray[i]) > 0; };
    if (senses[i] == Sense::max && std::ranges::any_of(polyhedron.generators().rays, grows))
      unbounded.push_back(i);
  }
  std::vector<Point> points = polyhedron.generators().points;
  for (Point& x : points) {
    for (const std::size_t i : unbounded) x[i] = 0;
  }
  Frontier result = frontier_of(senses, points);
  std::erase_if(result.facets, [&](const HalfSpace& facet) {
    return std::ranges::any_of(unbounded, [&](std::size_t i) { return sgn(facet.normal[i]) != 0; });
  });
  result.unbounded = std::move(unbounded);
  return result;
}

FrontierBounds frontier_bounds(const Bounds& bounds) {
  const auto frontier = [](const Set& set) {
    Frontier result{set.vertices(), {}};
    for (const Facet& facet : set.facets()) result.facets.push_back({facet.normal, facet.bound});
    return result;
  };
  return {std::vector(bounds.lower.dimension(), Sense::max), frontier(bounds.lower),
          frontier(regular_hull(bounds.upper))};
}

Point scales(const Frontier& lower, std::size_t dimension) {
  Point result(dimension, 1);
  for (const Point& x : lower.vertices) {
    for (std::size_t i = 0; i < dimension; ++i) result[i] = std::max(result[i], x[i]);
  }
  return result;
}

std::optional<Rational> additive_gap(const FrontierBounds& bounds) {
  if (bounds.upper.vertices.empty()) return 0;
  if (bounds.lower.vertices.empty() || !bounds.upper.unbounded.empty()) return std::nullopt;
  const Point better = signed_by(bounds.senses, scales(bounds.lower, bounds.senses.size()));
  Rational gap = 0;
  for (const HalfSpace& facet : bounds.lower.facets) {
    Rational reach = facet.bound;
    for (const Point& x : bounds.upper.vertices) reach = std::max(reach, dot(facet.normal, x));
    gap = std::max<Rational>(gap, (reach - facet.bound) / dot(facet.normal, better));
  }
  return gap;
}

}  // namespace mobvi::checks
