// Certificates for runs of the reference.
#pragma once

#include "mobvi/reference/runs/observer.hpp"
#include "mobvi/reference/runs/result.hpp"

namespace mobvi::checks {

/// The reference's own L = B^k({0}) need not satisfy L ⊆ B_γ(L) for any γ < 1. This
/// observer iterates B_γ beside it. Its sets do, and they contain γ^k·L.
class Certifier : public Observer {
 public:
  /// 1 − γ is at most 2^-20 times the smaller of ε and 1/1000; ε = 0 counts as 1/1000.
  Certifier(const Game& game, const Rational& epsilon);
  void observe(const Iteration& iteration) override;

  /// The observed run's result with the discount, the discounted lower bounds and their gap.
  Result certified(const Result& result) const;

 private:
  Rational discount_;
  Bound lower_;
};

}  // namespace mobvi::checks
