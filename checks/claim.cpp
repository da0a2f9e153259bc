#include "mobvi/checks/claim.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace mobvi::checks {
namespace {

Point lowered(Point x, const Rational& tolerance) {
  for (Rational& coordinate : x) coordinate = std::max<Rational>(coordinate - tolerance, 0);
  return x;
}

struct Excess {
  Point point;
  std::optional<Facet> half_space;
};

/// The vertex of `inner` that lies furthest outside `outer` once it is lowered, if any does. The vertices
/// decide for the whole set, because lowering is convex and `outer` is convex and downward closed.
std::optional<Excess> worst_vertex(const Set& inner, const Set& outer, const Rational& tolerance) {
  std::optional<Excess> worst;
  Rational largest = 0;
  for (const Point& vertex : inner.vertices()) {
    throw_if_stopped();
    const Point x = lowered(vertex, tolerance);
    if (outer.contains(x)) continue;
    for (const Facet& facet : outer.facets()) {
      const Rational weight = std::accumulate(facet.normal.begin(), facet.normal.end(), Rational(0));
      const Rational distance = (dot(facet.normal, x) - facet.bound) / weight;
      if (distance <= largest) continue;
      largest = distance;
      worst = {vertex, facet};
    }
  }
  return worst;
}

/// A point outside `outer` in the hull of the lowered vertices of `inner`, which covers the lowered set.
std::optional<Point> lowered_outside(const Set& inner, const Set& outer, const Rational& tolerance) {
  std::vector<Point> vertices;
  for (const Point& vertex : inner.vertices()) vertices.push_back(lowered(vertex, tolerance));
  return point_outside(Set::below(std::move(vertices)), outer);
}

bool fits(const Set& inner, const Set& outer, const Rational& tolerance) {
  if (!outer.is_regular()) return !lowered_outside(inner, outer, tolerance);
  return std::ranges::all_of(inner.vertices(),
                             [&](const Point& x) { return outer.contains(lowered(x, tolerance)); });
}

std::optional<Excess> excess(const Set& inner, const Set& outer, const Rational& tolerance) {
  if (outer.is_regular()) return worst_vertex(inner, outer, tolerance);
  for (const Point& vertex : inner.vertices()) {
    if (!outer.contains(lowered(vertex, tolerance))) return Excess{vertex, std::nullopt};
  }
  std::optional<Point> x = lowered_outside(inner, outer, tolerance);
  if (!x) return std::nullopt;
  for (Rational& coordinate : *x) {
    if (sgn(coordinate) > 0) coordinate += tolerance;
  }
  if (!inner.contains(*x)) return std::nullopt;
  return Excess{*x, std::nullopt};
}

}  // namespace

std::string to_string(Verdict verdict) {
  return verdict == Verdict::confirmed ? "confirmed" : verdict == Verdict::refuted ? "refuted" : "undecided";
}

std::string describe(const Refutation& refutation, const Game& game) {
  std::string text = refutation.iteration ? fmt::format("at iteration {} and", *refutation.iteration) : "at";
  text += fmt::format(" state '{}', ", game.name(refutation.state));
  const bool missed = refutation.fault == Fault::missed;
  text += missed ? fmt::format("the claim misses the achievable point {}", mobvi::to_string(refutation.point))
                 : fmt::format("the claimed point {} is not achievable", mobvi::to_string(refutation.point));
  if (!refutation.half_space) return text;
  return fmt::format("{}: every {} x has {}·x ≤ {}", text, missed ? "claimed" : "achievable",
                     mobvi::to_string(refutation.half_space->normal),
                     mobvi::to_string(refutation.half_space->bound));
}

Comparison compare(const ClaimedBounds& claim, const Bounds& bounds, const Rational& tolerance) {
  const auto refuted = [&](Fault fault, const Excess& found) {
    return Comparison{Verdict::refuted,
                      Refutation{fault, claim.state, claim.iteration, found.point, found.half_space}};
  };
  if (claim.lower) {
    if (const auto found = excess(*claim.lower, bounds.upper, tolerance))
      return refuted(Fault::not_achievable, *found);
  }
  if (claim.upper) {
    if (const auto found = excess(bounds.lower, *claim.upper, tolerance))
      return refuted(Fault::missed, *found);
  }
  const bool holds = (!claim.lower || fits(*claim.lower, bounds.lower, tolerance)) &&
                     (!claim.upper || fits(bounds.upper, *claim.upper, tolerance));
  return {holds ? Verdict::confirmed : Verdict::undecided};
}

}  // namespace mobvi::checks
