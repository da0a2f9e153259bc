#include "mobvi/reference/sets/triangulation.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "mobvi/reference/runs/stop.hpp"
#include "mobvi/reference/sets/fractions.hpp"

namespace mobvi {
namespace {

/// A face's vertices, ascending.
using Face = std::vector<std::size_t>;

/// Joins the face's first vertex to a triangulation of each of its facets that lacks that vertex.
std::vector<Face> triangulate(const Face& face, const std::vector<Face>& polytope_facets) {
  throw_if_stopped();
  if (face.size() <= 2) return {face};
  std::set<Face> subfaces;
  for (const Face& facet : polytope_facets) {
    Face common;
    std::ranges::set_intersection(face, facet, std::back_inserter(common));
    if (!common.empty() && common != face) subfaces.insert(std::move(common));
  }
  std::vector<Face> simplices;
  for (const Face& subface : subfaces) {
    const auto is_larger = [&](const Face& other) {
      return other.size() > subface.size() && std::ranges::includes(other, subface);
    };
    if (subface.front() == face.front() || std::ranges::any_of(subfaces, is_larger)) continue;
    for (Face& simplex : triangulate(subface, polytope_facets)) {
      simplex.push_back(face.front());
      simplices.push_back(std::move(simplex));
    }
  }
  return simplices;
}

Triangulation far_side(DoubleDescription polytope) {
  Triangulation result{std::move(polytope.vertices), {}};
  // Sorting puts 0 first if it is a vertex. It is then a corner of every simplex, and can be left out.
  std::ranges::sort(result.points);
  const std::vector<Fractions> points(result.points.begin(), result.points.end());
  std::vector<Face> facets;
  for (const Constraint& c : polytope.constraints) {
    throw_if_stopped();
    Face& facet = facets.emplace_back();
    for (std::size_t v = 0; v < result.points.size(); ++v) {
      if (points[v].side(c.normal, c.bound) == 0) facet.push_back(v);
    }
  }
  Face all(result.points.size());
  std::iota(all.begin(), all.end(), 0);
  result.simplices = triangulate(all, facets);
  if (all.size() > 1 && result.points[0] == Point(result.points[0].size())) {
    for (Face& simplex : result.simplices) std::erase(simplex, 0);
  }
  return result;
}

}  // namespace

Triangulation triangulate_far_side(const Polyhedron& piece) {
  return far_side(describe_closed(piece.dimension(), Generators{piece.corners(), {}, {}}));
}

Triangulation triangulate_far_side(const Set& set) {
  if (set.vertices().size() == 1) return {set.vertices(), {{0}}};
  if (set.dimension() > 2) {
    Generators hull{set.vertices(), {}, {}};
    hull.points.emplace_back(set.dimension());
    return far_side(describe_closed(set.dimension(), hull));
  }
  Triangulation chain{set.vertices(), {}};
  for (std::size_t i = 1; i < chain.points.size(); ++i) chain.simplices.push_back({i - 1, i});
  return chain;
}

}  // namespace mobvi
