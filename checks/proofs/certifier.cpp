#include "mobvi/checks/proofs/certifier.hpp"

#include "mobvi/reference/sets/gap.hpp"

namespace mobvi::checks {
namespace {

Rational discount_for(const Rational& epsilon) {
  Rational loss(1, 1024);
  while (sgn(epsilon) > 0 && loss > epsilon) loss /= 2;
  return 1 - loss / (1 << 20);
}

}  // namespace

Certifier::Certifier(const Game& game, const Rational& epsilon)
    : discount_(discount_for(epsilon)),
      lower_(game, StateSets(game.state_count(), Set::origin(game.dimension())), discount_) {}

void Certifier::observe(const Iteration& /*iteration*/) { lower_.assign(bellman(lower_)); }

Result Certifier::certified(const Result& result) const {
  Result discounted = result;
  discounted.discount = discount_;
  discounted.bounds_at = [lower = lower_.sets(), undiscounted = result.bounds_at](State s) {
    return Bounds{lower.at(index(s)), undiscounted(s).upper};
  };
  discounted.bounds = discounted.bounds_at(lower_.game().initial());
  discounted.gap = gap(discounted.bounds.lower, discounted.bounds.upper).at_most;
  return discounted;
}

}  // namespace mobvi::checks
