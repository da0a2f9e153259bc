#include <algorithm>
#include <cfenv>

#include "mobvi/reference/sets/pieces.hpp"
#include "tests/support/properties.hpp"

namespace mobvi::test {
namespace {

Rational support(const std::vector<Point>& points, const Point& weights) {
  Rational best = 0;
  for (const Point& x : points) best = std::max(best, dot(x, weights));
  return best;
}

/// The set times [0, 1], which PPL handles where the set itself takes the planar path.
Set lifted(const Set& x) {
  std::vector<Point> points = x.vertices();
  for (Point& p : points) p.emplace_back(1);
  return Set::below(points);
}

Polyhedron closed(const std::vector<Point>& points) {
  return Polyhedron::from_generators(points[0].size(), {points, {}, {}});
}

Polyhedron open_segment(const Point& a, const Point& b) {
  return Polyhedron::from_generators(a.size(), {{times(ratio(1, 2), plus(a, b))}, {a, b}, {}});
}

Polyhedron any_piece() {
  return Polyhedron::from_generators(2, {any_points(2, 2, 2), any_points(2, 2, 2), {}});
}

std::vector<Point> grid() {
  std::vector<Point> points;
  points.reserve(49);
  for (int i = 0; i < 49; ++i) points.push_back({ratio(i / 7, 6), ratio(i % 7, 6)});
  return points;
}

TEST(Set, KeepsTheFewestVertices) {
  EXPECT_EQ(below("1 0, 1/2 1/2, 0 1, 1/4 1/4, 0 1").vertices(), (std::vector{point("0 1"), point("1 0")}));
  EXPECT_EQ(below("1 0 0, 1/3 1/3 1/3, 0 1 0, 0 0 1").vertices().size(), 3U);
  EXPECT_EQ(below("1/2, 1/4").vertices(), std::vector<Point>{point("1/2")});
}

TEST(Set, HasFacetsWithCoprimeNormals) {
  const std::vector<Facet> expected{{point("0 1"), ratio(1, 2)}, {point("1 0"), 1}, {point("1 2"), 1}};
  EXPECT_EQ(below("1 0, 0 1/2").facets(), expected);
}

TEST(Set, ASumInSpaceHasANormalThatNeitherOperandHas) {
  const Set sum = below("1 0 0, 0 1 0") + below("0 1 0, 0 0 1");
  EXPECT_EQ(std::ranges::count(sum.facets(), Facet{point("1 1 1"), 2}), 1);
}

TEST(Set, IsZeroAlongADirectionInWhichItIsFlat) {
  EXPECT_EQ(below("1 0").along(point("1 1/1000")), 0);
  EXPECT_EQ(below("1 0").along(point("2 0")), ratio(1, 2));
  EXPECT_EQ(below("1 0 1").along(point("1 1 1")), 0);
}

TEST(Set, RefusesMisuse) {
  EXPECT_THROW(Set::below({}), std::invalid_argument);
  EXPECT_THROW(below("-1 0"), std::invalid_argument);
  EXPECT_THROW(below("1 0, 1"), std::invalid_argument);
  EXPECT_THROW(below("1 0") + below("1"), std::invalid_argument);
  EXPECT_THROW(below("1 0").along(point("0 0")), std::invalid_argument);
  EXPECT_THROW(Set::within(2, {{point("1 -1"), 0}}), std::invalid_argument);
  EXPECT_THROW(set_union(below("1 0"), below("0 1")).vertices(), std::invalid_argument);
  EXPECT_FALSE(below("1 1").contains(point("-1 0")));
}

TEST(Set, LeavesTheRoundingModeAlone) {
  EXPECT_EQ(below("1 0 0, 0 1 0, 0 0 1").facets().size(), 7U);
  EXPECT_EQ(std::fegetround(), FE_TONEAREST);
}

RC_GTEST_PROP(Set, OperationsAgreeWithSupportFunctions, ()) {
  const std::size_t n = any_int(1, 4);
  const std::vector<Point> xs = any_points(n, 6);
  const std::vector<Point> ys = any_points(n, 6);
  const Set x = Set::below(xs);
  const Set y = Set::below(ys);
  const Rational c = any_point(1)[0];
  const Point w = any_ray(n, 9);
  RC_ASSERT(support((x + y).vertices(), w) == Rational(support(xs, w) + support(ys, w)));
  RC_ASSERT(support((c * x).vertices(), w) == Rational(c * support(xs, w)));
  RC_ASSERT(support(convex_hull({x, y}).vertices(), w) == std::max(support(xs, w), support(ys, w)));
  RC_ASSERT(intersection(x, y).along(w) == std::min(x.along(w), y.along(w)));
  RC_ASSERT(x.contains(times(x.along(w), w)));
  RC_ASSERT(!x.contains(times(x.along(w) + ratio(1, 1000000), w)));
}

RC_GTEST_PROP(Set, EveryResultIsCanonical, ()) {
  const std::size_t n = any_int(1, 4);
  const Set x = any_set(n);
  const Set y = any_set(n);
  for (const Set& z : {ratio(1, 2) * (x + y), intersection(x, y), convex_hull({x, y})}) {
    RC_ASSERT(Set::below(z.vertices()) == z);
    RC_ASSERT(Set::below(z.vertices()).facets() == z.facets());
    RC_ASSERT(Set::within(n, z.facets()) == z);
    RC_ASSERT(Set::from_pieces(n, z.pieces()) == z);
  }
}

RC_GTEST_PROP(Set, ASumIsTheHullOfAllSumsOfVertices, ()) {
  const std::size_t n = any_int(1, 5);
  const int steps = any_int(2, 12);
  const Set x = ratio(2, 3) * Set::below(any_points(n, 9, steps));
  const Set y = ratio(1, 7) * Set::below(any_points(n, 9, steps));
  std::vector<Point> sums;
  for (const Point& v : x.vertices()) {
    for (const Point& w : y.vertices()) sums.push_back(plus(v, w));
  }
  const Set expected = Set::below(sums);
  RC_ASSERT(x + y == expected);
  RC_ASSERT((x + y).facets() == expected.facets());
}

RC_GTEST_PROP(Set, EssentialFacetsAreEnoughAndNoneIsSpare, ()) {
  const std::size_t n = any_int(1, 4);
  // Halving keeps the sides of the unit box from standing in for a facet.
  const Set x = ratio(1, 2) * any_set(n, 2);
  const std::vector<Facet> facets = essential_facets(x);
  RC_ASSERT(Set::within(n, facets) == x);
  for (const Facet& facet : facets) {
    std::vector<Facet> others = facets;
    std::erase(others, facet);
    RC_ASSERT(Set::within(n, others) != x);
  }
}

RC_GTEST_PROP(Set, ThePlanarPathAgreesWithPpl, ()) {
  const std::vector<Point> points = any_points(2, 12, 12);
  const Set x = Set::below(points);
  const Set y = Set::below(any_points(2, 12, 12));
  std::vector<Point> raised = points;
  for (Point& p : raised) p.emplace_back(1);
  RC_ASSERT(lifted(x).vertices().size() == x.vertices().size());
  RC_ASSERT(lifted(x) == Set::below(raised));
  RC_ASSERT(ratio(1, 2) * (lifted(x) + lifted(y)) == lifted(ratio(1, 2) * (x + y)));
  RC_ASSERT(intersection(lifted(x), lifted(y)) == lifted(intersection(x, y)));
  const Point d = any_ray(2, 12);
  RC_ASSERT(x.along(d) == lifted(x).along({d[0], d[1], 0}));
  RC_ASSERT(x.contains(d) == lifted(x).contains({d[0], d[1], 0}));

  std::vector<Facet> flat;
  std::vector<Facet> solid;
  for (const Point& f : any_points(3, 6, 6)) {
    flat.push_back({{f[0], f[1]}, f[2]});
    solid.push_back({{f[0], f[1], 0}, f[2]});
  }
  RC_ASSERT(lifted(Set::within(2, flat)) == Set::within(3, solid));
}

TEST(Union, TakesNoHull) {
  const Set cross = set_union(below("1 1/4"), below("1/4 1"));
  EXPECT_FALSE(cross.is_regular());
  EXPECT_EQ(cross.along(point("1 1")), ratio(1, 4));
  const Set sum = ratio(1, 2) * cross + ratio(1, 2) * cross;
  EXPECT_EQ(sum, set_union(cross, below("5/8 5/8")));
  EXPECT_NE(sum, cross);
  EXPECT_EQ(convex_hull({cross}), below("1 1/4, 1/4 1"));
  EXPECT_EQ(intersection(cross, below("1 1/8")), below("1 1/8"));
  EXPECT_EQ(Rational(0) * cross, Set::origin(2));
}

TEST(Union, TheHullOfAnOpenSegmentAndAPointLacksTwoEdges) {
  const Set hull =
      convex_hull({Set::from_pieces(2, {open_segment(point("1 0"), point("0 1"))}), Set::origin(2)});
  for (const char* inside : {"0 0", "1/2 1/2", "1/4 1/4"})
    EXPECT_TRUE(hull.contains(point(inside))) << inside;
  for (const char* outside : {"1 0", "1/2 0", "0 1/2"})
    EXPECT_FALSE(hull.contains(point(outside))) << outside;
  EXPECT_EQ(hull.along(point("1 0")), 0);
  EXPECT_EQ(regular_hull(hull), below("1 0, 0 1"));
}

TEST(Union, AnOpenEndCountsForTheSupremumOnly) {
  const Set spike = Set::from_pieces(2, {open_segment(point("0 0"), point("1 1"))});
  EXPECT_EQ(spike.along(point("1 1")), 1);
  EXPECT_FALSE(spike.contains(point("1 1")));
  EXPECT_FALSE((spike + below("1 0")).contains(point("2 1")));
  EXPECT_TRUE((spike + below("1 0")).contains(point("3/2 1/2")));
}

RC_GTEST_PROP(Union, MembershipFollowsTheDefinitions, ()) {
  const Pieces xs{any_piece(), any_piece(), any_piece()};
  const Set x = Set::from_pieces(2, xs);
  const Set y = Set::from_pieces(2, {any_piece(), any_piece()});
  const Set both = intersection(x, y);
  const Set either = set_union(x, y);
  const std::optional<Point> witness = point_outside(x, y);
  if (witness) RC_ASSERT(x.contains(*witness) && !y.contains(*witness));
  for (const Point& p : grid()) {
    RC_ASSERT(x.contains(p) == std::ranges::any_of(xs, [&](const Polyhedron& q) { return q.contains(p); }));
    RC_ASSERT(both.contains(p) == (x.contains(p) && y.contains(p)));
    RC_ASSERT(either.contains(p) == (x.contains(p) || y.contains(p)));
    RC_ASSERT(witness || !x.contains(p) || y.contains(p));
  }
}

RC_GTEST_PROP(Union, SumAndHullFollowTheDefinitions, ()) {
  const Polyhedron x = any_piece();
  const Polyhedron y = any_piece();
  const Set sum = Set::from_pieces(2, {x}) + Set::from_pieces(2, {y});
  const Set hull = convex_hull({Set::from_pieces(2, {x}), Set::from_pieces(2, {y})});
  for (const Point& p : any_points(2, 6)) {
    // p = u + v, and p = u + v with u in λx and v in (1 − λ)y, as constraints on (u, λ).
    std::vector<Constraint> split;
    std::vector<Constraint> mix{{point("0 0 -1"), Relation::below, 0}, {point("0 0 1"), Relation::below, 1}};
    for (const Constraint& c : x.constraints()) {
      split.push_back(c);
      mix.push_back({{c.normal[0], c.normal[1], -c.bound}, c.relation, 0});
    }
    for (const Constraint& c : y.constraints()) {
      split.push_back({times(-1, c.normal), c.relation, c.bound - dot(c.normal, p)});
      mix.push_back({{-c.normal[0], -c.normal[1], c.bound}, c.relation, c.bound - dot(c.normal, p)});
    }
    RC_ASSERT(sum.contains(p) == !Polyhedron::from_constraints(2, split).is_empty());
    RC_ASSERT(hull.contains(p) ==
              (x.contains(p) || y.contains(p) || !Polyhedron::from_constraints(3, mix).is_empty()));
  }
}

TEST(Polyhedron, KnowsItsClosure) {
  const Polyhedron segment = open_segment(point("0 0"), point("1 1"));
  EXPECT_FALSE(segment.is_closed());
  EXPECT_TRUE(segment.closure().contains(closed({point("0 0"), point("1 1")})));
  EXPECT_TRUE(segment.is_disjoint_from(closed({point("1 1")})));
  EXPECT_THROW(Polyhedron::from_constraints(1, {}).generators(), std::invalid_argument);
}

TEST(Polyhedron, SolvesLinearPrograms) {
  const std::vector<Constraint> bounded{{point("1 3"), Relation::at_most, 1},
                                        {point("1 -1"), Relation::equal, 0}};
  EXPECT_EQ(maximize(point("1 1"), bounded), point("1/4 1/4"));
  EXPECT_EQ(maximize(point("1"), {{point("1"), Relation::at_most, -1}}), std::nullopt);
  EXPECT_THROW(maximize(point("1"), {}), std::domain_error);
}

}  // namespace
}  // namespace mobvi::test
