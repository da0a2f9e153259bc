// Judging any solver's bounds on a small game by methods that neither iterate nor deflate.
// docs/testing.md lists them.
#pragma once

#include <optional>
#include <vector>

#include "mobvi/reference/runs/result.hpp"

namespace mobvi::checks {

/// What strategy enumeration and linear programming prove about a game.
struct KnownValues {
  /// For each state, the exact value of each objective alone.
  std::vector<Point> axes;
  /// What Maximizer achieves from the initial state by choosing among memoryless strategies: a subset of A.
  Set achievable;
  /// The frontiers of the MDPs that a few fixed strategies of Minimizer leave: supersets of A.
  std::vector<Set> mdp_frontiers;
  /// Minimizer has no choice, so the only frontier is A itself.
  bool is_mdp;
};

/// Takes time exponential in the number of states. May throw Stopped.
KnownValues known_values(const Game& game);

/// The first way in which the bounds contradict what is known, or the reported gap contradicts the bounds.
/// The solver need not have converged. May throw Stopped.
std::optional<Violation> consult_oracles(const Game& game, const KnownValues& known, const Result& result);

}  // namespace mobvi::checks
