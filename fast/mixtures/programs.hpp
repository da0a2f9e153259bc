// What mixtures of points and of cuts can do. Larger is better in every coordinate, and weights are not
// negative. Rows of numbers lie one after the other in one array.
#pragma once

#include <optional>

#include "mobvi/fast/mixtures/simplex.hpp"

namespace mobvi::fast::detail {

template <typename Real>
using Mixture = std::vector<typename Simplex<Real>::Entry>;

template <typename Real>
Real inner(std::span<const Real> x, std::span<const Real> y) {
  Real sum = 0;
  for (std::size_t i = 0; i < x.size(); ++i) sum += x[i] * y[i];
  return sum;
}

/// The number of the first point that is best for the weight. There must be one.
template <typename Real>
std::size_t best_row(std::span<const Real> points, std::span<const Real> weight);

/// Rounds a mixture to a distribution that sums to exactly 1, in multiples of about the slack.
void make_distribution(Mixture<double>& mixture, double slack);

/// The least bound on a weight that a combination of cuts gives.
template <typename Real>
struct Combination {
  Real bound;
  Mixture<Real> cuts;
  /// A point that obeys all cuts and attains the bound.
  std::vector<Real> point;
};

/// A row of `cuts` is a weight followed by its bound. The combination's weight equals the given one, except
/// that it may be more in the coordinates where `leeway` is 1, and less where it is −1. Nothing if there is
/// no such combination, or no least bound.
template <typename Real>
std::optional<Combination<Real>> combine(std::span<const Real> cuts, std::span<const Real> weight,
                                         std::span<const int> leeway);

/// How far a mixture of points reaches from a goal along a direction.
template <typename Real>
struct Reach {
  /// The largest t such that the mixture is at least goal + t·direction.
  Real distance;
  Mixture<Real> points;
  /// A weight for which no point is better than that, with normal·direction = 1.
  std::vector<Real> normal;
};

/// Nothing if no t will do. The direction is not negative, and not 0.
template <typename Real>
std::optional<Reach<Real>> reach(std::span<const Real> points, std::span<const Real> goal,
                                 std::span<const Real> direction);

/// The best point for a weight in the intersection of several sets, each below the hull of its points.
template <typename Real>
struct Meeting {
  /// For each set, a mixture that is at least that point, with as much to spare as there is.
  std::vector<Mixture<Real>> covers;
  /// For each set, its part of the weight. The point is the best in each set for that set's part.
  std::vector<std::vector<Real>> parts;
};

/// No set may be empty. The point may miss a set by the tolerance.
template <typename Real>
Meeting<Real> meet(const std::vector<std::vector<Real>>& sets, std::span<const Real> weight,
                   const Real& tolerance);

}  // namespace mobvi::fast::detail
