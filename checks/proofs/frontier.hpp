// Bounds on a frontier whose objectives may be minimized, and need not be probabilities.
#pragma once

#include <optional>
#include <vector>

#include "mobvi/checks/proofs/kernel.hpp"
#include "mobvi/reference/runs/result.hpp"

namespace mobvi::checks {

/// Everything that is no better than a mixture of the vertices. With no vertex it is empty.
struct Frontier {
  /// Sorted, and none is redundant.
  std::vector<Point> vertices;
  /// They describe the same set, as far as no coordinate is negative.
  std::vector<HalfSpace> facets;
  /// The maximized objectives in which nothing bounds the set. Their coordinates of the vertices stand for
  /// infinity.
  std::vector<std::size_t> unbounded = {};
};

struct FrontierBounds {
  std::vector<Sense> senses;
  /// The inner bound, which is achievable.
  Frontier lower;
  /// The outer bound.
  Frontier upper;
};

/// The least such set that holds the points. These three may throw Stopped, and use PPL.
Frontier frontier_of(const std::vector<Sense>& senses, const std::vector<Point>& points);
/// All that is no better than some non-negative point in the half-spaces.
Frontier frontier_within(const std::vector<Sense>& senses, const std::vector<HalfSpace>& half_spaces);
/// The same bounds, for maximized probabilities.
FrontierBounds frontier_bounds(const Bounds& bounds);

/// For each objective, 1 or its largest value among the vertices, whichever is larger.
Point scales(const Frontier& lower, std::size_t dimension);

/// The least η such that each point of the outer bound, made worse by η·scale in every coordinate, lies in
/// the inner one. Nothing if there is no such η.
std::optional<Rational> additive_gap(const FrontierBounds& bounds);

}  // namespace mobvi::checks
