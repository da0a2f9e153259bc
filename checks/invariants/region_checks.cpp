#include "mobvi/checks/invariants/region_checks.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "mobvi/reference/sets/pieces.hpp"

namespace mobvi::checks {
namespace {

Violation along(const char* invariant, State s, const Point& direction, std::string detail) {
  return {invariant, 0, s, primitive(direction), std::move(detail)};
}

std::optional<Violation> check_partition(const MecAnalysis& analysis, std::size_t dimension) {
  const State s = analysis.mec.front();
  const Pieces directions = all_directions(dimension).cones;
  Pieces earlier;
  for (const Region& region : analysis.regions) {
    if (region.cones.empty() || std::ranges::any_of(region.cones, &Polyhedron::is_empty)) {
      return along("consistency/regions-cover", s, {}, "a region has an empty part");
    }
    if (const auto stray = point_outside(region.cones, directions)) {
      return along("consistency/regions-cover", s, *stray, "a region holds a vector that is no direction");
    }
    const Pieces overlap = intersection(earlier, region.cones);
    if (!overlap.empty()) {
      return along("consistency/regions-disjoint", s, any_direction({overlap}),
                   "two regions share a direction");
    }
    std::ranges::copy(region.cones, std::back_inserter(earlier));
  }
  if (const auto missed = point_outside(directions, earlier)) {
    return along("consistency/regions-cover", s, *missed, "no region holds a direction");
  }
  return std::nullopt;
}

/// A direction of the cone along which `other` is at most `best`, given that it is nowhere less.
/// `reach` is the cone's intersection with `best`.
std::optional<Point> tie(const Polyhedron& cone, const Polyhedron& reach, const Set& other) {
  for (const Facet& facet : other.facets()) {
    if (sgn(facet.bound) == 0) {
      const Polyhedron zero = cone.intersection({{times(-1, facet.normal), Relation::below, 0}});
      if (!zero.is_empty()) return zero.generators().points.front();
      continue;
    }
    // If a valid inequality is tight anywhere on a polyhedron, it is so at one of its generating points.
    for (const Point& x : reach.generators().points) {
      if (dot(facet.normal, x) == facet.bound) return x;
    }
  }
  return std::nullopt;
}

/// A direction of the region along which the least of `sets` are not just those marked `least`.
std::optional<Point> other_argmin(const Region& region, const std::vector<Set>& sets,
                                  const std::vector<bool>& least) {
  if (std::ranges::all_of(sets, [&](const Set& set) { return set == sets[0]; })) return std::nullopt;
  for (const Polyhedron& cone : region.cones) {
    for (std::size_t a = 0; a < sets.size(); ++a) {
      if (!least[a]) continue;
      // X[d] ≤ Y[d] for all directions d of a cone just if cone ∩ X ⊆ Y.
      const Polyhedron reach = cone.intersection(sets[a].pieces().front());
      for (std::size_t b = 0; b < sets.size(); ++b) {
        if (b == a) continue;
        if (auto beyond = point_outside(Pieces{reach}, sets[b].pieces())) return beyond;
        if (least[b]) continue;
        if (auto level = tie(cone, reach, sets[b])) return level;
      }
    }
  }
  return std::nullopt;
}

/// The states that `start` reaches along the edges.
std::set<State> reach(State start, const std::multimap<State, State>& edges) {
  std::set<State> seen{start};
  for (std::vector<State> open{start}; !open.empty();) {
    const auto [first, last] = edges.equal_range(open.back());
    open.pop_back();
    for (auto edge = first; edge != last; ++edge) {
      if (seen.insert(edge->second).second) open.push_back(edge->second);
    }
  }
  return seen;
}

/// A state that keeps the candidate from being an end component without the actions in `banned`.
std::optional<State> misfit(const Game& game, const Component& candidate, const std::set<Action>& banned) {
  const std::set<State> members(candidate.begin(), candidate.end());
  const auto stays = [&](Transition t) { return members.contains(t.target); };
  std::multimap<State, State> forward;
  std::multimap<State, State> backward;
  for (const State s : candidate) {
    for (const Action a : game.actions(s)) {
      if (banned.contains(a) || !std::ranges::all_of(game.transitions(a), stays)) continue;
      for (const Transition t : game.transitions(a)) {
        forward.emplace(s, t.target);
        backward.emplace(t.target, s);
      }
    }
  }
  const std::set<State> from_first = reach(candidate.at(0), forward);
  const std::set<State> to_first = reach(candidate.at(0), backward);
  for (const State s : candidate) {
    if (!forward.contains(s) || !from_first.contains(s) || !to_first.contains(s)) return s;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Violation> check_analysis(const Game& game, const StateSets& lower,
                                        const MecAnalysis& analysis) {
  if (auto violation = check_partition(analysis, game.dimension())) return violation;

  std::map<State, std::vector<Set>> choices;
  for (const State s : analysis.mec) {
    if (game.player(s) != Player::minimizer || game.actions(s).size() == 1) continue;
    for (const Action a : game.actions(s)) choices[s].push_back(action_set(game, lower, s, a));
  }

  for (std::size_t r = 0; r < analysis.regions.size(); ++r) {
    const Point direction = any_direction(analysis.regions[r]);
    std::set<Action> suboptimal;
    for (const auto& [s, sets] : choices) {
      std::vector<Rational> values(sets.size());
      std::ranges::transform(sets, values.begin(), [&](const Set& set) { return set.along(direction); });
      std::vector<bool> least(sets.size());
      for (std::size_t a = 0; a < sets.size(); ++a) {
        least[a] = values[a] == *std::ranges::min_element(values);
        if (!least[a]) suboptimal.insert(game.actions(s)[a]);
      }
      if (const auto other = other_argmin(analysis.regions[r], sets, least)) {
        return along("consistency/best-actions", s, *other,
                     "Minimizer's best actions differ from those along " + to_string(direction) +
                         " in the same region");
      }
    }
    for (const Component& candidate : analysis.candidates.at(r)) {
      if (const auto s = misfit(game, candidate, suboptimal)) {
        return along("consistency/end-component", *s, direction,
                     "its candidate is no end component when Minimizer plays the best actions");
      }
    }
  }
  return std::nullopt;
}

}  // namespace mobvi::checks
