#include "mobvi/reference/sets/rational.hpp"

namespace mobvi {

Rational ratio(const Integer& numerator, const Integer& denominator) {
  Rational result(numerator, denominator);
  result.canonicalize();
  return result;
}

Rational dot(const Point& x, const Point& y) {
  Rational sum;
  Rational term;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (sgn(x[i]) == 0 || sgn(y[i]) == 0) continue;
    term = x[i] * y[i];
    sum += term;
  }
  return sum;
}

Point plus(const Point& x, const Point& y) {
  Point sum(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) sum[i] = x[i] + y[i];
  return sum;
}

Point times(const Rational& factor, const Point& x) {
  Point product(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) product[i] = factor * x[i];
  return product;
}

Point unit_vector(std::size_t dimension, std::size_t axis) {
  Point unit(dimension);
  unit.at(axis) = 1;
  return unit;
}

bool dominated(const Point& x, const Point& y) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (x[i] > y[i]) return false;
  }
  return true;
}

Point primitive(const Point& x) {
  Integer numerators = 0;
  Integer denominators = 1;
  for (const Rational& coordinate : x) {
    numerators = gcd(numerators, coordinate.get_num());
    denominators = lcm(denominators, coordinate.get_den());
  }
  if (numerators == 0) return x;
  Point result(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    result[i].get_num() = (x[i].get_num() / numerators) * (denominators / x[i].get_den());
  }
  return result;
}

std::string to_string(const Rational& x) { return x.get_str(); }

std::string to_string(const Point& x) {
  std::string text = "(";
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (i > 0) text += ", ";
    text += to_string(x[i]);
  }
  return text + ")";
}

}  // namespace mobvi
