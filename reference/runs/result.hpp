// What a solver is asked and what it answers. Both engines use these types.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>

#include "mobvi/reference/game.hpp"
#include "mobvi/reference/runs/stop.hpp"
#include "mobvi/reference/sets/set.hpp"

namespace mobvi {

/// L(s) and U(s).
struct Bounds {
  Set lower;
  Set upper;
};

/// When to stop. A solver also stops on request_stop().
struct Goal {
  /// Stop once the gap at the initial state is below this; with 0, once the bounds there are equal.
  Rational epsilon{1, 1000};
  std::optional<std::uint64_t> max_iterations = std::nullopt;
  std::optional<Seconds> time_limit = std::nullopt;
  /// If set, the solver also stops, as converged, once this accepts the initial state's bounds.
  std::function<bool(const Bounds&)> suffices = nullptr;
};

enum class Status { converged, iteration_limit, time_limit, interrupted, violation };

/// "converged", "iteration-limit", "time-limit", "interrupted" or "violation".
std::string to_string(Status status);
Status to_status(StopReason reason);

/// A failed check.
struct Violation {
  /// Such as "soundness/lower-in-upper"; docs/checks.md lists them.
  std::string invariant;
  std::uint64_t iteration = 0;
  State state{};
  /// A point, or for a check of regions a direction.
  Point witness;
  /// One clause that says what is wrong with the witness.
  std::string detail;
};

/// One sentence with all parts of the violation.
std::string describe(const Violation& violation, const Game& game);

/// An observer throws this to end a run with the status `violation`.
struct ViolationError : std::runtime_error {
  explicit ViolationError(Violation found)
      : std::runtime_error(found.invariant), violation(std::move(found)) {}
  Violation violation;
};

struct Result {
  Status status;
  /// How many iterations were completed, and passed by every observer.
  std::uint64_t iterations;
  /// A proven upper bound on the gap between `bounds`.
  Rational gap;
  /// At the initial state.
  Bounds bounds;
  /// The bounds at any state. The function owns the data that it needs.
  std::function<Bounds(State)> bounds_at;
  /// If set, L ⊆ B_γ(L) holds for this γ < 1, so the bounds form a certificate.
  std::optional<Rational> discount = std::nullopt;
  std::optional<Violation> violation = std::nullopt;
};

}  // namespace mobvi
