// The exact hyperplane through as many rows as there are objectives, and the side of it that a row is on.
#pragma once

#include <span>

#include "mobvi/fast/detail/grid.hpp"

namespace mobvi::fast::detail {

/// Makes minors[set] the determinant, up to a sign, of these columns and as many rows, of which `row` is the
/// last.
template <typename Minors, typename Row>
[[gnu::always_inline]] inline void expand(Minors& minors, unsigned set, const Row& row) {
  const std::size_t last = row.normal.size();
  minors[set] = 0;
#pragma GCC unroll 6
  for (std::size_t column = 0; column <= last; ++column) {
    if (!has(set, column)) continue;
    minors[set] = -minors[set];
    add_product(minors[set], minors[set ^ (1U << column)], column < last ? row.normal[column] : row.bound);
  }
}

/// The size of the determinant of the rows without the first column, without the second, and so on.
inline std::span<const Integer> maximal_minors(const std::vector<const Cut<WideGrid>*>& rows) {
  const std::size_t columns = rows.size() + 1;
  const unsigned all = (1U << columns) - 1;
  thread_local std::vector<Integer> minors;
  minors.resize(all + columns);
  minors[0] = 1;
  for (unsigned set = 1; set < all; ++set) expand(minors, set, *rows[std::popcount(set) - 1]);
  for (std::size_t column = 0; column < columns; ++column) {
    minors[all + column] = abs(minors[all ^ (1U << column)]);
  }
  return std::span(minors).subspan(all);
}

/// The same in machine integers. With all loops unrolled, no branch and no table remains.
template <std::size_t D>
std::array<Int128, D + 1> maximal_minors(const std::array<const Cut<MachineGrid<D>>*, D>& rows) {
  constexpr unsigned all = (2U << D) - 1;
  std::array<Int128, all> minors{1};
#pragma GCC unroll 64
  for (unsigned set = 1; set < all; ++set) expand(minors, set, *rows[std::popcount(set) - 1]);
  std::array<Int128, D + 1> sizes{};
  for (std::size_t column = 0; column <= D; ++column) {
    const Int128 minor = minors[all ^ (1U << column)];
    sizes[column] = minor < 0 ? -minor : minor;
  }
  return sizes;
}

/// The sign of face·(normal, −bound).
inline int side_of(std::span<const Integer> face, const Cut<WideGrid>& row) {
  Integer sum = -face.back() * row.bound;
  for (std::size_t i = 0; i < row.normal.size(); ++i) add_product(sum, face[i], row.normal[i]);
  return sgn(sum);
}

/// The sum needs more than 128 bits, so it is kept as high·2^64 + low.
template <std::size_t D>
int side_of(const std::array<Int128, D + 1>& face, const Cut<MachineGrid<D>>& row) {
  Int128 high = 0;
  Int128 low = 0;
  for (std::size_t i = 0; i <= D; ++i) {
    const std::int64_t factor = i < D ? row.normal[i] : -row.bound;
    high += (face[i] >> 64) * factor;
    low += Int128{static_cast<std::uint64_t>(face[i])} * factor;
  }
  high += low >> 64;
  if (high != 0) return high < 0 ? -1 : 1;
  return static_cast<std::uint64_t>(low) != 0 ? 1 : 0;
}

}  // namespace mobvi::fast::detail
