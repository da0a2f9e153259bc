#include "mobvi/reference/runs/query.hpp"

#include <algorithm>

#include "mobvi/reference/graphs/qualitative.hpp"
#include "mobvi/reference/sets/gap.hpp"

namespace mobvi {
namespace {

/// The thresholds as a point of the orthant, with 0 for the objectives that have none.
Point least_point(const Query& query) {
  Point point;
  for (const auto& threshold : query.thresholds) {
    point.push_back(threshold && sgn(threshold->value) > 0 ? threshold->value : Rational(0));
  }
  return point;
}

/// A strict threshold needs room to move from the least point along its axis.
bool meets(const Query& query, const Set& set) {
  const Point point = least_point(query);
  if (!set.contains(point)) return false;
  for (std::size_t i = 0; i < point.size(); ++i) {
    const auto& threshold = query.thresholds[i];
    if (!threshold || !threshold->strict || sgn(threshold->value) < 0) continue;
    const auto blocks = [&](const Facet& f) {
      return sgn(f.normal[i]) > 0 && dot(f.normal, point) == f.bound;
    };
    if (std::ranges::any_of(set.facets(), blocks)) return false;
  }
  return true;
}

/// The supremum of the free objective, in a set that meets the thresholds.
Rational best_value(const Query& query, const Set& set) {
  const Point point = least_point(query);
  const auto axis = static_cast<std::size_t>(
      std::ranges::find_if(query.thresholds, [](const auto& t) { return !t; }) - query.thresholds.begin());
  std::optional<Rational> best;
  for (const Facet& facet : set.facets()) {
    if (sgn(facet.normal[axis]) == 0) continue;
    const Rational room = (facet.bound - dot(facet.normal, point)) / facet.normal[axis];
    if (!best || room < *best) best = room;
  }
  return best.value();
}

}  // namespace

QueryKind kind(const Query& query) {
  const auto free =
      static_cast<std::size_t>(std::ranges::count_if(query.thresholds, [](const auto& t) { return !t; }));
  if (query.thresholds.empty() || (free > 1 && free < query.thresholds.size())) {
    throw std::invalid_argument("a query maximizes all its objectives, one of them, or none");
  }
  if (free == 0) return QueryKind::achievability;
  return free == 1 ? QueryKind::numerical : QueryKind::frontier;
}

Answer answer(const Query& query, const Bounds& bounds) {
  const QueryKind asked = kind(query);
  if (asked == QueryKind::frontier) return {};
  const Set upper = regular_hull(bounds.upper);
  if (!meets(query, upper)) return {false, std::nullopt};
  if (!meets(query, bounds.lower)) return {};
  if (asked == QueryKind::achievability) return {true, std::nullopt};
  return {true, Interval{best_value(query, bounds.lower), best_value(query, upper)}};
}

bool is_settled(const Answer& answer, const Rational& epsilon) {
  if (!answer.value) return answer.achievable.has_value();
  return is_closed_to(answer.value->upper - answer.value->lower, epsilon);
}

std::optional<bool> decide_on_graph(const Game& game, const Query& query) {
  if (query.thresholds.size() != 1 || !query.thresholds[0]) return std::nullopt;
  const auto& [value, strict] = *query.thresholds[0];
  if (strict && value == 0) return positive_states(game, 0)[index(game.initial())];
  if (!strict && value == 1) return almost_sure_states(game, 0)[index(game.initial())];
  return std::nullopt;
}

}  // namespace mobvi
