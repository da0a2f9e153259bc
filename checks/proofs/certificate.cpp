#include "mobvi/checks/proofs/certificate.hpp"

namespace mobvi::checks {

Certificate certificate_of(const Game& game, const Result& result) {
  if (!result.discount) throw std::invalid_argument("a result without a discount holds no certificate");
  const StateMask reachable = reachable_states(game);
  Certificate certificate{*result.discount, std::vector<std::optional<Bounds>>(game.state_count())};
  for (const State s : game.states()) {
    if (reachable[index(s)]) certificate.states[index(s)] = result.bounds_at(s);
  }
  return certificate;
}

std::optional<Violation> verify_state(const Game& game, const StateSets& lower, const StateSets& upper,
                                      const Rational& discount, State s) {
  if (auto witness = point_outside(bellman(game, upper, s), upper[index(s)])) {
    return Violation{"certificate/upper", 0, s, *witness, "a point of B(U) is not in U"};
  }
  if (auto witness = point_outside(lower[index(s)], bellman(game, lower, s, discount))) {
    return Violation{"certificate/lower", 0, s, *witness, "a point of L is not in B_γ(L)"};
  }
  return std::nullopt;
}

std::optional<Violation> verify(const Game& game, const Certificate& certificate,
                                const std::function<void(State)>& on_state) {
  const Rational& discount = certificate.discount;
  if (sgn(discount) < 0) {
    return Violation{"certificate/discount", 0, game.initial(), {}, "the discount is negative"};
  }

  const StateMask reachable = reachable_states(game);
  StateSets lower(game.state_count(), Set::origin(game.dimension()));
  StateSets upper = lower;
  for (const State s : game.states()) {
    const std::size_t i = index(s);
    if (!reachable[i]) continue;
    if (i >= certificate.states.size() || !certificate.states[i]) {
      return Violation{"certificate/complete", 0, s, {}, "the state is reachable but has no bounds"};
    }
    lower[i] = certificate.states[i]->lower;
    upper[i] = certificate.states[i]->upper;
    for (const Set& set : {lower[i], upper[i]}) {
      if (set.dimension() != game.dimension() || !set.is_regular()) {
        return Violation{"certificate/shape", 0, s, {}, "a bound is no regular set of the game's dimension"};
      }
    }
  }

  if (discount >= 1) {
    return Violation{"certificate/discount", 0, game.initial(),
                     lower[index(game.initial())].vertices().back(),
                     "the discount is not below 1, so inside an end component L could vouch for itself"};
  }

  for (const State s : game.states()) {
    if (!reachable[index(s)]) continue;
    if (on_state) on_state(s);
    if (auto violation = verify_state(game, lower, upper, discount, s)) return violation;
  }
  return std::nullopt;
}

}  // namespace mobvi::checks
