#include "mobvi/checks/oracles/exact_sets.hpp"

#include <algorithm>

#include "mobvi/checks/oracles/one_sum.hpp"

namespace mobvi::checks::oracle {
namespace {

int sign_of(Sense sense) { return sense == Sense::max ? 1 : -1; }

bool can_earn_without_end(const Arena& arena) {
  for (std::size_t i = 0; i < arena.senses.size(); ++i) {
    if (arena.senses[i] == Sense::max && highest(arena, i).is_infinite) return true;
  }
  return false;
}

/// Whether the choice can be repeated for ever with every minimized sum finite.
bool is_free(const Arena& arena, const Position& position, const Choice& choice) {
  for (std::size_t i = 0; i < arena.senses.size(); ++i) {
    if (arena.senses[i] == Sense::min && (position.owes[i] || choice.rewards[i] > 0)) return false;
  }
  return true;
}

using Vertices = std::vector<Point>;

Vertices thinned(const Arena& arena, Vertices points) {
  return points.size() <= 1 ? points : hull_of(arena.senses, std::move(points)).vertices;
}

Vertices after(const Arena& arena, const Choice& choice, const std::vector<Vertices>& sets) {
  Vertices sum{choice.rewards};
  for (const Edge& edge : choice.edges) {
    Vertices pairs;
    for (const Point& x : sum) {
      for (const Point& y : sets[edge.to]) pairs.push_back(plus(x, times(edge.probability, y)));
    }
    sum = sum.size() > 1 && sets[edge.to].size() > 1 ? thinned(arena, std::move(pairs)) : std::move(pairs);
  }
  return sum;
}

Vertices before(const Arena& arena, const Position& position, const std::vector<Vertices>& sets) {
  if (position.choices.size() == 1) return after(arena, position.choices[0], sets);
  Vertices any;
  std::vector<Constraint> all;
  for (const Choice& choice : position.choices) {
    const Vertices offered = after(arena, choice, sets);
    if (position.player == Player::maximizer) {
      any.insert(any.end(), offered.begin(), offered.end());
    } else {
      if (offered.empty()) return {};
      const Hull hull = hull_of(arena.senses, offered);
      all.insert(all.end(), hull.constraints.begin(), hull.constraints.end());
    }
  }
  return position.player == Player::maximizer ? thinned(arena, std::move(any))
                                              : describe_closed(arena.senses.size(), all).vertices;
}

/// A variable counts how often a choice is made. Each position passes on the flow that it receives, but for
/// those where the play can stay for ever at no cost. Flow that circles earns no maximized reward, since
/// those are finite.
struct Flows {
  explicit Flows(const Arena& arena) : earnings(arena.senses.size()) {
    const std::vector<bool> may_stay =
        haven(arena, [&](const Position& position, const Choice& c) { return is_free(arena, position, c); });
    for (const Position& position : arena.positions) variables += position.choices.size();
    for (std::size_t p = 0; p < may_stay.size(); ++p)
      balances.push_back(
          {Point(variables), may_stay[p] ? Relation::at_most : Relation::equal, p == 0 ? 1 : 0});
    std::size_t variable = 0;
    for (std::size_t p = 0; p < may_stay.size(); ++p) {
      for (const Choice& choice : arena.positions[p].choices) {
        balances[p].normal[variable] += 1;
        for (const Edge& edge : choice.edges) balances[edge.to].normal[variable] -= edge.probability;
        for (std::size_t i = 0; i < earnings.size(); ++i) earnings[i].push_back(choice.rewards[i]);
        ++variable;
      }
    }
  }

  /// Nothing if no strategy keeps the minimized sums finite.
  std::optional<Point> best(const Point& weights) const {
    Point objective(variables);
    for (std::size_t i = 0; i < weights.size(); ++i)
      objective = plus(objective, times(weights[i], earnings[i]));
    const std::optional<Point> flow = maximize(objective, balances);
    if (!flow) return std::nullopt;
    Point point;
    for (const Point& row : earnings) point.push_back(dot(row, *flow));
    return point;
  }

  std::size_t variables = 0;
  std::vector<Point> earnings;
  std::vector<Constraint> balances;
};

}  // namespace

Hull hull_of(const std::vector<Sense>& senses, std::vector<Point> points) {
  const std::size_t n = senses.size();
  if (points.empty()) return {{}, {{Point(n), Relation::at_most, -1}}};
  Generators generators{std::move(points), {}, {}};
  for (std::size_t i = 0; i < n; ++i)
    generators.rays.push_back(times(-sign_of(senses[i]), unit_vector(n, i)));
  Hull hull = describe_closed(n, generators);
  std::ranges::sort(hull.vertices);
  return hull;
}

std::optional<Hull> backward_induction(const Arena& arena, std::size_t most) {
  const auto order = components(arena);
  if (order.size() < arena.positions.size() || can_earn_without_end(arena)) return std::nullopt;
  std::vector<Vertices> sets(arena.positions.size());
  for (const auto& component : order) {
    const std::size_t p = component[0];
    const Position& position = arena.positions[p];
    const auto returns = [&](const Choice& choice) {
      return std::ranges::any_of(choice.edges, [&](const Edge& edge) { return edge.to == p; });
    };
    if (std::ranges::any_of(position.choices, returns)) {
      // An arena keeps such a position only if it pays or owes, so a minimized sum is infinite there.
      const Choice& only = position.choices[0];
      if (position.choices.size() > 1 || only.edges.size() > 1 || only.may_end()) return std::nullopt;
      continue;
    }
    sets[p] = before(arena, position, sets);
    if (sets[p].size() > most) return std::nullopt;
  }
  return hull_of(arena.senses, sets[0]);
}

std::optional<Enclosure> linear_program(const Arena& arena, std::size_t work) {
  std::size_t choices = 0;
  for (const Position& position : arena.positions) choices += position.choices.size();
  const std::size_t programs = work / std::max<std::size_t>(choices * choices * choices, 1);
  if (programs == 0 || can_earn_without_end(arena)) return std::nullopt;
  const Flows flows(arena);
  Point even;
  for (const Sense sense : arena.senses) even.emplace_back(sign_of(sense));
  const std::optional<Point> first = flows.best(even);
  if (!first) return Enclosure{hull_of(arena.senses, {}), hull_of(arena.senses, {}), true};

  // Push each facet outward until none moves. Every push finds a vertex of the program, so this ends.
  std::vector<Point> points{*first};
  std::vector<Constraint> pushed{{even, Relation::at_most, dot(even, *first)}};
  while (true) {
    const Hull inner = hull_of(arena.senses, points);
    const std::size_t known = points.size();
    for (const Constraint& facet : inner.constraints) {
      const Point normal = primitive(facet.normal);
      if (std::ranges::find(pushed, normal, &Constraint::normal) != pushed.end()) continue;
      if (pushed.size() == programs) return Enclosure{hull_of(arena.senses, points), {{}, pushed}, false};
      Point point = flows.best(normal).value();
      pushed.push_back({normal, Relation::at_most, dot(normal, point)});
      if (!satisfies(point, facet)) points.push_back(std::move(point));
    }
    if (points.size() == known) return Enclosure{inner, inner, true};
  }
}

}  // namespace mobvi::checks::oracle
