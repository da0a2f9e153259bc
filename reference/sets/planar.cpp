#include "mobvi/reference/sets/planar.hpp"

#include <algorithm>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::planar {
namespace {

/// Positive if the step from c to d points counterclockwise of the step from a to b.
int turn(const Point& a, const Point& b, const Point& c, const Point& d) {
  throw_if_stopped();
  return cmp((b[0] - a[0]) * (d[1] - c[1]), (b[1] - a[1]) * (d[0] - c[0]));
}

/// The largest y with (x, y) in the set, for x up to that of the last vertex.
Rational height(const Chain& chain, const Rational& x) {
  throw_if_stopped();
  const auto right = std::ranges::partition_point(chain, [&](const Point& v) { return v[0] < x; });
  const Point& b = *right;
  if (right == chain.begin() || b[0] == x) return b[1];
  const Point& a = *(right - 1);
  return a[1] + (b[1] - a[1]) * (x - a[0]) / (b[0] - a[0]);
}

Point outer_normal(const Point& a, const Point& b) { return {a[1] - b[1], b[0] - a[0]}; }

}  // namespace

Chain hull(std::vector<Point> points) {
  if (!std::ranges::is_sorted(points)) std::ranges::sort(points);
  Chain chain;
  for (Point& p : points) {
    while (!chain.empty() && chain.back()[1] <= p[1]) chain.pop_back();
    while (chain.size() >= 2 && turn(chain[chain.size() - 2], chain.back(), chain.back(), p) >= 0) {
      chain.pop_back();
    }
    chain.push_back(std::move(p));
  }
  return chain;
}

Chain within(const std::vector<Facet>& given) {
  Point corner{1, 1};
  for (const Facet& facet : given) {
    for (const std::size_t i : {0, 1}) {
      if (facet.normal[i] * corner[i] > facet.bound) corner[i] = facet.bound / facet.normal[i];
    }
  }
  if (sgn(corner[0]) == 0 || sgn(corner[1]) == 0) return {corner};
  // Polarity: with each facet written as form·x ≤ 1, the vertices are the facets of the forms' hull.
  std::vector<Point> forms{{1, 0}, {0, 1}};
  for (const Facet& facet : given) {
    if (sgn(facet.bound) > 0) forms.push_back(times(1 / facet.bound, facet.normal));
  }
  std::vector<Point> points;
  for (const Facet& dual : facets(hull(std::move(forms))))
    points.push_back(times(1 / dual.bound, dual.normal));
  return hull(std::move(points));
}

Chain sum(const Chain& a, const Chain& b) {
  // The edges of the sum are those of both operands, from the flattest to the steepest.
  Chain chain{plus(a[0], b[0])};
  std::size_t i = 0;
  std::size_t j = 0;
  while (i + 1 < a.size() || j + 1 < b.size()) {
    int order = i + 1 == a.size() ? 1 : -1;
    if (i + 1 < a.size() && j + 1 < b.size()) order = turn(a[i], a[i + 1], b[j], b[j + 1]);
    if (order <= 0) ++i;
    if (order >= 0) ++j;
    chain.push_back(plus(a[i], b[j]));
  }
  return chain;
}

Chain intersection(const Chain& a, const Chain& b) {
  // Between neighbouring abscissas both frontiers are straight, so they cross at most once.
  std::vector<Rational> abscissas;
  const Rational& end = std::min(a.back()[0], b.back()[0]);
  for (const Chain* chain : {&a, &b}) {
    for (const Point& v : *chain) {
      if (v[0] <= end) abscissas.push_back(v[0]);
    }
  }
  std::ranges::sort(abscissas);
  std::vector<Point> points;
  Rational last_lead;
  for (std::size_t i = 0; i < abscissas.size(); ++i) {
    const Rational& x = abscissas[i];
    const Rational on_a = height(a, x);
    const Rational on_b = height(b, x);
    const Rational lead = on_a - on_b;
    if (sgn(lead) * sgn(last_lead) < 0) {
      const Rational crossing = x - (x - abscissas[i - 1]) * lead / (lead - last_lead);
      points.push_back({crossing, height(a, crossing)});
    }
    points.push_back({x, std::min(on_a, on_b)});
    last_lead = lead;
  }
  return hull(std::move(points));
}

std::vector<Facet> facets(const Chain& chain) {
  std::vector<Facet> all{{{0, 1}, chain.front()[1]}, {{1, 0}, chain.back()[0]}};
  for (std::size_t i = 1; i < chain.size(); ++i) {
    throw_if_stopped();
    const Point normal = primitive(outer_normal(chain[i - 1], chain[i]));
    all.push_back({normal, dot(normal, chain[i])});
  }
  return all;
}

bool contains(const Chain& chain, const Point& x) {
  return x[0] <= chain.back()[0] && x[1] <= height(chain, x[0]);
}

Rational along(const Chain& chain, const Point& direction) {
  if (sgn(direction[0]) == 0) return chain.front()[1] / direction[1];
  if (sgn(direction[1]) == 0) return chain.back()[0] / direction[0];
  const auto below_ray = std::ranges::partition_point(
      chain, [&](const Point& v) { return v[1] * direction[0] > v[0] * direction[1]; });
  if (below_ray == chain.begin()) return chain.front()[1] / direction[1];
  if (below_ray == chain.end()) return chain.back()[0] / direction[0];
  const Point normal = outer_normal(*(below_ray - 1), *below_ray);
  return dot(normal, *below_ray) / dot(normal, direction);
}

}  // namespace mobvi::planar
