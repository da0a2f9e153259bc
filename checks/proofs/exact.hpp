// Rationals that stay in machine words while they fit. Every operation is exact.
#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>

#include "mobvi/reference/sets/rational.hpp"

namespace mobvi::checks {

/// mantissa·2^exponent/divisor, not reduced, or a GMP rational once that would overflow. The numbers of a
/// proof are mostly binary fractions times the model's probabilities, so they seldom need GMP.
class Exact {
 public:
  Exact() = default;
  Exact(int value) : mantissa_(value) {}
  explicit Exact(Rational value);
  /// A finite double is a binary fraction, so nothing is rounded.
  explicit Exact(double value);
  /// mantissa·2^exponent.
  static Exact binary(std::int64_t mantissa, std::int16_t exponent);
  /// The denominator must be positive.
  static Exact fraction(std::int64_t numerator, std::int64_t denominator);

  Exact(const Exact& other)
      : mantissa_(other.mantissa_),
        divisor_(other.divisor_),
        exponent_(other.exponent_),
        large_(other.large_ ? std::make_unique<Rational>(*other.large_) : nullptr) {}
  Exact& operator=(const Exact& other) { return *this = Exact(other); }
  Exact(Exact&&) noexcept = default;
  Exact& operator=(Exact&&) noexcept = default;
  ~Exact() = default;

  Rational rational() const;
  /// Within a few units in the last place, for searches that prove nothing.
  double approximately() const;
  int sign() const { return large_ ? sgn(*large_) : (mantissa_ > 0) - (mantissa_ < 0); }

  struct Binary {
    std::int64_t mantissa;
    std::int32_t exponent;
  };
  /// The number as mantissa·2^exponent, if it is held that way. For writing it quickly.
  std::optional<Binary> as_binary() const;

  friend Exact operator+(Exact x, const Exact& y) { return std::move(x += y); }
  friend Exact operator*(const Exact& x, const Exact& y);
  /// y must not be 0.
  friend Exact operator/(const Exact& x, const Exact& y);
  friend Exact operator-(const Exact& x) { return x * -1; }
  friend Exact operator-(const Exact& x, const Exact& y) { return x + -y; }
  Exact& operator+=(const Exact& y);
  Exact& operator-=(const Exact& y) { return *this += -y; }
  Exact& operator*=(const Exact& y) { return *this = *this * y; }
  Exact& operator/=(const Exact& y) { return *this = *this / y; }

  friend std::strong_ordering operator<=>(const Exact& x, const Exact& y);
  friend bool operator==(const Exact& x, const Exact& y) { return (x <=> y) == std::strong_ordering::equal; }

 private:
  __extension__ using Wide = __int128;
  /// Two numbers over one divisor and exponent.
  struct Aligned {
    Wide first;
    Wide second;
    std::int64_t divisor;
    std::int32_t exponent;
  };
  /// False if that does not fit in machine words.
  static bool align(const Exact& x, const Exact& y, Aligned& both);

  /// Packed, since a proof holds millions of these.
  [[gnu::packed, gnu::aligned(8)]] Wide mantissa_ = 0;
  std::int64_t divisor_ = 1;
  std::int32_t exponent_ = 0;
  std::unique_ptr<Rational> large_;
};

}  // namespace mobvi::checks
