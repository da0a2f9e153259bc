#include "mobvi/reference/sets/fractions.hpp"

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi {

Integer common_denominator(const Point& x, Integer denominator) {
  for (const Rational& coordinate : x) denominator = lcm(denominator, coordinate.get_den());
  return denominator;
}

Integer scaled(const Rational& x, const Integer& denominator) {
  return x.get_num() * (denominator / x.get_den());
}

Fractions::Fractions(const Point& x) : denominator(common_denominator(x)) {
  throw_if_stopped();
  numerators.reserve(x.size());
  for (const Rational& c : x) numerators.push_back(scaled(c, denominator));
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
