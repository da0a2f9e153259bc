// Finding the row that reaches furthest along each of many normals. No entry may be negative.
#pragma once

#include <span>

#include "mobvi/fast/detail/grid.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {

/// Calls visit(j, x) with the first part x of a row that is furthest along the normal of cuts[j].
template <typename Grid, typename Visit>
void scan_rows(std::span<const Cut<Grid>> rows, std::span<const Cut<Grid>> cuts, const Visit& visit) {
  for (std::size_t j = 0; j < cuts.size(); ++j) {
    if (j % 64 == 63) throw_if_stopped();
    const Cut<Grid>* best = rows.data();
    typename Grid::Wide most = -1;
    for (const Cut<Grid>& row : rows) {
      typename Grid::Wide value = inner(cuts[j].normal, row.normal);
      if (value <= most) continue;
      std::swap(most, value);
      best = &row;
    }
    visit(j, best->normal);
  }
}

using Lanes [[gnu::vector_size(16)]] = float;
using Places [[gnu::vector_size(16)]] = std::int32_t;

/// Rows of machine integers with a copy in floating point, which rules out most of them four at a time.
///
/// A sum of at most five non-negative products is off by less than 2^-20 of itself, in any rounding mode. So
/// the furthest row is within 2^-18 of the largest estimate, and all such rows are compared exactly.
template <std::size_t D>
class Sieve {
 public:
  using Row = Cut<MachineGrid<D>>;

  void assign(std::span<const Row> rows) {
    rows_ = rows;
    blocks_.assign((rows.size() + lanes - 1) / lanes, {});
    estimates_.resize(blocks_.size());
    for (std::size_t r = 0; r < rows.size(); ++r) {
      for (std::size_t i = 0; i < D; ++i)
        blocks_[r / lanes][i][r % lanes] = static_cast<float>(rows[r].normal[i]);
    }
  }

  const Row& furthest(const Vec<MachineGrid<D>>& normal) {
    std::array<float, D> weights{};
    for (std::size_t i = 0; i < D; ++i) weights[i] = static_cast<float>(normal[i]);
    Lanes top{};
    Lanes second{};
    Places place{};
    Places current{};
    for (std::size_t b = 0; b < blocks_.size(); ++b, current += 1) {
      Lanes sum = weights[0] * blocks_[b][0];
      for (std::size_t i = 1; i < D; ++i) sum += weights[i] * blocks_[b][i];
      estimates_[b] = sum;
      const Lanes beaten = sum < top ? sum : top;
      second = beaten > second ? beaten : second;
      place = sum > top ? current : place;
      top = sum > top ? sum : top;
    }
    const float least = std::max({top[0], top[1], top[2], top[3]}) * (1 - 0x1p-18F);
    const Row* best = rows_.data();
    Int128 most = -1;
    const auto compare = [&](std::size_t r) {
      const Int128 value = inner(normal, rows_[r].normal);
      if (value <= most) return;
      most = value;
      best = &rows_[r];
    };
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      if (top[lane] < least) continue;
      if (second[lane] < least) {
        compare(place[lane] * lanes + lane);
        continue;
      }
      for (std::size_t r = lane; r < rows_.size(); r += lanes) {
        if (estimates_[r / lanes][lane] >= least) compare(r);
      }
    }
    return *best;
  }

 private:
  static constexpr std::size_t lanes = 4;

  std::span<const Row> rows_;
  /// The last block is padded with zeros.
  std::vector<std::array<Lanes, D>> blocks_;
  std::vector<Lanes> estimates_;
};

/// As scan_rows. `visit` must not call this again.
template <typename Grid, typename Visit>
void furthest_rows(std::span<const Cut<Grid>> rows, std::span<const Cut<Grid>> cuts, const Visit& visit) {
  if constexpr (!std::is_same_v<Grid, WideGrid>) {
    if (rows.size() >= 16 && cuts.size() >= 4) {
      thread_local Sieve<Grid::dimension()> sieve;
      sieve.assign(rows);
      for (std::size_t j = 0; j < cuts.size(); ++j) {
        if (j % 64 == 63) throw_if_stopped();
        visit(j, sieve.furthest(cuts[j].normal).normal);
      }
      return;
    }
  }
  scan_rows(rows, cuts, visit);
}

}  // namespace mobvi::fast::detail
