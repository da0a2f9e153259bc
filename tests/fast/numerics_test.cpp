#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "mobvi/fast/mixtures/programs.hpp"
#include "mobvi/fast/values/chain.hpp"
#include "mobvi/fast/values/descent.hpp"
#include "mobvi/reference/sets/set.hpp"

namespace mobvi::fast::detail {
namespace {

std::vector<Point> random_points(std::mt19937& random, std::size_t n) {
  std::vector<Point> points(1 + random() % 6, Point(n));
  for (Point& x : points) {
    for (Rational& coordinate : x) coordinate = ratio(1 + random() % 8, 8);
  }
  return points;
}

template <typename Real>
std::vector<Real> flat(const std::vector<Point>& points) {
  std::vector<Real> rows;
  for (const Point& x : points) {
    for (const Rational& coordinate : x) rows.push_back(at_least<Real>(coordinate));
  }
  return rows;
}

Rational support(const Set& set, const Point& weight) {
  Rational best = 0;
  for (const Point& x : set.vertices()) best = std::max(best, dot(x, weight));
  return best;
}

template <typename Real>
void expect_close(const Real& found, const Rational& truth) {
  if constexpr (is_exact<Real>) {
    EXPECT_EQ(found.rational(), truth);
  } else {
    EXPECT_NEAR(found, truth.get_d(), 1e-9);
  }
}

template <typename Real>
class Programs : public testing::Test {};
using Reals = testing::Types<double, Exact>;
TYPED_TEST_SUITE(Programs, Reals, );

TYPED_TEST(Programs, AgreeWithExactPolytopes) {
  using Real = TypeParam;
  std::mt19937 random(2020);
  for (std::size_t trial = 0; trial < 120; ++trial) {
    SCOPED_TRACE(trial);
    const std::size_t n = 2 + trial % 3;
    const std::vector<std::vector<Point>> points{random_points(random, n), random_points(random, n)};
    const Point weight = random_points(random, n)[0];
    const Set first = Set::below(points[0]);

    const auto ray = reach<Real>(flat<Real>(points[0]), std::vector<Real>(n), flat<Real>({weight}));
    expect_close(ray.value().distance, first.along(weight));

    std::vector<Point> cuts;
    for (const Facet& facet : first.facets()) {
      Point row = facet.normal;
      row.push_back(facet.bound);
      cuts.push_back(times(1 / dot(facet.normal, Point(n, 1)), row));
    }
    const auto cheapest = combine<Real>(flat<Real>(cuts), flat<Real>({weight}), std::vector(n, 1));
    expect_close(cheapest.value().bound, support(first, weight));

    const std::vector sets{flat<Real>(points[0]), flat<Real>(points[1])};
    const Meeting<Real> meeting = meet<Real>(sets, flat<Real>({weight}), noise<Real>(1e-12));
    Real value = 0;
    for (std::size_t i = 0; i < n; ++i) {
      std::array<Real, 2> means{};
      for (std::size_t k = 0; k < 2; ++k) {
        for (const auto& [j, amount] : meeting.covers[k]) means[k] += amount * sets[k][j * n + i];
      }
      value += at_least<Real>(weight[i]) * std::min(means[0], means[1]);
    }
    expect_close(value, support(intersection(first, Set::below(points[1])), weight));
  }
}

/// A ring with chords, which only node 0 leaves. Every play collects the reward 1 as it does.
Chain<double> ring(Node size, double leak) {
  Chain<double> chain;
  for (Node v = 0; v < size; ++v) {
    const double own = v == 0 ? leak : 0;
    for (const Node step : {1U, 7U}) {
      chain.successors.items.push_back((v + step) % size);
      chain.probabilities.push_back((1 - own) / 2);
    }
    chain.successors.close();
    chain.leaks.push_back(own);
    chain.rewards.push_back(own);
  }
  return chain;
}

TEST(Chains, EveryMethodSolves) {
  for (Method method : {Method::sweeps, Method::sparse_elimination, Method::krylov, Method::elimination}) {
    std::vector<double> x(700);
    solve_chain(ring(700, 0.5), 1e-13, method, x);
    for (const double value : x) EXPECT_NEAR(value, 1, 1e-9);
  }
}

TEST(Chains, EliminationSeesAnExitBelowTheRoundingError) {
  Method method = Method::elimination;
  std::vector<double> x(100);
  solve_chain(ring(100, 1e-30), 1e-13, method, x);
  for (const double value : x) EXPECT_NEAR(value, 1, 1e-12);
}

TEST(Components, OneEdgeOfARingRunsAgainstTheOrder) {
  std::vector<Node> ring(50);
  std::iota(ring.begin(), ring.end(), 0);
  std::shuffle(ring.begin(), ring.end(), std::mt19937(1));
  std::vector<Node> next(ring.size());
  for (std::size_t k = 0; k < ring.size(); ++k) next[ring[k]] = ring[(k + 1) % ring.size()];
  Graph graph;
  for (const Node u : next) {
    graph.items.push_back(u);
    graph.close();
  }

  const Lists<Node> components = strong_components(graph);
  ASSERT_EQ(components.size(), 1);
  const std::vector<Node>& order = components.items;
  for (std::size_t k = 1; k < order.size(); ++k) EXPECT_EQ(next[order[k]], order[k - 1]);
}

TEST(Descent, StaysAboveTheFixpoint) {
  // x ≥ 1 + y/3 and y ≥ x, so both are at least 3/2.
  Inequalities system{{{0, 1, 2}, {0, 1, 2}, {1, 0}}, {1.0 / 3, 1}, {1, 0}, {6, 6}};
  descend(system, {0, 1}, {0x1p-40}, 1);
  EXPECT_GT(Rational(system.values[0]), 1 + Rational(system.values[1]) / 3);
  EXPECT_GT(system.values[1], system.values[0]);
  EXPECT_LT(system.values[1], 1.5 + 1e-9);
}

}  // namespace
}  // namespace mobvi::fast::detail
