#include "mobvi/checks/claims/statement.hpp"

#include <algorithm>

namespace mobvi::checks {
namespace {

/// Coordinates in which more is always better and nothing is negative, so that a frontier is a regular set.
/// A minimized x becomes far − x, and infinity becomes `far`, which lies beyond every vertex.
class Mirror {
 public:
  Mirror(const Statement& statement, const FrontierBounds& bounds, const Rational& tolerance)
      : senses_(bounds.senses), tolerance_(tolerance) {
    Rational largest = 1;
    for (const Frontier* frontier :
         {statement.inner ? &*statement.inner : nullptr, statement.outer ? &*statement.outer : nullptr,
          &bounds.lower, &bounds.upper}) {
      if (frontier == nullptr) continue;
      for (const Point& vertex : frontier->vertices) largest = std::max(largest, std::ranges::max(vertex));
    }
    // A whole number keeps short decimals short.
    far_ = Integer(largest * (1 + 2 * tolerance)) + 2;
  }

  Point reflected(Point x) const {
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (senses_[i] == Sense::min) x[i] = far_ - x[i];
    }
    return x;
  }

  Facet reflected(Facet facet) const {
    for (std::size_t i = 0; i < senses_.size(); ++i) {
      if (senses_[i] == Sense::max) continue;
      facet.bound -= facet.normal[i] * far_;
      facet.normal[i] = -facet.normal[i];
    }
    return facet;
  }

  /// Made better (1) or worse (−1) by what the allowance has beyond the tolerance, or left alone (0).
  Point image(const Point& vertex, const Frontier& frontier, int direction) const {
    Point y = reflected(vertex);
    for (std::size_t i = 0; i < y.size(); ++i)
      y[i] = std::max<Rational>(y[i] + direction * (allowance(vertex[i], tolerance_) - tolerance_), 0);
    for (const std::size_t i : frontier.unbounded) y[i] = far_;
    return y;
  }

  /// The origin stands for the empty set: with a minimized objective, it is far worse than any vertex.
  Set image(const Frontier& frontier, int direction) const {
    std::vector<Point> points;
    points.reserve(frontier.vertices.size());
    for (const Point& vertex : frontier.vertices) points.push_back(image(vertex, frontier, direction));
    return points.empty() ? Set::origin(senses_.size()) : Set::below(std::move(points));
  }

 private:
  std::vector<Sense> senses_;
  Rational tolerance_;
  Rational far_;
};

}  // namespace

Rational allowance(const Rational& x, const Rational& tolerance) {
  return tolerance * std::max<Rational>(x, 1);
}

Comparison compare(const Statement& statement, const FrontierBounds& bounds, State state,
                   const Rational& tolerance) {
  const Mirror mirror(statement, bounds, tolerance);
  ClaimedBounds claimed{state, std::nullopt, std::nullopt};
  if (statement.inner) claimed.lower = mirror.image(*statement.inner, -1);
  if (statement.outer) claimed.upper = mirror.image(*statement.outer, 1);
  Comparison comparison =
      compare(claimed, {mirror.image(bounds.lower, 0), mirror.image(bounds.upper, 0)}, tolerance);
  if (!comparison.refutation) return comparison;

  Refutation& refutation = *comparison.refutation;
  if (refutation.half_space) refutation.half_space = mirror.reflected(*refutation.half_space);
  const Point found = refutation.point;
  refutation.point = mirror.reflected(found);
  if (refutation.fault == Fault::not_achievable && statement.inner->unbounded.empty()) {
    for (const Point& vertex : statement.inner->vertices) {
      if (mirror.image(vertex, *statement.inner, -1) == found) refutation.point = vertex;
    }
  }
  return comparison;
}

}  // namespace mobvi::checks
