// Regions of directions, and the gap over all directions.
#include <algorithm>

#include "mobvi/reference/find_secs.hpp"
#include "mobvi/reference/get_regions.hpp"
#include "mobvi/reference/mo_bvi.hpp"
#include "mobvi/reference/sets/argmin_regions.hpp"
#include "mobvi/reference/sets/gap.hpp"
#include "tests/support/properties.hpp"

namespace mobvi::test {
namespace {

TEST(Regions, TheRunningExampleHasThreeWithTheirOwnCandidates) {
  const Game game = running_example();
  const Result result = mo_bvi(game);
  StateSets sets;
  for (const State s : game.states()) sets.push_back(result.bounds_at(s).lower);
  const Bound lower(game, sets);
  const State p = state(game, "p");
  const State q = state(game, "q");
  const State r = state(game, "r");
  const Partition regions = get_regions({p, q, r}, lower);
  ASSERT_EQ(regions.size(), 3U);
  const auto candidates_along = [&](const char* direction) {
    const auto region =
        std::ranges::find_if(regions, [&](const Region& x) { return contains(x, point(direction)); });
    return find_secs({p, q, r}, lower, *region);
  };
  EXPECT_EQ(candidates_along("1 0"), (std::vector<Component>{{p, q}}));
  EXPECT_EQ(candidates_along("1000 999"), (std::vector<Component>{{p, q}}));
  EXPECT_EQ(candidates_along("1 1"), (std::vector<Component>{{p, q, r}}));
  EXPECT_EQ(candidates_along("0 1"), (std::vector<Component>{{p, r}}));
}

TEST(Regions, FlatSetsGiveRegionsOnTheFacesOfTheOrthant) {
  const auto regions = argmin_regions({below("1 0 1/2"), below("1/2 0 1"), below("0 1 0")});
  ASSERT_EQ(regions.size(), 3U);
  EXPECT_TRUE(contains(regions.at({0, 1}), point("0 1 0")));
  EXPECT_TRUE(contains(regions.at({2}), point("1 0 1")));
  EXPECT_TRUE(contains(regions.at({0, 1, 2}), point("1 1/1000 1")));
}

TEST(Regions, FrontiersThatOnlyTouchGiveASingleDirection) {
  const auto regions = argmin_regions({below("1 0 0, 0 1 0, 0 0 1"), below("1/3 1/3 1/3")});
  ASSERT_EQ(regions.size(), 2U);
  EXPECT_EQ(any_direction(regions.at({0, 1})), point("1 1 1"));
  EXPECT_TRUE(contains(regions.at({1}), point("1000 1000 999")));
}

RC_GTEST_PROP(Regions, EachDirectionLiesInJustTheRegionOfItsArgmin, ()) {
  const std::size_t n = any_int(1, 4);
  const std::vector<Set> sets{any_set(n), any_set(n), any_set(n)};
  const auto regions = argmin_regions(sets);
  std::vector<Point> directions = intersection(intersection(sets[0], sets[1]), sets[2]).pieces()[0].corners();
  std::erase(directions, Point(n));
  for (int i = 0; i < 10; ++i) directions.push_back(any_ray(n));
  for (const auto& [least, region] : regions) directions.push_back(any_direction(region));
  for (const Point& d : directions) {
    RC_ASSERT(regions.contains(argmin_along(sets, d)));
    for (const auto& [least, region] : regions)
      RC_ASSERT(contains(region, d) == (least == argmin_along(sets, d)));
  }
}

TEST(Regions, ARefinementKeepsTheNonEmptyIntersections) {
  const auto split_at = [](const char* first, const char* second) {
    Partition partition;
    for (const auto& [least, region] : argmin_regions({below(first), below(second)}))
      partition.push_back(region);
    return partition;
  };
  EXPECT_EQ(common_refinement(split_at("1 1/2", "1/2 1"), split_at("1 1/4", "1/2 1")).size(), 5U);
}

TEST(Gap, NeedNotPeakAtACorner) {
  const Gap found = gap(below("1 0, 0 1/10"), below("1 0, 0 1/5"), ratio(17335, 100000));
  EXPECT_GT(found.at_least, ratio(17334, 100000));
  EXPECT_LT(found.at_most, ratio(17336, 100000));
}

TEST(Gap, IsTheWholeLengthBesideAFlatLowerBound) {
  const Gap found = gap(below("1 0"), below("1 1/1000000"));
  EXPECT_GT(found.at_least, 1);
  EXPECT_LT(found.at_most, ratio(101, 100));
  EXPECT_EQ(gap(Set::origin(16), Set::unit_box(16)).at_most, 4);
}

TEST(Gap, IsExactOnALineAndZeroOnlyForEqualSets) {
  EXPECT_EQ(gap(below("1/3"), below("1/2")).at_most, ratio(1, 6));
  EXPECT_EQ(gap(below("1/3 0"), below("1/2 0")).at_most, ratio(1, 6));
  EXPECT_EQ(gap(below("1 0, 0 1"), below("1 0, 0 1")).at_most, 0);
  const Rational tiny = ratio(1, Integer(1) << 4000);
  const Gap found = gap(Set::box({1, 1 - tiny, 1}), Set::unit_box(3));
  EXPECT_GT(found.at_least, tiny);
  EXPECT_LT(found.at_most, 2 * tiny);
  EXPECT_FALSE(is_closed_to(found.at_most, 0));
  EXPECT_FALSE(is_closed_to(ratio(1, 2), ratio(1, 2)));
}

TEST(Gap, NeedsNoListOfABoxsCorners) {
  EXPECT_EQ(gap(Set::box(Point(16, ratio(1, 2))), Set::unit_box(16)).at_most, 2);
}

TEST(Gap, SeesASpike) {
  const Set spike =
      Set::from_pieces(2, {Polyhedron::from_generators(2, {{point("0 0")}, {point("3/5 4/5")}, {}})});
  const Set box = below("3/10 2/5");
  EXPECT_EQ(gap(box, set_union(box, spike)).at_most, ratio(1, 2));
}

RC_GTEST_PROP(Gap, BoundsEveryDirectionAndIsWithinOnePercent, ()) {
  const std::size_t n = any_int(1, 4);
  // Thin sets are the hard ones.
  const Rational squeeze = ratio(1, Integer(1) << (20UL * any_int(0, 2)));
  std::vector<Point> points = any_points(n, 8, 8);
  for (Point& x : points) x[0] *= squeeze;
  const Set upper = Set::below(points);
  points.resize((points.size() + 1) / 2);
  const Set lower = ratio(any_int(8, 10), 10) * Set::below(points);
  const Gap found = gap(lower, upper);
  RC_ASSERT(found.at_most <= Rational(found.at_least * ratio(101, 100)));
  RC_ASSERT(found.at_least <= found.at_most);
  for (int i = 0; i < 40; ++i) {
    Point d = any_ray(n, 12);
    d[0] *= squeeze;
    const Rational steps = upper.along(d) - lower.along(d);
    RC_ASSERT(Rational(steps * steps * dot(d, d)) <= Rational(found.at_most * found.at_most));
  }
}

}  // namespace
}  // namespace mobvi::test
