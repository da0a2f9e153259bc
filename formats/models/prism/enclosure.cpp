#include "mobvi/formats/models/prism/enclosure.hpp"

#include <fmt/core.h>
#include <mpfr.h>

#include <algorithm>
#include <optional>
#include <vector>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats::prism {
namespace {

constexpr mpfr_prec_t precision = 256;

/// GMP aborts on a number some forty times as long, whatever memory there is.
constexpr std::size_t most_digits = 1'000'000'000;

[[noreturn]] void too_long(std::size_t max_digits) {
  if (max_digits >= most_digits) {
    throw ArithmeticError(
        fmt::format("this number has more than {} digits, which no --max-digits allows", most_digits));
  }
  throw ArithmeticError(
      fmt::format("this number has more than {} digits; --max-digits sets this limit", max_digits));
}

[[noreturn]] void undecided() {
  throw ArithmeticError(fmt::format(
      "this depends on an irrational value, which {} bits of precision do not decide", precision));
}

/// A number of more bits than this has more digits than the limit.
Integer max_bits(std::size_t max_digits) { return Integer(std::min(max_digits, most_digits)) * 10 / 3 + 1; }

std::size_t bits(const Rational& x) {
  return std::max(mpz_sizeinbase(x.get_num_mpz_t(), 2), mpz_sizeinbase(x.get_den_mpz_t(), 2));
}

class Float {
 public:
  Float(const Rational& x, mpfr_rnd_t rounding) {
    mpfr_init2(value_, precision);
    mpfr_set_q(value_, x.get_mpq_t(), rounding);
  }
  ~Float() { mpfr_clear(value_); }
  Float(const Float&) = delete;
  Float& operator=(const Float&) = delete;

  mpfr_ptr get() { return value_; }

  Rational rational(std::size_t max_digits) const {
    if (mpfr_zero_p(value_)) return 0;
    if (!mpfr_regular_p(value_) || abs(Integer(mpfr_get_exp(value_))) > max_bits(max_digits) + precision) {
      too_long(max_digits);
    }
    Rational x;
    mpfr_get_q(x.get_mpq_t(), value_);
    return x;
  }

 private:
  mpfr_t value_;
};

Enclosure hull(const std::vector<Rational>& values) {
  const auto [low, high] = std::ranges::minmax_element(values);
  return {*low, *high};
}

std::optional<Integer> exact_root(const Integer& x, const Integer& degree) {
  if (x <= 1 || degree == 1) return x;
  Integer root;
  if (degree > mpz_sizeinbase(x.get_mpz_t(), 2)) return std::nullopt;
  if (mpz_root(root.get_mpz_t(), x.get_mpz_t(), degree.get_ui()) == 0) return std::nullopt;
  return root;
}

Rational integer_power(const Rational& base, const Integer& exponent, std::size_t max_digits) {
  if (exponent == 0) return 1;
  if (base == 0 && exponent < 0) throw ArithmeticError("division by zero");
  if (bits(base) == 1) return mpz_odd_p(exponent.get_mpz_t()) ? base : Rational(abs(base));
  const Integer count = abs(exponent);
  if (count * (bits(base) - 1) > max_bits(max_digits)) too_long(max_digits);
  Rational result;
  mpz_pow_ui(result.get_num_mpz_t(), base.get_num_mpz_t(), count.get_ui());
  mpz_pow_ui(result.get_den_mpz_t(), base.get_den_mpz_t(), count.get_ui());
  return exponent < 0 ? Rational(1 / result) : result;
}

/// For a positive base the power is monotone in each operand, so its extremes are at the corners.
Enclosure enclose_power(const Enclosure& base, const Enclosure& exponent, std::size_t max_digits) {
  std::vector<Rational> corners;
  for (const mpfr_rnd_t base_side : {MPFR_RNDD, MPFR_RNDU}) {
    for (const mpfr_rnd_t exponent_side : {MPFR_RNDD, MPFR_RNDU}) {
      Float x(base_side == MPFR_RNDD ? base.low : base.high, base_side);
      Float y(exponent_side == MPFR_RNDD ? exponent.low : exponent.high, exponent_side);
      for (const mpfr_rnd_t rounding : {MPFR_RNDD, MPFR_RNDU}) {
        Float result(0, rounding);
        mpfr_pow(result.get(), x.get(), y.get(), rounding);
        corners.push_back(result.rational(max_digits));
      }
    }
  }
  return hull(corners);
}

/// Euclid's algorithm on the exponents, for x, base > 1. The logarithm is rational just when both are powers
/// of one number, and then each step divides out numerators and denominators alike.
std::optional<Rational> rational_logarithm(Rational x, Rational base) {
  std::vector<Integer> quotients;
  while (true) {
    throw_if_stopped();
    Rational rest;
    const auto times = mpz_remove(rest.get_num_mpz_t(), x.get_num_mpz_t(), base.get_num_mpz_t());
    Integer divisor;
    mpz_pow_ui(divisor.get_mpz_t(), base.get_den_mpz_t(), times);
    if (x.get_den() % divisor != 0) return std::nullopt;
    rest.get_den() = x.get_den() / divisor;
    quotients.emplace_back(times);
    if (rest == 1) break;
    if (rest < 1 || rest.get_num() >= base.get_num()) return std::nullopt;
    x = std::move(base);
    base = std::move(rest);
  }
  Rational result = quotients.back();
  for (std::size_t i = quotients.size() - 1; i-- > 0;) result = quotients[i] + 1 / result;
  return result;
}

Enclosure natural_logarithm(const Enclosure& x, std::size_t max_digits) {
  Float low(x.low, MPFR_RNDD);
  Float high(x.high, MPFR_RNDU);
  mpfr_log(low.get(), low.get(), MPFR_RNDD);
  mpfr_log(high.get(), high.get(), MPFR_RNDU);
  return {low.rational(max_digits), high.rational(max_digits)};
}

}  // namespace

Enclosure add(const Enclosure& x, const Enclosure& y) { return {x.low + y.low, x.high + y.high}; }

Enclosure multiply(const Enclosure& x, const Enclosure& y) {
  if (x.is_exact() && y.is_exact()) return exactly(x.low * y.low);
  return hull({x.low * y.low, x.low * y.high, x.high * y.low, x.high * y.high});
}

Enclosure divide(const Enclosure& x, const Enclosure& y) {
  if (compare(y, exactly(0)) == 0) throw ArithmeticError("division by zero");
  return multiply(x, {1 / y.high, 1 / y.low});
}

Enclosure power(const Enclosure& base, const Enclosure& exponent, std::size_t max_digits) {
  const bool whole = exponent.is_exact() && exponent.low.get_den() == 1;
  if (whole && base.is_exact()) return exactly(integer_power(base.low, exponent.low.get_num(), max_digits));
  const int sign = compare(base, exactly(0));
  if (sign == 0) return exactly(integer_power(0, compare(exponent, exactly(0)), max_digits));
  if (sign < 0) {
    if (!whole) throw ArithmeticError("a negative number has no fractional power");
    return multiply(exactly(integer_power(-1, exponent.low.get_num(), max_digits)),
                    enclose_power({-base.high, -base.low}, exponent, max_digits));
  }
  if (base.is_exact() && exponent.is_exact()) {
    const auto numerator = exact_root(base.low.get_num(), exponent.low.get_den());
    const auto denominator = exact_root(base.low.get_den(), exponent.low.get_den());
    if (numerator && denominator) {
      return exactly(integer_power(ratio(*numerator, *denominator), exponent.low.get_num(), max_digits));
    }
  }
  return enclose_power(base, exponent, max_digits);
}

Enclosure logarithm(const Enclosure& x, const Enclosure& base, std::size_t max_digits) {
  if (compare(x, exactly(0)) <= 0) throw ArithmeticError("only a positive number has a logarithm");
  if (compare(base, exactly(0)) <= 0 || compare(base, exactly(1)) == 0) {
    throw ArithmeticError("the base of a logarithm must be positive and other than 1");
  }
  if (x.is_exact() && base.is_exact() && x.low != 1) {
    const auto above_one = [](const Rational& y) { return y > 1 ? y : Rational(1 / y); };
    if (const auto result = rational_logarithm(above_one(x.low), above_one(base.low))) {
      return exactly((x.low > 1) == (base.low > 1) ? *result : Rational(-*result));
    }
  }
  return divide(natural_logarithm(x, max_digits), natural_logarithm(base, max_digits));
}

int compare(const Enclosure& x, const Enclosure& y) {
  if (x.high < y.low) return -1;
  if (x.low > y.high) return 1;
  if (!x.is_exact() || !y.is_exact()) undecided();
  return 0;
}

Integer round_down(const Enclosure& x) {
  Integer result;
  mpz_fdiv_q(result.get_mpz_t(), x.low.get_num_mpz_t(), x.low.get_den_mpz_t());
  if (x.high >= Integer(result + 1)) undecided();
  return result;
}

Enclosure within_limit(Enclosure x, std::size_t max_digits) {
  if (!x.is_exact()) {
    return {Float(x.low, MPFR_RNDD).rational(max_digits), Float(x.high, MPFR_RNDU).rational(max_digits)};
  }
  if (bits(x.low) > max_bits(max_digits)) too_long(max_digits);
  return x;
}

}  // namespace mobvi::formats::prism
