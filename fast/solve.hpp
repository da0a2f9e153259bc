// The rounded engine for large games.
#pragma once

#include <cstdint>
#include <functional>

#include "mobvi/reference/runs/result.hpp"

namespace mobvi::fast {

constexpr std::size_t most_objectives = 16;

/// The bounds are rounded, so they seldom become equal. With ε = 0 a run therefore ends, with the status
/// iteration_limit, once the tolerance is below 2 to the minus this.
constexpr int finest_without_epsilon = 64;

struct Options {
  /// 0 means one per core. The result does not depend on it.
  unsigned threads = 0;
  /// Called on the caller's thread after each iteration, with the result so far. Its `bounds_at` is valid
  /// during the call only. It may throw ViolationError or Stopped to end the run.
  std::function<void(const Result&)> on_iteration = nullptr;
};

/// Sound bounds at every state. The result has a discount, however the run ends, so it is a certificate.
/// An iteration is a round of updates at one tolerance, and a stop keeps the gains of the unfinished round
/// in `bounds_at`; `bounds` and `gap` show them too, unless that takes too long.
/// Throws std::invalid_argument for a game with no objective or too many, or a negative ε.
Result solve(const Game& game, const Goal& goal = {}, const Options& options = {});

}  // namespace mobvi::fast
