#include "mobvi/checks/claims/claim.hpp"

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

bool is_short(const Rational& x) { return abs(x.get_num()) <= 1'000'000 && x.get_den() <= 1'000'000; }

Rational rounded_down(const Rational& x, const Integer& scale) {
  return ratio(x.get_num() * scale / x.get_den(), scale);
}

/// Iterates have hundreds of digits. A point below an achievable one is achievable too, so this rounds down
/// to the fewest decimals that keep the point on the wrong side.
Point shortened_point(const Excess& found, const Set& outer, const Rational& tolerance) {
  if (std::ranges::all_of(found.point, is_short)) return found.point;
  Integer scale = 100;
  for (int digits = 2; digits < 30; ++digits, scale *= 10) {
    Point x = found.point;
    for (Rational& coordinate : x) coordinate = rounded_down(coordinate, scale);
    const Point low = lowered(x, tolerance);
    if (found.half_space ? dot(found.half_space->normal, low) > found.half_space->bound
                         : !outer.contains(low))
      return x;
  }
  return found.point;
}

/// A half-space with short numbers that also contains `outer` and excludes `x`.
Facet shortened_facet(const Facet& facet, const Set& outer, const Point& x) {
  if (is_short(facet.bound) && std::ranges::all_of(facet.normal, is_short)) return facet;
  const Rational largest = std::ranges::max(facet.normal);
  Integer scale = 100;
  for (int digits = 2; digits < 30; ++digits, scale *= 10) {
    Facet rounded{facet.normal, 0};
    for (Rational& entry : rounded.normal) entry = rounded_down(entry / largest, scale);
    rounded.normal = primitive(rounded.normal);
    for (const Point& vertex : outer.vertices())
      rounded.bound = std::max(rounded.bound, dot(rounded.normal, vertex));
    if (!is_short(rounded.bound)) rounded.bound = rounded_down(rounded.bound, scale) + ratio(1, scale);
    if (dot(rounded.normal, x) > rounded.bound) return rounded;
  }
  return facet;
}

}  // namespace

std::string to_string(Verdict verdict) {
  return verdict == Verdict::confirmed ? "confirmed" : verdict == Verdict::refuted ? "refuted" : "undecided";
}

std::string describe(const Refutation& refutation, const Game& game) {
  if (!refutation.reason.empty()) return refutation.reason;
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
  const auto refuted = [&](Fault fault, Excess found, const Set& outer) {
    if (fault == Fault::missed) found.point = shortened_point(found, outer, tolerance);
    if (found.half_space)
      found.half_space = shortened_facet(*found.half_space, outer, lowered(found.point, tolerance));
    return Comparison{Verdict::refuted,
                      Refutation{fault, claim.state, claim.iteration, found.point, found.half_space}};
  };
  if (const auto found = claim.lower ? excess(*claim.lower, bounds.upper, tolerance) : std::nullopt) {
    return refuted(Fault::not_achievable, *found, bounds.upper);
  }
  if (const auto found = claim.upper ? excess(bounds.lower, *claim.upper, tolerance) : std::nullopt) {
    return refuted(Fault::missed, *found, *claim.upper);
  }
  const bool holds = (!claim.lower || fits(*claim.lower, bounds.lower, tolerance)) &&
                     (!claim.upper || fits(bounds.upper, *claim.upper, tolerance));
  return {holds ? Verdict::confirmed : Verdict::undecided};
}

}  // namespace mobvi::checks
