#include "mobvi/reference/fractions.hpp"

#include "mobvi/reference/stop.hpp"

namespace mobvi {

Fractions::Fractions(const Point& x) {
  throw_if_stopped();
  for (const Rational& c : x) denominator = lcm(denominator, c.get_den());
  numerators.reserve(x.size());
  for (const Rational& c : x) numerators.emplace_back(c.get_num() * (denominator / c.get_den()));
}

Integer Fractions::scaled_dot(const Point& normal) const {
  throw_if_stopped();
  Integer sum;
  for (std::size_t i = 0; i < numerators.size(); ++i) {
    mpz_addmul(sum.get_mpz_t(), normal[i].get_num_mpz_t(), numerators[i].get_mpz_t());
  }
  return sum;
}

int Fractions::side(const Point& normal, const Rational& bound) const {
  return cmp(scaled_dot(normal) * bound.get_den(), bound.get_num() * denominator);
}

}  // namespace mobvi
