#include "mobvi/reference/sets/pieces.hpp"

#include <algorithm>
#include <span>

namespace mobvi {
namespace {

/// The half-spaces, one or two, in which a constraint fails.
std::vector<Constraint> negation(const Constraint& c) {
  const Relation opposite = c.relation == Relation::below ? Relation::at_most : Relation::below;
  std::vector<Constraint> halves{{times(-1, c.normal), opposite, -c.bound}};
  if (c.relation == Relation::equal) halves.push_back({c.normal, Relation::below, c.bound});
  return halves;
}

std::optional<Point> uncovered_point(Polyhedron piece, std::span<const Polyhedron> cover) {
  if (piece.is_empty()) return std::nullopt;
  while (!cover.empty() && piece.is_disjoint_from(cover.front())) cover = cover.subspan(1);
  if (cover.empty()) return piece.generators().points.front();
  for (const Constraint& c : cover.front().constraints()) {
    for (const Constraint& half : negation(c)) {
      if (auto point = uncovered_point(piece.intersection({half}), cover.subspan(1))) return point;
    }
    piece = piece.intersection({c});
  }
  return std::nullopt;
}

void add_sums(const std::vector<Point>& xs, const std::vector<Point>& ys, std::vector<Point>& sums) {
  for (const Point& x : xs) {
    for (const Point& y : ys) sums.push_back(plus(x, y));
  }
}

}  // namespace

Pieces simplified(const Pieces& pieces) {
  Pieces kept;
  for (Polyhedron piece : pieces) {
    if (piece.is_empty()) continue;
    for (std::size_t i = kept.size(); i-- > 0;) {
      if (const auto merged = kept[i].exact_union(piece)) {
        piece = *merged;
        kept.erase(kept.begin() + static_cast<std::ptrdiff_t>(i));
        i = kept.size();
      }
    }
    kept.push_back(piece);
  }
  return kept;
}

Pieces intersection(const Pieces& x, const Pieces& y) {
  Pieces common;
  for (const Polyhedron& p : x) {
    for (const Polyhedron& q : y) {
      const Polyhedron both = p.intersection(q);
      if (!both.is_empty()) common.push_back(both);
    }
  }
  return common;
}

Pieces minkowski_sum(const Pieces& x, const Pieces& y) {
  Pieces sums;
  for (const Polyhedron& p : x) {
    for (const Polyhedron& q : y) {
      Generators sum;
      add_sums(p.generators().points, q.generators().points, sum.points);
      add_sums(p.generators().points, q.generators().closure_points, sum.closure_points);
      add_sums(p.generators().closure_points, q.corners(), sum.closure_points);
      sums.push_back(Polyhedron::from_generators(p.dimension(), sum));
    }
  }
  return sums;
}

Pieces convex_hull(const Pieces& pieces) {
  Generators all;
  for (const Polyhedron& piece : pieces) std::ranges::copy(piece.corners(), std::back_inserter(all.points));
  if (all.points.empty()) return {};
  const Polyhedron closure = Polyhedron::from_generators(pieces.front().dimension(), all);
  const auto is_attained = [&](const Point& vertex) {
    return std::ranges::any_of(pieces, [&](const Polyhedron& piece) { return piece.contains(vertex); });
  };
  if (std::ranges::all_of(closure.generators().points, is_attained)) return {closure};

  // The hull has the relative interior of its closure, and on each facet the hull of what lies there.
  std::vector<Constraint> interior = closure.constraints();
  Pieces hull;
  for (Constraint& c : interior) {
    if (c.relation == Relation::equal) continue;
    c.relation = Relation::below;
    const Polyhedron facet = closure.intersection({{c.normal, Relation::equal, c.bound}});
    std::ranges::copy(convex_hull(intersection(pieces, {facet})), std::back_inserter(hull));
  }
  hull.insert(hull.begin(), Polyhedron::from_constraints(closure.dimension(), interior));
  return simplified(hull);
}

std::optional<Point> point_outside(const Pieces& x, const Pieces& y) {
  for (const Polyhedron& piece : x) {
    if (std::ranges::any_of(y, [&](const Polyhedron& other) { return other.contains(piece); })) continue;
    if (auto point = uncovered_point(piece, y)) return point;
  }
  return std::nullopt;
}

Rational along(const Polyhedron& piece, const Point& direction) {
  std::vector<Constraint> on_ray = orthant(1);
  for (const Constraint& c : piece.constraints()) {
    on_ray.push_back({{dot(c.normal, direction)}, c.relation, c.bound});
  }
  Rational farthest = 0;
  for (const Point& end : Polyhedron::from_constraints(1, on_ray).corners()) {
    farthest = std::max(farthest, end[0]);
  }
  return farthest;
}

}  // namespace mobvi
