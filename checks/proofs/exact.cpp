#include "mobvi/checks/proofs/exact.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace mobvi::checks {
namespace {

/// The sum or difference of two such exponents cannot overflow.
constexpr std::int32_t largest_exponent = 1 << 20;

}  // namespace

Exact::Exact(const Rational& value) {
  if (sgn(value) == 0) return;
  const mp_bitcnt_t up = mpz_scan1(value.get_num_mpz_t(), 0);
  const mp_bitcnt_t down = mpz_scan1(value.get_den_mpz_t(), 0);
  const bool fits = mpz_sizeinbase(value.get_num_mpz_t(), 2) - up < 64 &&
                    mpz_sizeinbase(value.get_den_mpz_t(), 2) - down < 64 &&
                    std::max(up, down) <= largest_exponent;
  if (!fits) {
    large_ = std::make_unique<Rational>(value);
    return;
  }
  mantissa_ = Integer(value.get_num() >> up).get_si();
  divisor_ = Integer(value.get_den() >> down).get_si();
  exponent_ = static_cast<std::int32_t>(up) - static_cast<std::int32_t>(down);
}

Exact::Exact(double value) {
  if (value == 0) return;
  int exponent = 0;
  const auto mantissa = static_cast<std::int64_t>(std::frexp(value, &exponent) * 0x1p53);
  *this = binary(mantissa, static_cast<std::int16_t>(exponent - 53));
}

Exact Exact::binary(std::int64_t mantissa, std::int16_t exponent) {
  Exact x;
  if (mantissa == 0) return x;
  const int zeros = std::countr_zero(static_cast<std::uint64_t>(mantissa));
  x.mantissa_ = mantissa >> zeros;
  x.exponent_ = exponent + zeros;
  return x;
}

Rational Exact::rational() const {
  if (large_) return *large_;
  const Integer high = static_cast<std::int64_t>(mantissa_ >> 64);
  const Integer numerator = (high << 64) + static_cast<std::uint64_t>(mantissa_);
  return ratio(numerator << std::max(exponent_, 0), Integer(divisor_) << std::max(-exponent_, 0));
}

std::optional<Exact::Binary> Exact::as_binary() const {
  const auto narrow = static_cast<std::int64_t>(mantissa_);
  if (large_ || divisor_ != 1 || narrow != mantissa_) return std::nullopt;
  return Binary{narrow, exponent_};
}

std::optional<Exact::Wide> Exact::mantissa_for(std::int64_t divisor, std::int32_t exponent) const {
  Wide result = mantissa_;
  if (divisor != divisor_ && __builtin_mul_overflow(result, Wide{divisor / divisor_}, &result)) return {};
  const std::int32_t shift = exponent_ - exponent;
  if (shift > 126 || (result << shift) >> shift != result) return {};
  return result << shift;
}

Exact operator+(const Exact& x, const Exact& y) {
  if (x.sign() == 0) return y;
  if (y.sign() == 0) return x;
  Exact sum;
  sum.exponent_ = std::min(x.exponent_, y.exponent_);
  const std::int64_t missing = x.divisor_ == y.divisor_ || y.divisor_ == 1 ? 1
                               : x.divisor_ == 1                           ? y.divisor_
                                                 : y.divisor_ / std::gcd(x.divisor_, y.divisor_);
  if (!x.large_ && !y.large_ && !__builtin_mul_overflow(x.divisor_, missing, &sum.divisor_)) {
    const auto first = x.mantissa_for(sum.divisor_, sum.exponent_);
    const auto second = y.mantissa_for(sum.divisor_, sum.exponent_);
    if (first && second && !__builtin_add_overflow(*first, *second, &sum.mantissa_)) return sum;
  }
  return Exact(x.rational() + y.rational());
}

Exact operator*(const Exact& x, const Exact& y) {
  Exact product;
  if (x.sign() == 0 || y.sign() == 0) return product;
  product.exponent_ = x.exponent_ + y.exponent_;
  const bool fits = !x.large_ && !y.large_ && std::abs(product.exponent_) <= largest_exponent &&
                    !__builtin_mul_overflow(x.mantissa_, y.mantissa_, &product.mantissa_) &&
                    !__builtin_mul_overflow(x.divisor_, y.divisor_, &product.divisor_);
  if (fits) return product;
  return Exact(x.rational() * y.rational());
}

Exact operator/(const Exact& x, const Exact& y) { return Exact(x.rational() / y.rational()); }

std::strong_ordering operator<=>(const Exact& x, const Exact& y) {
  if (x.sign() != y.sign() || x.sign() == 0) return x.sign() <=> y.sign();
  if (x.large_ && y.large_) return cmp(*x.large_, *y.large_) <=> 0;
  return (x - y).sign() <=> 0;
}

}  // namespace mobvi::checks
