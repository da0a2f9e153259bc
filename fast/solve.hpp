// The rounded engine for large games.
#pragma once

#include <cstdint>
#include <functional>

#include "mobvi/reference/result.hpp"

namespace mobvi::fast {

struct Options {
  /// 0 means one per core. The result does not depend on it.
  unsigned threads = 0;
  /// Called on the caller's thread after each iteration, with the result so far. Its `bounds_at` is valid
  /// during the call only. It may throw ViolationError or Stopped to end the run.
  std::function<void(const Result&)> on_iteration = nullptr;
};

/// Sound bounds at every state. The result has a discount, however the run ends, so it is a certificate.
/// Throws std::invalid_argument for a game with no objective or a negative ε.
Result solve(const Game& game, const Goal& goal = {}, const Options& options = {});

}  // namespace mobvi::fast
