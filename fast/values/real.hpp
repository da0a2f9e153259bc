// The engine's two kinds of number. The same code runs on doubles, with each rounding paid for, and on exact
// rationals, where there is nothing to pay.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>

#include "mobvi/checks/proofs/exact.hpp"

namespace mobvi::fast::detail {

using checks::Exact;

template <typename Real>
constexpr bool is_exact = std::is_same_v<Real, Exact>;

inline double approximate(double x) { return x; }
inline double approximate(const Exact& x) { return x.approximately(); }

inline double magnitude(double x) { return std::abs(x); }
inline Exact magnitude(const Exact& x) { return x.sign() < 0 ? -x : x; }

/// The least number of the type that is at least x.
template <typename Real>
Real at_least(const Rational& x) {
  if constexpr (is_exact<Real>) {
    return Exact(x);
  } else {
    const double near = x.get_d();
    return near < x ? std::nextafter(near, std::numeric_limits<double>::infinity()) : near;
  }
}

/// An allowance for noise, of which exact numbers have none.
template <typename Real>
Real noise(double allowance) {
  return is_exact<Real> ? Real(0) : Real(allowance);
}

/// The greatest power of two that is at most x > 0.
inline double power_below(double x) { return std::ldexp(1.0, std::ilogb(x)); }

/// Stands for a value that nothing bounds. It is passed on by name, never by arithmetic.
constexpr double unbounded = 0x1p300;
/// Stands for an infinite cost. It is an ordinary number, which proofs may hold.
constexpr double ruin = -0x1p200;

template <typename Real>
bool is_unbounded(const Real& x) {
  return x > Real(0x1p250);
}
/// Whether the value shows some chance of ruin.
template <typename Real>
bool is_ruinous(const Real& x) {
  return x < Real(-0x1p120);
}

/// x + y and x·y, rounded up only if they must be.
inline double sum_up(double x, double y) {
  const double sum = x + y;
  const double part = sum - x;
  return (x - (sum - part)) + (y - part) > 0 ? std::nextafter(sum, unbounded) : sum;
}
inline double product_up(double x, double y) {
  const double product = x * y;
  return std::fma(x, y, -product) > 0 ? std::nextafter(product, unbounded) : product;
}
inline Exact sum_up(const Exact& x, const Exact& y) { return x + y; }
inline Exact product_up(const Exact& x, const Exact& y) { return x * y; }

/// Bounds the error of a sum of so many products of a rounded probability and a value, in which the terms'
/// magnitudes add up to `size`. The least term covers products that underflow.
inline double rounding_error(std::size_t terms, double size) {
  return static_cast<double>(terms + 4) * 0x1p-51 * size + 0x1p-700;
}

/// How a solver rounds.
struct Rounding {
  /// Values are to be bounds, not estimates.
  bool is_safe = false;
  /// A power of two: the error that a step on a cycle may have. Bounds are multiples of an eighth of it,
  /// which keeps the numbers of a proof short.
  double slack = 0;

  double up(double x) const {
    const double step = slack / 8;
    return std::abs(x) < step * 0x1p52 ? std::ceil(x / step) * step : x;
  }
};

/// A reward plus the mean of some values.
template <typename Real>
class Tally {
 public:
  void add(const Real& probability, const Real& value) {
    if (count_++ == 0 || value > top_) top_ = value;
    sum_ += probability * value;
    mass_ += probability;
    if constexpr (!is_exact<Real>) size_ += probability * std::abs(value);
  }

  bool is_empty() const { return count_ == 0; }
  const Real& sum() const { return sum_; }
  const Real& mass() const { return mass_; }
  /// The largest value.
  const Real& top() const { return top_; }
  double size() const { return size_; }
  std::size_t count() const { return count_; }

  /// If `repeats`, the probability that the values lack leads back to the same step.
  Real total(const Real& reward, const Rounding& rounding, bool repeats = false) const {
    if (count_ == 0) return reward;
    if (is_unbounded(top_)) return Real(unbounded);
    Real mean = repeats ? (reward + sum_) / mass_ : reward + sum_;
    if constexpr (!is_exact<Real>) {
      if (!rounding.is_safe) return mean;
      const double error = 2 * rounding_error(count_, std::abs(reward) + size_) / (repeats ? mass_ : 1);
      // A mean is at most the largest value, and that needs no rounding. So what is certain stays exactly 1.
      const double plain = repeats && reward > 0 ? unbounded : sum_up(reward, top_);
      return std::min(rounding.up(mean + error), plain);
    }
    return mean;
  }

 private:
  Real sum_ = 0;
  Real mass_ = 0;
  Real top_ = 0;
  double size_ = 0;
  std::size_t count_ = 0;
};

}  // namespace mobvi::fast::detail
