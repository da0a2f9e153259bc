#include "mobvi/checks/certifier.hpp"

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

Certificate Certifier::certificate(const Result& result) const {
  Result discounted = result;
  discounted.discount = discount_;
  discounted.bounds_at = [&](State s) { return Bounds{lower_(s), result.bounds_at(s).upper}; };
  return certificate_of(lower_.game(), discounted);
}

}  // namespace mobvi::checks
