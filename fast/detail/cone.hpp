// An exact incremental convex hull in any dimension, which serves lower and upper sets alike.
#pragma once

#include <bit>
#include <span>
#include <utility>

#include "mobvi/fast/detail/directions.hpp"
#include "mobvi/fast/detail/minors.hpp"

namespace mobvi::fast::detail {

/// The generators of a cone are the points of a lower set, or the cuts of an upper set. Its faces are then
/// the facets of the one, or the vertices of the other.
enum class Generators : std::uint8_t { points, cuts };

/// A pointed cone in one more dimension than the grid, spanned by the rows (−e_i, 0) and by rows with no
/// negative entry. Its boundary is triangulated, so each face has exactly one generator per objective.
/// Which faces there are is decided exactly; only their stored coordinates are rounded.
template <typename Grid, Generators kind>
class Cone {
 public:
  using Coord = typename Grid::Coord;
  using Wide = typename Grid::Wide;
  /// (x, 1) for a point x, and (normal, bound) for a cut.
  using Row = Cut<Grid>;

  /// The simplicial cone with one more generator.
  Cone(const Grid& grid, const Row& apex) {
    const auto d = static_cast<std::uint32_t>(grid.dimension());
    for (std::size_t i = 0; i < d; ++i) {
      rows_.push_back({grid.template zeros<Coord>(), 0});
      rows_.back().normal[i] = -1;
    }
    rows_.push_back(apex);
    for (std::uint32_t omitted = 0; omitted <= d; ++omitted) {
      Corners corners = grid.template zeros<std::uint32_t>();
      for (std::uint32_t i = 0; i < d; ++i) corners[i] = i < omitted ? i : i + 1;
      add_face(grid, corners);
    }
  }

  /// All but the rows (−e_i, 0).
  std::span<const Row> generators() const { return std::span(rows_).subspan(rows_[0].normal.size()); }

  /// Each entry is off by less than 2. A facet is scaled so that the largest entry of its normal is 1, and
  /// rounded outward; the one at infinity has the normal 0. A vertex is rounded up, and has the bound 1.
  std::span<const Row> faces() const { return faces_; }

  /// From now on these coordinates of vertices read 0. They must be 0 in every later generator.
  void flatten(Mask flat) {
    flat_ = flat;
    for (Row& face : faces_) fill(face.normal, flat, 0);
  }

  /// False if the row is in the cone already.
  bool insert(const Grid& grid, const Row& row) {
    thread_local std::vector<std::uint32_t> seen;
    thread_local std::vector<Corners> ridges;
    seen.clear();
    bool is_outside = false;
    const Wide doubt = product(grid.one(), Coord(2 * grid.dimension() + 2));
    const Wide negative_doubt = -doubt;
    for (std::uint32_t f = 0; f < faces_.size(); ++f) {
      const Wide estimate = inner(faces_[f].normal, row.normal) - product(faces_[f].bound, row.bound);
      if (estimate < negative_doubt) continue;
      const int side = estimate > doubt ? 1 : side_of(exact_face(grid, corners_[f]), row);
      // Faces in line with the row go too, so that no generator stays that has become redundant.
      if (side >= 0) seen.push_back(f);
      is_outside = is_outside || side > 0;
    }
    if (!is_outside) return false;

    // The horizon consists of the ridges that belong to just one of the faces seen.
    ridges.clear();
    const auto added = static_cast<std::uint32_t>(rows_.size());
    for (const std::uint32_t f : seen) {
      for (std::size_t omitted = 0; omitted < grid.dimension(); ++omitted) {
        Corners& ridge = ridges.emplace_back(corners_[f]);
        for (std::size_t i = omitted; i + 1 < ridge.size(); ++i) ridge[i] = ridge[i + 1];
        ridge.back() = added;
      }
    }
    drop_pairs(ridges);
    for (; !seen.empty(); seen.pop_back()) {
      std::swap(faces_[seen.back()], faces_.back());
      std::swap(corners_[seen.back()], corners_.back());
      faces_.pop_back();
      corners_.pop_back();
    }
    rows_.push_back(row);
    for (const Corners& corners : ridges) add_face(grid, corners);
    drop_unused_rows();
    return true;
  }

 private:
  /// The generators of a face, as ascending places in rows_.
  using Corners = typename Grid::template Array<std::uint32_t>;

  /// The exact face through the corners, with the bound last. No face of these cones has a negative entry.
  auto exact_face(const Grid& grid, const Corners& corners) const {
    auto rows = grid.template zeros<const Row*>();
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = &rows_[corners[i]];
    return maximal_minors(rows);
  }

  /// Keeps the ridges that occur once. None occurs more than twice.
  static void drop_pairs(std::vector<Corners>& ridges) {
    constexpr std::uint32_t none = ~0U;
    thread_local std::vector<std::uint32_t> table;
    table.assign(std::bit_ceil(4 * ridges.size()), none);
    const std::size_t last = table.size() - 1;
    for (std::uint32_t r = 0; r < ridges.size(); ++r) {
      std::uint64_t slot = 0;
      for (std::size_t i = 0; i + 1 < ridges[r].size(); ++i) slot = mixed(slot, ridges[r][i]);
      while (table[slot & last] != none && ridges[table[slot & last]] != ridges[r]) ++slot;
      std::uint32_t& twin = table[slot & last];
      if (twin == none) {
        twin = r;
      } else {
        ridges[twin].back() = ridges[r].back() = none;
      }
    }
    std::erase_if(ridges, [](const Corners& ridge) { return ridge.back() == none; });
  }

  void add_face(const Grid& grid, const Corners& corners) {
    const auto exact = exact_face(grid, corners);
    Row face{grid.template zeros<Coord>(), grid.one()};
    if constexpr (kind == Generators::points) {
      const Wide& scale = *std::max_element(exact.begin(), exact.end() - 1);
      if (scale != 0) {
        for (std::size_t i = 0; i < corners.size(); ++i) {
          face.normal[i] = quotient<Round::down>(exact[i], scale, grid.bits());
        }
        face.bound = std::max<Coord>(quotient<Round::up>(exact.back(), scale, grid.bits()), 1);
      }
    } else {
      for (std::size_t i = 0; i < corners.size(); ++i) {
        if (!has(flat_, i)) face.normal[i] = quotient<Round::up>(exact[i], exact.back(), grid.bits());
      }
    }
    faces_.push_back(std::move(face));
    corners_.push_back(corners);
  }

  void drop_unused_rows() {
    thread_local std::vector<std::uint32_t> places;
    places.assign(rows_.size(), 0);
    for (const Corners& corners : corners_) {
      for (const std::uint32_t corner : corners) places[corner] = 1;
    }
    std::uint32_t kept = 0;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (std::exchange(places[i], kept) == 0) continue;
      if (kept != i) rows_[kept] = std::move(rows_[i]);
      ++kept;
    }
    if (kept == rows_.size()) return;
    rows_.resize(kept);
    for (Corners& corners : corners_) {
      for (std::uint32_t& corner : corners) corner = places[corner];
    }
  }

  std::vector<Row> rows_;
  std::vector<Row> faces_;
  std::vector<Corners> corners_;
  Mask flat_ = 0;
};

}  // namespace mobvi::fast::detail
