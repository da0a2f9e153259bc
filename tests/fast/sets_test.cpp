// The engine's numbers and sets, against exact arithmetic.
#include "mobvi/fast/detail/chain.hpp"
#include "mobvi/fast/detail/hull.hpp"
#include "tests/support/properties.hpp"

namespace mobvi::fast::detail {
namespace {

using test::any_int;

/// Up to 2^bits. Most are at or next to a quarter, so that ties and near ties are common.
std::int64_t any_coordinate(int bits) {
  const std::int64_t one = std::int64_t{1} << bits;
  if (any_int(0, 3) == 0) return *rc::gen::resize(100, rc::gen::inRange<std::int64_t>(0, one));
  return std::clamp<std::int64_t>(one / 4 * any_int(0, 4) + any_int(-1, 1), 0, one);
}

template <typename Grid>
Vec<Grid> any_vec(const Grid& grid) {
  Vec<Grid> x = grid.template zeros<typename Grid::Coord>();
  for (auto& coordinate : x) coordinate = any_coordinate(grid.bits());
  return x;
}

template <typename Grid>
Cut<Grid> any_cut(const Grid& grid) {
  return {any_vec(grid), std::max<std::int64_t>(any_coordinate(grid.bits()), 1)};
}

template <typename Grid>
Point exact(const Grid& grid, const Vec<Grid>& x) {
  return times(ratio(1, grid.one()), Point(x.begin(), x.end()));
}

template <typename Grid>
Facet exact(const Grid& grid, const Cut<Grid>& cut) {
  return {exact(grid, cut.normal), ratio(cut.bound, grid.one())};
}

Rational reach(const Set& set, const Point& normal) {
  Rational most;
  for (const Point& vertex : set.vertices()) most = std::max(most, dot(normal, vertex));
  return most;
}

template <typename Space>
void lower_set_is_exact(const typename Space::Grid& grid) {
  typename Space::Lower set(grid);
  std::vector<Point> given{Point(grid.dimension())};
  for (int i = any_int(1, 9); i > 0; --i) {
    const auto x = any_vec(grid);
    const bool was_inside = Set::below(given).contains(exact(grid, x));
    RC_ASSERT(!was_inside || set.covers(grid, x));
    RC_ASSERT(set.insert(grid, x) == !was_inside);
    given.push_back(exact(grid, x));
  }
  std::vector<Point> kept;
  set.for_each_point([&](const auto& x) { kept.push_back(exact(grid, x)); });
  RC_ASSERT(Set::below(kept) == Set::below(given));
}

template <typename Space>
void upper_set_is_exact(const typename Space::Grid& grid) {
  typename Space::Upper set(grid);
  std::vector<Facet> given;
  for (int i = any_int(1, 9); i > 0; --i) {
    const auto cut = any_cut(grid);
    set.insert(grid, cut);
    given.push_back(exact(grid, cut));
  }
  std::vector<Facet> kept;
  set.for_each_cut([&](const auto& cut) { kept.push_back(exact(grid, cut)); });
  const Set truth = Set::within(grid.dimension(), given);
  RC_ASSERT(Set::within(grid.dimension(), kept) == truth);

  const auto probe = any_cut(grid);
  const Point normal = exact(grid, probe.normal);
  Rational found = -1;
  set.furthest({&probe, 1}, [&](std::size_t, const auto& x) { found = dot(normal, exact(grid, x)); });
  RC_ASSERT(found >= reach(truth, normal));
  RC_ASSERT(found <= reach(truth, normal) + ratio(2 * grid.dimension(), grid.one()));
}

RC_GTEST_PROP(FastSets, ALowerSetIsTheHullOfItsPoints, ()) {
  lower_set_is_exact<ChainSpace>({});
  lower_set_is_exact<HullSpace<MachineGrid<3>>>({});
  lower_set_is_exact<HullSpace<MachineGrid<4>>>({});
  lower_set_is_exact<HullSpace<MachineGrid<5>>>({});
  lower_set_is_exact<HullSpace<WideGrid>>(WideGrid(any_int(2, 5), 60));
}

RC_GTEST_PROP(FastSets, AnUpperSetIsWithinItsCutsAndReportsNoLessThanItsReach, ()) {
  upper_set_is_exact<ChainSpace>({});
  upper_set_is_exact<HullSpace<MachineGrid<3>>>({});
  upper_set_is_exact<HullSpace<MachineGrid<4>>>({});
  upper_set_is_exact<HullSpace<MachineGrid<5>>>({});
  upper_set_is_exact<HullSpace<WideGrid>>(WideGrid(any_int(2, 4), 60));
}

template <std::size_t D>
void sieve_is_exact() {
  std::vector<Cut<MachineGrid<D>>> rows(any_int(1, 40));
  for (auto& row : rows) row = any_cut(MachineGrid<D>());
  Sieve<D> sieve;
  sieve.assign(rows);
  const auto normal = any_vec(MachineGrid<D>());
  const Int128 found = inner(normal, sieve.furthest(normal).normal);
  RC_ASSERT(std::ranges::all_of(rows, [&](const auto& row) { return inner(normal, row.normal) <= found; }));
}

RC_GTEST_PROP(FastSets, TheSieveSeesDifferencesThatFloatingPointDoesNot, ()) {
  sieve_is_exact<3>();
  sieve_is_exact<4>();
  sieve_is_exact<5>();
}

RC_GTEST_PROP(FastNumbers, QuotientsRoundTheNamedWay, ()) {
  const auto any_wide = [] { return product(any_coordinate(60), any_coordinate(60)) + any_int(0, 2); };
  const Int128 y = (any_wide() >> any_int(0, 100)) + 1;
  const Int128 x = any_wide() % (8 * y + 1);
  const Rational truth = ratio(to_integer(x) << 40, to_integer(y));
  const Rational down = quotient<Round::down>(x, y, 40);
  const Rational up = quotient<Round::up>(x, y, 40);
  RC_ASSERT(truth - 2 < down && down <= truth && truth <= up && up < truth + 2);
}

}  // namespace
}  // namespace mobvi::fast::detail
