// What another tool says about the initial state, for objectives of any kind and in their own units.
#pragma once

#include <optional>

#include "mobvi/checks/claims/claim.hpp"
#include "mobvi/checks/proofs/frontier.hpp"

namespace mobvi::checks {

/// An enclosure of a number, in which nothing stands for infinity.
struct ClaimedValue {
  std::optional<Rational> lower;
  std::optional<Rational> upper;
};

/// To a threshold or numerical query.
struct ClaimedAnswer {
  /// Whether the thresholds can be met.
  bool achievable = true;
  std::optional<ClaimedValue> value = std::nullopt;
  /// Whether it is claimed that so much can be achieved, and that no more can.
  bool is_inner = true;
  bool is_outer = true;
};

/// A claimed frontier is both bounds. Their facets are not looked at, and vertices may be redundant.
struct Statement {
  std::optional<Frontier> inner = std::nullopt;
  /// Its minimized coordinates may be negative.
  std::optional<Frontier> outer = std::nullopt;
  std::optional<ClaimedAnswer> answer = std::nullopt;
  /// What printing may have done to the numbers, as a tolerance.
  Rational rounding = 0;
};

/// The tolerance is absolute up to 1, and relative above.
Rational allowance(const Rational& x, const Rational& tolerance);

/// What sound `bounds` at `state` prove about the statement's bounds. The inner one holds if each vertex is
/// achievable once it is made worse by the allowance, and the outer one if it contains all that is achievable
/// once its vertices are made better by that. May throw Stopped.
Comparison compare(const Statement& statement, const FrontierBounds& bounds, State state,
                   const Rational& tolerance);

}  // namespace mobvi::checks
