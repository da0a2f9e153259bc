#include "mobvi/queries/strategy_start.hpp"

#include <algorithm>

#include "mobvi/reference/sets/polyhedron.hpp"

namespace mobvi::queries {
namespace {

int sign_of(const checks::Payoff& payoff) { return payoff.sense == checks::Sense::max ? 1 : -1; }

Point mean(const std::vector<Point>& points, const Point& shares) {
  Point sum(points[0].size());
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (sgn(shares[k]) != 0) sum = plus(sum, times(shares[k], points[k]));
  }
  return sum;
}

/// To multiples of 1/steps, with the same sum.
Point rounded(Point shares, const Integer& steps) {
  const auto largest = std::ranges::max_element(shares);
  for (auto share = shares.begin(); share != shares.end(); ++share) {
    if (share == largest) continue;
    const Rational near = ratio(Integer(*share * steps + ratio(1, 2)), steps);
    *largest += *share - near;
    *share = near;
  }
  return shares;
}

}  // namespace

bool meets(const std::vector<checks::Payoff>& payoffs, const Point& x, const Point& goal) {
  for (std::size_t i = 0; i < payoffs.size(); ++i) {
    if (sign_of(payoffs[i]) * cmp(x[i], goal[i]) < 0) return false;
  }
  return true;
}

std::optional<Point> mixture_for(const std::vector<checks::Payoff>& payoffs, const std::vector<Point>& points,
                                 const Point& goal) {
  if (points.empty()) return std::nullopt;
  const std::size_t n = payoffs.size();
  std::vector<Point> gains(n);
  Point all_gains(points.size());
  for (std::size_t i = 0; i < n; ++i) {
    for (const Point& x : points) gains[i].emplace_back(sign_of(payoffs[i]) * x[i]);
    all_gains = plus(all_gains, gains[i]);
  }
  const auto best = [&](const Point& objective, const Point& least) {
    std::vector<Constraint> constraints{{Point(points.size(), 1), Relation::equal, 1}};
    for (std::size_t i = 0; i < n; ++i) {
      constraints.push_back({times(-1, gains[i]), Relation::at_most, -sign_of(payoffs[i]) * least[i]});
    }
    return maximize(objective, constraints);
  };

  // Room to spare lets the strategy be verified without exact values. The mean of these optima has room
  // wherever there is any.
  Point roomy(n);
  for (const Point& gain : gains) {
    const std::optional<Point> shares = best(gain, goal);
    if (!shares) return std::nullopt;
    roomy = plus(roomy, times(ratio(1, n), mean(points, *shares)));
  }
  Point shares = best(all_gains, roomy).value();
  const Point halfway = times(ratio(1, 2), plus(goal, roomy));
  for (Integer steps = 10; steps < 1'000'000'000'000; steps *= 10) {
    Point simpler = rounded(shares, steps);
    if (dominated(Point(points.size()), simpler) && meets(payoffs, mean(points, simpler), halfway))
      return simpler;
  }
  return shares;
}

}  // namespace mobvi::queries
