// Checking a certificate with one exact step of the Bellman operator.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "mobvi/reference/bellman.hpp"
#include "mobvi/reference/runs/result.hpp"

namespace mobvi::checks {

struct Certificate {
  /// γ.
  Rational discount;
  /// Indexed by index(s). A state that the initial state cannot reach needs no entry.
  std::vector<std::optional<Bounds>> states;
};

/// The certificate in a result that has a discount. Throws std::invalid_argument for any other.
Certificate certificate_of(const Game& game, const Result& result);

/// Checks 0 ≤ γ < 1, B(U) ⊆ U and L ⊆ B_γ(L) at every reachable state, and returns the first failure.
/// No failure proves L(s) ⊆ A(s) ⊆ U(s) at those states. `on_state` hears of each before its turn.
/// May throw Stopped.
std::optional<Violation> verify(const Game& game, const Certificate& certificate,
                                const std::function<void(State)>& on_state = nullptr);

/// The two inclusions at one state.
std::optional<Violation> verify_state(const Game& game, const StateSets& lower, const StateSets& upper,
                                      const Rational& discount, State s);

}  // namespace mobvi::checks
