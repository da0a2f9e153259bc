#include "mobvi/reference/sets/vertex_sums.hpp"

#include <algorithm>
#include <numeric>

#include "mobvi/reference/runs/stop.hpp"
#include "mobvi/reference/sets/fractions.hpp"

// If v + w is a vertex of x + y, then along some normal v alone is furthest in x, and w in y. That normal is
// a non-negative combination of the normals of y's facets at w. So v + w is no vertex if another vertex of x
// is at least as far as v along each of those.

namespace mobvi {
namespace {

/// For each point, how many reach less far along the facet's normal.
std::vector<std::size_t> ranks_along(const Facet& facet, const std::vector<Fractions>& points) {
  std::vector<Integer> reach;
  reach.reserve(points.size());
  for (const Fractions& x : points) reach.push_back(x.scaled_dot(facet.normal));
  Integer left;
  Integer right;
  const auto is_behind = [&](std::size_t a, std::size_t b) {
    throw_if_stopped();
    left = reach[a] * points[b].denominator;
    right = reach[b] * points[a].denominator;
    return left < right;
  };
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, is_behind);
  std::vector<std::size_t> ranks(points.size());
  for (std::size_t i = 1; i < order.size(); ++i) {
    ranks[order[i]] = is_behind(order[i - 1], order[i]) ? i : ranks[order[i - 1]];
  }
  return ranks;
}

}  // namespace

std::vector<Point> vertex_sums(const Set& x, const Set& y) {
  const std::vector<Fractions> xs(x.vertices().begin(), x.vertices().end());
  const std::vector<Fractions> ys(y.vertices().begin(), y.vertices().end());
  const std::vector<Facet>& facets = y.facets();
  std::vector<std::vector<std::size_t>> ranks;
  ranks.reserve(facets.size());
  for (const Facet& facet : facets) ranks.push_back(ranks_along(facet, xs));

  std::vector<Point> sums;
  for (std::size_t w = 0; w < ys.size(); ++w) {
    std::vector<std::size_t> at_w;
    for (std::size_t f = 0; f < facets.size(); ++f) {
      if (ys[w].side(facets[f].normal, facets[f].bound) == 0) at_w.push_back(f);
    }
    const auto is_outdone = [&](std::size_t v) {
      throw_if_stopped();
      for (std::size_t other = 0; other < xs.size(); ++other) {
        const auto is_as_far = [&](std::size_t f) { return ranks[f][other] >= ranks[f][v]; };
        if (other != v && std::ranges::all_of(at_w, is_as_far)) return true;
      }
      return false;
    };
    for (std::size_t v = 0; v < xs.size(); ++v) {
      if (!is_outdone(v)) sums.push_back(plus(x.vertices()[v], y.vertices()[w]));
    }
  }
  return sums;
}

}  // namespace mobvi
