#include "mobvi/checks/proofs/exact.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace mobvi::checks {
namespace {

__extension__ using Wide = __int128;

/// The sum or difference of two such exponents cannot overflow.
constexpr std::int32_t largest_exponent = 1 << 20;

bool is_narrow(Wide x) { return static_cast<std::int64_t>(x) == x; }

/// Both say whether the result fits.
bool multiply(Wide& x, Wide y) {
  if (!is_narrow(x) || !is_narrow(y)) return !__builtin_mul_overflow(x, y, &x);
  x = Wide{static_cast<std::int64_t>(x)} * static_cast<std::int64_t>(y);
  return true;
}

bool shift_left(Wide& x, std::int32_t places) {
  if (places > 126 || (x << places) >> places != x) return false;
  x <<= places;
  return true;
}

/// x/2^zeros, which must be whole and fit in 63 bits.
std::int64_t odd_part(const Integer& x, mp_bitcnt_t zeros) {
  return zeros == 0 ? x.get_si() : Integer(x >> zeros).get_si();
}

}  // namespace

Exact::Exact(Rational value) {
  if (sgn(value) == 0) return;
  const mp_bitcnt_t up = mpz_scan1(value.get_num_mpz_t(), 0);
  const mp_bitcnt_t down = mpz_scan1(value.get_den_mpz_t(), 0);
  const bool fits = mpz_sizeinbase(value.get_num_mpz_t(), 2) - up < 64 &&
                    mpz_sizeinbase(value.get_den_mpz_t(), 2) - down < 64 &&
                    std::max(up, down) <= largest_exponent;
  if (!fits) {
    large_ = std::make_unique<Rational>(std::move(value));
    return;
  }
  mantissa_ = odd_part(value.get_num(), up);
  divisor_ = odd_part(value.get_den(), down);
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

Exact Exact::fraction(std::int64_t numerator, std::int64_t denominator) {
  const int zeros = std::countr_zero(static_cast<std::uint64_t>(denominator));
  Exact x = binary(numerator, static_cast<std::int16_t>(-zeros));
  x.divisor_ = denominator >> zeros;
  return x;
}

Rational Exact::rational() const {
  if (large_) return *large_;
  Rational value(static_cast<std::int64_t>(mantissa_));
  if (!is_narrow(mantissa_)) {
    value.get_num() = static_cast<std::int64_t>(mantissa_ >> 64);
    value.get_num() <<= 64;
    value.get_num() += static_cast<std::uint64_t>(mantissa_);
  }
  if (divisor_ != 1) {
    value.get_den() = divisor_;
    value.canonicalize();
  }
  if (exponent_ > 0) value <<= exponent_;
  if (exponent_ < 0) value >>= -exponent_;
  return value;
}

double Exact::approximately() const {
  if (large_) return large_->get_d();
  return std::ldexp(static_cast<double>(mantissa_) / static_cast<double>(divisor_), exponent_);
}

std::optional<Exact::Binary> Exact::as_binary() const {
  if (large_ || divisor_ != 1 || !is_narrow(mantissa_)) return std::nullopt;
  return Binary{static_cast<std::int64_t>(mantissa_), exponent_};
}

inline bool Exact::align(const Exact& x, const Exact& y, Aligned& both) {
  if (x.large_ || y.large_) return false;
  both = {x.mantissa_, y.mantissa_, x.divisor_, std::min(x.exponent_, y.exponent_)};
  if (x.divisor_ != y.divisor_) {
    std::int64_t for_x = y.divisor_;
    std::int64_t for_y = x.divisor_;
    if (for_x != 1 && for_y != 1) {
      const std::int64_t common = std::gcd(for_x, for_y);
      for_x /= common;
      for_y /= common;
    }
    const bool fits = !__builtin_mul_overflow(x.divisor_, for_x, &both.divisor) &&
                      multiply(both.first, for_x) && multiply(both.second, for_y);
    if (!fits) return false;
  }
  return x.exponent_ > y.exponent_ ? shift_left(both.first, x.exponent_ - y.exponent_)
                                   : shift_left(both.second, y.exponent_ - x.exponent_);
}

Exact& Exact::operator+=(const Exact& y) {
  if (y.sign() == 0) return *this;
  if (sign() == 0) return *this = y;
  Aligned both;
  if (!align(*this, y, both) || __builtin_add_overflow(both.first, both.second, &both.first)) {
    return *this = Exact(rational() + y.rational());
  }
  mantissa_ = both.first;
  divisor_ = both.divisor;
  exponent_ = both.exponent;
  return *this;
}

Exact operator*(const Exact& x, const Exact& y) {
  Exact product;
  Wide mantissa = x.mantissa_;
  product.exponent_ = x.exponent_ + y.exponent_;
  const bool fits = !x.large_ && !y.large_ && std::abs(product.exponent_) <= largest_exponent &&
                    multiply(mantissa, y.mantissa_) &&
                    !__builtin_mul_overflow(x.divisor_, y.divisor_, &product.divisor_);
  product.mantissa_ = mantissa;
  if (!fits) product = Exact(x.rational() * y.rational());
  return product;
}

Exact operator/(const Exact& x, const Exact& y) { return Exact(x.rational() / y.rational()); }

std::strong_ordering operator<=>(const Exact& x, const Exact& y) {
  if (x.sign() != y.sign() || x.sign() == 0) return x.sign() <=> y.sign();
  if (Exact::Aligned both; Exact::align(x, y, both)) return both.first <=> both.second;
  return (x.large_ && y.large_ ? cmp(*x.large_, *y.large_) : cmp(x.rational(), y.rational())) <=> 0;
}

}  // namespace mobvi::checks
