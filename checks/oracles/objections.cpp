// Holding a solver's statement against what the oracles know.
#include <fmt/core.h>

#include <algorithm>

#include "mobvi/checks/oracles/mixed.hpp"

namespace mobvi::checks::oracle {
namespace {

using mobvi::to_string;

void require(bool holds, const std::string& oracle, const std::string& otherwise) {
  if (!holds) throw Objection{oracle, otherwise};
}

int sign_of(const Formula& formula) { return formula.sense == Sense::max ? 1 : -1; }

void require_inside(const std::vector<Point>& points, const std::vector<Constraint>& set,
                    const std::string& oracle, const char* otherwise) {
  for (const Point& x : points) {
    if (!std::ranges::all_of(set, [&](const Constraint& c) { return satisfies(x, c); }))
      throw Objection{oracle, fmt::format("{} {}", to_string(x), otherwise)};
  }
}

std::vector<Constraint> constraints_of(const std::vector<HalfSpace>& half_spaces) {
  std::vector<Constraint> constraints;
  constraints.reserve(half_spaces.size());
  for (const HalfSpace& half : half_spaces)
    constraints.push_back({half.normal, Relation::at_most, half.bound});
  return constraints;
}

void check_gap(const FrontierBounds& bounds, const Hull& lower, const Rational& gap) {
  if (bounds.upper.vertices.empty()) return;
  require(bounds.upper.unbounded.empty(), "oracle/gap", "the gap is finite, though U is unbounded");
  Point worse(bounds.senses.size(), 1);
  for (std::size_t i = 0; i < worse.size(); ++i) {
    for (const Point& x : bounds.lower.vertices) worse[i] = std::max(worse[i], x[i]);
    if (bounds.senses[i] == Sense::max) worse[i] = -worse[i];
  }
  std::vector<Point> moved;
  moved.reserve(bounds.upper.vertices.size());
  for (const Point& x : bounds.upper.vertices) moved.push_back(plus(x, times(gap, worse)));
  require_inside(moved, lower.constraints, "oracle/gap",
                 "is a vertex of U made worse by the reported gap, yet it is not in L");
}

void check_bounds(const Property& property, const Knowledge& known, const Statement& said) {
  const FrontierBounds& bounds = *said.bounds;
  require(std::ranges::equal(bounds.senses, property.formulas, {}, {}, &Formula::sense), "oracle/senses",
          "the senses are not those of the property");
  const Hull lower = hull_of(bounds.senses, bounds.lower.vertices);
  std::vector<Constraint> upper = hull_of(bounds.senses, bounds.upper.vertices).constraints;
  for (const std::size_t i : bounds.upper.unbounded)
    std::erase_if(upper, [&](const Constraint& c) { return c.normal[i] != 0; });
  for (Constraint& facet : constraints_of(bounds.upper.facets)) upper.push_back(std::move(facet));

  for (const auto& [oracle, set] : known.outer)
    require_inside(lower.vertices, set.constraints, oracle, "is in L, but it is not achievable");
  for (const auto& [oracle, set] : known.inner)
    require_inside(set.vertices, upper, oracle, "is achievable, but it is not in U");
  require_inside(lower.vertices, upper, "oracle/lower-in-upper", "is in L, but not in U");
  if (said.gap) check_gap(bounds, lower, *said.gap);
}

/// The points of the set that meet all thresholds.
Polyhedron meeting(const Property& property, const std::vector<Constraint>& set) {
  const std::size_t n = property.formulas.size();
  std::vector<Constraint> all = orthant(n);
  all.insert(all.end(), set.begin(), set.end());
  for (std::size_t i = 0; i < n; ++i) {
    const auto& threshold = property.formulas[i].threshold;
    if (!threshold) continue;
    const int sign = -sign_of(property.formulas[i]);
    all.push_back({times(sign, unit_vector(n, i)), threshold->strict ? Relation::below : Relation::at_most,
                   sign * threshold->value});
  }
  return Polyhedron::from_constraints(n, all);
}

/// The supremum of a maximized coordinate, or the infimum of a minimized one, which is infinite on no points.
Amount best_of(const Polyhedron& points, std::size_t i, Sense sense) {
  Amount best = sense == Sense::max ? Amount() : Amount::infinity();
  if (points.is_empty()) return best;
  for (const Point& ray : points.generators().rays) {
    if (sense == Sense::max && ray[i] > 0) return Amount::infinity();
  }
  for (const Point& x : points.corners())
    best = sense == Sense::max ? std::max(best, Amount{x[i]}) : std::min(best, Amount{x[i]});
  return best;
}

void check_thresholds(const Property& property, const Knowledge& known, bool achievable) {
  if (known.of_thresholds) {
    Property rest = property;
    std::erase_if(rest.formulas, [](const Formula& formula) { return !formula.threshold; });
    return check_thresholds(rest, *known.of_thresholds, achievable);
  }
  if (property.formulas.size() == 1 && known.values[0]) {
    return require(
        achievable == meets(property.formulas[0], *known.values[0]), "oracle/axis",
        fmt::format("the answer is {}, but the value is {}", achievable, to_string(*known.values[0])));
  }
  for (const auto& [oracle, set] : achievable ? known.outer : known.inner) {
    require(meeting(property, set.constraints).is_empty() != achievable, oracle,
            achievable ? "the thresholds are said to be met, but they cannot be"
                       : "the thresholds are said to be out of reach, but they can be met");
  }
}

void check_value(const Property& property, const Knowledge& known, const Amount& least, const Amount& most) {
  const std::string said =
      fmt::format("the value is put between {} and {}", to_string(least), to_string(most));
  require(!(most < least), "oracle/lower-in-upper", said);
  if (property.formulas.size() == 1 && known.values[0]) {
    const Amount& value = *known.values[0];
    return require(!(value < least) && !(most < value), "oracle/axis",
                   said + ", but it is " + to_string(value));
  }
  const auto asked = std::ranges::find_if(property.formulas, [](const Formula& f) { return !f.threshold; });
  require(asked != property.formulas.end(), "oracle/senses", said + ", but none is asked for");
  const auto i = static_cast<std::size_t>(asked - property.formulas.begin());
  for (const bool is_inner : {true, false}) {
    for (const auto& [oracle, set] : is_inner ? known.inner : known.outer) {
      const Amount best = best_of(meeting(property, set.constraints), i, asked->sense);
      const bool is_floor = is_inner == (asked->sense == Sense::max);
      require(is_floor ? !(most < best) : !(best < least), oracle,
              fmt::format("{}, but it is at {} {}", said, is_floor ? "least" : "most", to_string(best)));
    }
  }
}

void check_exclusion(const Property& property, const Knowledge& known, const HalfSpace& half) {
  const std::vector<Constraint> inside = constraints_of({half});
  require(meeting(property, inside).is_empty(), "oracle/exclusion",
          "the half-space that is said to exclude the thresholds does not");
  for (const auto& [oracle, set] : known.inner)
    require_inside(set.vertices, inside, oracle, "is achievable, but the excluding half-space lacks it");
}

}  // namespace

bool meets(const Formula& formula, const Amount& value) {
  if (!formula.threshold) return true;
  const Amount limit{formula.threshold->value};
  if (value == limit) return !formula.threshold->strict;
  return (limit < value) == (formula.sense == Sense::max);
}

std::optional<Objection> object_to(const Property& property, const Knowledge& known, const Statement& said) {
  try {
    if (said.bounds) check_bounds(property, known, said);
    if (said.achievable) check_thresholds(property, known, *said.achievable);
    if (said.value) check_value(property, known, said.value->first, said.value->second);
    if (said.excluded_by) check_exclusion(property, known, *said.excluded_by);
  } catch (const Objection& objection) {
    return objection;
  }
  return std::nullopt;
}

}  // namespace mobvi::checks::oracle
