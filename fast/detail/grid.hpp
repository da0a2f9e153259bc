// Fixed-point numbers. The integer k stands for k / 2^bits, and every rounding names its direction.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

#include "mobvi/fast/detail/arena.hpp"

namespace mobvi::fast::detail {

using Int128 = __int128;

enum class Round : std::uint8_t { down, up };

/// Machine integers for D objectives.
///
/// No entry of a point or normal exceeds 2^bits + 2, and no bound D times that. The largest numbers formed
/// are D×D determinants of such entries with one column of bounds (3×3 for D = 2), and sums of
/// probabilities times coordinates. The assertions show that these fit.
template <std::size_t D>
struct MachineGrid {
  using Coord = std::int64_t;
  /// Holds products.
  using Wide = Int128;
  template <typename T>
  using Array = std::array<T, D>;

  static constexpr std::size_t dimension() { return D; }
  static constexpr int bits() { return D <= 3 ? 40 : D == 4 ? 30 : 23; }
  static constexpr int probability_bits() { return 62; }
  static constexpr Coord one() { return Coord{1} << bits(); }
  template <typename T>
  static Array<T> zeros() {
    return {};
  }
  static Coord coord(const Integer& x) { return x.get_si(); }

  static_assert(D >= 2 && D <= 5);
  // A determinant has D! terms. With the bounds' factor D, that is below 2^7, or 2^10 for D = 5.
  static_assert(std::max<int>(D, 3) * bits() + (D <= 4 ? 7 : 10) <= 127);
  static_assert(probability_bits() + bits() + 2 <= 127);
};

/// GMP integers, for any number of objectives and any precision.
class WideGrid {
 public:
  using Coord = Integer;
  using Wide = Integer;
  template <typename T>
  using Array = std::vector<T>;

  WideGrid(std::size_t dimension, int bits) : dimension_(dimension), bits_(bits), one_(Integer(1) << bits) {}

  std::size_t dimension() const { return dimension_; }
  int bits() const { return bits_; }
  int probability_bits() const { return bits_ + 22; }
  const Coord& one() const { return one_; }
  template <typename T>
  Array<T> zeros() const {
    return Array<T>(dimension_);
  }
  static Coord coord(const Integer& x) { return x; }

 private:
  std::size_t dimension_;
  int bits_;
  Integer one_;
};

/// A point or a normal.
template <typename Grid>
using Vec = typename Grid::template Array<typename Grid::Coord>;

/// normal·x ≤ bound. No entry is negative.
template <typename Grid>
struct Cut {
  Vec<Grid> normal;
  typename Grid::Coord bound;
};

inline Int128 product(std::int64_t x, std::int64_t y) { return Int128{x} * y; }
inline Integer product(const Integer& x, const Integer& y) { return x * y; }

inline void add_product(Int128& sum, std::int64_t x, std::int64_t y) { sum += Int128{x} * y; }
inline void add_product(Int128& sum, Int128 x, std::int64_t y) { sum += x * y; }
inline void add_product(Integer& sum, const Integer& x, const Integer& y) {
  mpz_addmul(sum.get_mpz_t(), x.get_mpz_t(), y.get_mpz_t());
}

inline const Integer& to_integer(const Integer& x) { return x; }
inline Integer to_integer(Int128 x) {
  return (Integer(static_cast<std::int64_t>(x >> 64)) << 64) + static_cast<std::uint64_t>(x);
}

template <typename Vector>
inline auto inner(const Vector& x, const Vector& y) {
  auto sum = product(x[0], y[0]);
  for (std::size_t i = 1; i < x.size(); ++i) add_product(sum, x[i], y[i]);
  return sum;
}

/// x / 2^bits.
template <Round round>
std::int64_t shifted(Int128 x, int bits) {
  if constexpr (round == Round::up) x += (Int128{1} << bits) - 1;
  return static_cast<std::int64_t>(x >> bits);
}

template <Round round>
Integer shifted(const Integer& x, int bits) {
  Integer result;
  (round == Round::up ? mpz_cdiv_q_2exp : mpz_fdiv_q_2exp)(result.get_mpz_t(), x.get_mpz_t(), bits);
  return result;
}

/// 2^bits · x / y, off by less than 2, for 0 ≤ x ≤ 8y and bits ≤ 40. The ratios 0 and 1 are exact.
template <Round round>
std::int64_t quotient(Int128 x, Int128 y, int bits) {
  if (x == 0) return 0;
  if (x == y) return std::int64_t{1} << bits;
  // Keeping 60 bits of y changes the quotient by less than 2^-15.
  const auto high = static_cast<std::uint64_t>(y >> 64);
  const auto excess = static_cast<int>(high != 0 ? std::bit_width(high) + 4
                                                 : std::bit_width(static_cast<std::uint64_t>(y) >> 60));
  __extension__ using Unsigned = unsigned __int128;
  auto top = static_cast<Unsigned>(x >> excess);
  auto bottom = static_cast<std::uint64_t>(y >> excess);
  if (excess > 0 && round == Round::up) ++top;
  if (excess > 0 && round == Round::down) ++bottom;
  return static_cast<std::int64_t>(((top << bits) + (round == Round::up ? bottom - 1 : 0)) / bottom);
}

template <Round round>
Integer quotient(const Integer& x, const Integer& y, int bits) {
  Integer result = x << bits;
  (round == Round::up ? mpz_cdiv_q : mpz_fdiv_q)(result.get_mpz_t(), result.get_mpz_t(), y.get_mpz_t());
  return result;
}

/// About x / y, for y > 0. Only for guidance.
inline double estimate(Int128 x, Int128 y) { return static_cast<double>(x) / static_cast<double>(y); }
inline double estimate(const Integer& x, const Integer& y) {
  long x_exponent = 0;
  long y_exponent = 0;
  const double fraction =
      mpz_get_d_2exp(&x_exponent, x.get_mpz_t()) / mpz_get_d_2exp(&y_exponent, y.get_mpz_t());
  return std::ldexp(fraction, static_cast<int>(std::min(x_exponent - y_exponent, 400L)));
}

/// The point with every coordinate less by a distance, but not below 0.
template <typename Vector>
Vector lowered(Vector x, const typename Vector::value_type& distance) {
  for (auto& coordinate : x) coordinate = std::max<typename Vector::value_type>(coordinate - distance, 0);
  return x;
}

/// Sets the coordinates in the mask to a value.
template <typename Vector>
void fill(Vector& x, Mask mask, const typename Vector::value_type& value) {
  if (mask == 0) return;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (has(mask, i)) x[i] = value;
  }
}

/// The coordinates that are not 0.
template <typename Vector>
Mask support(const Vector& x) {
  Mask mask = 0;
  for (std::size_t i = 0; i < x.size(); ++i) mask |= static_cast<Mask>(x[i] != 0) << i;
  return mask;
}

}  // namespace mobvi::fast::detail
