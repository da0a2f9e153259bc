// Sets for any number of objectives. chain.hpp says what each operation promises.
#pragma once

#include "mobvi/fast/detail/cone.hpp"
#include "mobvi/fast/detail/furthest.hpp"

namespace mobvi::fast::detail {

template <typename Grid>
class LowerHull {
 public:
  explicit LowerHull(const Grid& grid)
      : cone_(grid, {grid.template zeros<typename Grid::Coord>(), grid.one()}) {}

  template <typename Visit>
  void for_each_point(const Visit& visit) const {
    for (const Cut<Grid>& row : cone_.generators()) visit(row.normal);
  }

  void facets(const Grid& /*grid*/, std::vector<Cut<Grid>>& out) const {
    out.clear();
    for (const Cut<Grid>& face : cone_.faces()) {
      if (support(face.normal) != 0) out.push_back(face);
    }
  }

  template <typename Visit>
  void furthest(std::span<const Cut<Grid>> cuts, const Visit& visit) const {
    furthest_rows(cone_.generators(), cuts, visit);
  }

  bool covers(const Grid& grid, Vec<Grid> x) const {
    for (auto& coordinate : x) {
      if (coordinate < 0) coordinate = 0;
    }
    return std::ranges::all_of(cone_.faces(), [&](const Cut<Grid>& face) {
      return inner(face.normal, x) <= product(face.bound, grid.one());
    });
  }

  bool insert(const Grid& grid, const Vec<Grid>& x) { return cone_.insert(grid, {x, grid.one()}); }

 private:
  Cone<Grid, Generators::points> cone_;
};

template <typename Grid>
class UpperHull {
 public:
  /// The box is cut out of a simplex around it.
  explicit UpperHull(const Grid& grid) : cone_(grid, simplex(grid)) {
    for (std::size_t i = 0; i < grid.dimension(); ++i) {
      throw_if_stopped();
      Cut<Grid> side{grid.template zeros<typename Grid::Coord>(), grid.one()};
      side.normal[i] = grid.one();
      cone_.insert(grid, side);
    }
  }

  void flatten(Mask flat) { cone_.flatten(flat); }

  template <typename Visit>
  void for_each_cut(const Visit& visit) const {
    for (const Cut<Grid>& cut : cone_.generators()) visit(cut);
  }

  template <typename Visit>
  void for_each_vertex(const Visit& visit) const {
    for (const Cut<Grid>& face : cone_.faces()) visit(face.normal);
  }

  template <typename Visit>
  void furthest(std::span<const Cut<Grid>> cuts, const Visit& visit) const {
    furthest_rows(cone_.faces(), cuts, visit);
  }

  bool obeys(const Grid& grid, const Cut<Grid>& cut) const {
    const typename Grid::Wide bound = product(cut.bound, grid.one());
    return std::ranges::all_of(
        cone_.faces(), [&](const Cut<Grid>& face) { return inner(cut.normal, face.normal) <= bound; });
  }

  bool insert(const Grid& grid, const Cut<Grid>& cut) { return cone_.insert(grid, cut); }

 private:
  static Cut<Grid> simplex(const Grid& grid) {
    Cut<Grid> cut{grid.template zeros<typename Grid::Coord>(), static_cast<int>(grid.dimension()) + 1};
    fill(cut.normal, ~Mask{0}, 1);
    return cut;
  }

  Cone<Grid, Generators::cuts> cone_;
};

template <typename AnyGrid>
struct HullSpace {
  using Grid = AnyGrid;
  using Lower = LowerHull<Grid>;
  using Upper = UpperHull<Grid>;
  static constexpr std::size_t grain = 2;
};

}  // namespace mobvi::fast::detail
