// What another tool says about achievable sets, and what our bounds prove about that.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "mobvi/reference/runs/result.hpp"

namespace mobvi::checks {

/// lower ⊆ A(state) ⊆ upper, or one half of it. A claimed frontier is both.
struct ClaimedBounds {
  State state;
  /// Regular.
  std::optional<Set> lower;
  std::optional<Set> upper;
  /// Set if the bounds are an iterate in a trace.
  std::optional<std::uint64_t> iteration = std::nullopt;
};

/// In the order in which a fault counts as the first.
using Claim = std::vector<ClaimedBounds>;

enum class Verdict { confirmed, refuted, undecided };

/// "confirmed", "refuted" or "undecided".
std::string to_string(Verdict verdict);

enum class Fault {
  /// The point is claimed, and the half-space contains every achievable point.
  not_achievable,
  /// The point is achievable, and the half-space contains the claimed upper bound.
  missed
};

/// The point stays outside the half-space when the tolerance is taken off each coordinate, down to 0.
struct Refutation {
  Fault fault;
  State state;
  std::optional<std::uint64_t> iteration;
  Point point;
  /// Nothing if the point is missed by an upper bound that is not regular. The normal is not positive in a
  /// minimized objective.
  std::optional<Facet> half_space;
  /// For the answer to a query, what is wrong with it. The point is then empty if it would be infinite.
  std::string reason = {};
};

/// One sentence with all parts of the refutation.
std::string describe(const Refutation& refutation, const Game& game);

struct Comparison {
  Verdict verdict;
  std::optional<Refutation> refutation = std::nullopt;
};

/// What regular, sound `bounds` at the claim's state prove. With x⁻ for x less the tolerance in each
/// coordinate, down to 0, a claim holds if x⁻ is achievable for each x of its lower bound, and x⁻ is in its
/// upper bound for each achievable x. May throw Stopped.
Comparison compare(const ClaimedBounds& claim, const Bounds& bounds, const Rational& tolerance);

}  // namespace mobvi::checks
