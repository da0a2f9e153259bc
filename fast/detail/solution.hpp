// The engine's sets, read as bounds on the states of the original game.
#pragma once

#include "mobvi/fast/detail/engine.hpp"
#include "mobvi/reference/runs/result.hpp"

namespace mobvi::fast::detail {

/// A certificate at all times: {0} and the unit box at first, and then whatever the engine has reached.
class Solution {
 public:
  explicit Solution(std::size_t dimension) : dimension_(dimension) {}

  /// Both may throw Stopped. The grid is widened first if the tolerance needs it.
  void start(const Game& game);
  void refine(const Tolerance& tolerance, std::size_t effort, Workers& workers);

  Bounds bounds(State s) const;
  /// γ.
  Rational discount() const { return 1 - step_loss(); }

 private:
  /// 1 − γ. It is so small that the arena's discount pays for all forced moves and self-loops as well.
  Rational step_loss() const;

  std::size_t dimension_;
  std::unique_ptr<const Plan> plan_;
  std::unique_ptr<Engine> engine_;
  /// What slow loops asked for. They get it only if the run stalls, which a growing effort shows.
  int missing_bits_ = 0;
  std::size_t last_effort_ = 1;
};

/// The least k ≥ 0 with 2^-k ≤ x, for positive x.
int halvings_to(const Rational& x);

}  // namespace mobvi::fast::detail
