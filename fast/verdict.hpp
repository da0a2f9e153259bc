// What points and half-spaces say about thresholds. It builds no polytope, so many objectives are cheap.
#pragma once

#include <optional>
#include <vector>

#include "mobvi/checks/proofs/kernel.hpp"
#include "mobvi/reference/runs/query.hpp"

namespace mobvi::fast {

/// A threshold for each payoff, in its units and by its sense, except for at most one that is to be
/// optimized.
using Thresholds = std::vector<std::optional<Threshold>>;

struct Verdict {
  /// Nothing if that is not decided.
  std::optional<bool> achievable;
  /// A mixture of the points that meets the thresholds, and is as good as any in the free payoff, or very
  /// nearly if a threshold is strict.
  std::optional<Point> attained;
  /// A half-space that holds no point that meets them.
  std::optional<checks::HalfSpace> excluded_by;
  /// If they are achievable, the free payoff's optimum lies between these. Nothing bounds a gain if `outer`
  /// is missing.
  std::optional<Rational> inner;
  std::optional<Rational> outer;
  /// The points that this rests on.
  std::vector<std::size_t> support;
  /// Unless the thresholds are decided and no payoff is free: for each payoff a weight ≥ 0, such that a
  /// better point or a tighter half-space for it would change the verdict.
  Point weight;
};

/// Exact. A linear program finds the mixture, which is then checked. May throw Stopped.
Verdict decide(const std::vector<checks::Sense>& senses, const checks::Conclusion& known,
               const Thresholds& thresholds);

/// Whether the thresholds are decided, and the bounds on the free payoff differ by less than ε times the
/// smaller of them, or than ε if that is below 1.
bool is_settled(const Verdict& verdict, const Rational& epsilon);

}  // namespace mobvi::fast
