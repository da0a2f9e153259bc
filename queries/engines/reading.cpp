// From points and half-spaces about payoffs to an outcome in the user's units.
#include <algorithm>

#include "mobvi/fast/state_bounds.hpp"
#include "mobvi/queries/engines/engines.hpp"
#include "mobvi/queries/strategy.hpp"
#include "mobvi/reference/sets/gap.hpp"

namespace mobvi::queries {
namespace {

using checks::Conclusion;
using checks::HalfSpace;
using checks::Sense;

/// A query with more objectives needs no polytope, and gets none.
constexpr std::size_t most_drawn_objectives = 5;

/// With each side condition at 1.
HalfSpace own_units(const Task& task, HalfSpace half) {
  for (std::size_t i = 0; i < half.normal.size(); ++i) {
    if (i < task.measures.size() && !task.measures[i].is_complement) continue;
    half.bound -= half.normal[i];
    half.normal[i] = -half.normal[i];
  }
  half.normal.resize(task.measures.size());
  return half;
}

std::vector<Sense> senses_of(const Task& task) {
  std::vector<Sense> senses;
  senses.reserve(task.measures.size());
  for (const Measure& measure : task.measures) senses.push_back(measure.sense);
  return senses;
}

checks::FrontierBounds bounds_in_own_units(const Task& task, const Conclusion& conclusion) {
  const std::size_t n = task.measures.size();
  std::vector<Point> points;
  for (const Point& x : conclusion.points) {
    if (std::any_of(x.begin() + static_cast<std::ptrdiff_t>(n), x.end(),
                    [](const Rational& p) { return p < 1; }))
      continue;
    Point& own = points.emplace_back();
    for (std::size_t i = 0; i < n; ++i) own.push_back(in_other_units(task.measures[i], x[i]));
  }
  std::vector<HalfSpace> half_spaces;
  half_spaces.reserve(conclusion.half_spaces.size() + n);
  for (const HalfSpace& half : conclusion.half_spaces) half_spaces.push_back(own_units(task, half));

  // A probability is at most 1, and nothing is below 0, whatever has been proved.
  Point worst;
  for (std::size_t i = 0; i < n; ++i) {
    const Measure& measure = task.measures[i];
    if (measure.is_probability) half_spaces.push_back({unit_vector(n, i), 1});
    if (measure.is_probability || measure.sense == Sense::max)
      worst.emplace_back(measure.sense == Sense::max ? 0 : 1);
  }
  if (points.empty() && worst.size() == n) points.push_back(worst);
  const std::vector<Sense> senses = senses_of(task);
  return {senses, checks::frontier_of(senses, points), checks::frontier_within(senses, half_spaces)};
}

Conclusion coarsened(const Conclusion& conclusion, const std::optional<Point>& attained) {
  Conclusion result;
  if (attained || !conclusion.points.empty())
    result.points.push_back(attained ? *attained : conclusion.points.back());
  for (const HalfSpace& half : conclusion.half_spaces) {
    const auto is_weighed = [](const Rational& x) { return sgn(x) != 0; };
    if (std::ranges::count_if(half.normal, is_weighed) <= 1) result.half_spaces.push_back(half);
  }
  return result;
}

void read_bounds(const Task& task, const Conclusion& conclusion, const Rational& epsilon, Detail detail,
                 Outcome& outcome) {
  if (!task.is_reachability()) {
    outcome.bounds = bounds_in_own_units(task, conclusion);
    outcome.gap = checks::additive_gap(outcome.bounds);
    return;
  }
  Bounds sets = detail == Detail::whole ? fast::bounds_of(conclusion, task.measures.size())
                                        : Bounds{Set::origin(1), Set::origin(1)};
  if (detail == Detail::whole) {
    outcome.gap = gap(sets.lower, sets.upper, epsilon).at_most;
  } else {
    // No ray in a box is longer than the way along its edges.
    Point corner(task.measures.size(), 1);
    for (const HalfSpace& half : conclusion.half_spaces) {
      for (std::size_t i = 0; i < corner.size(); ++i) {
        if (sgn(half.normal[i]) > 0) corner[i] = std::min<Rational>(corner[i], half.bound / half.normal[i]);
      }
    }
    sets = {conclusion.points.empty() ? Set::origin(corner.size()) : Set::box(conclusion.points[0]),
            Set::box(corner)};
    outcome.gap = sets.lower == sets.upper ? Rational(0) : dot(corner, Point(corner.size(), 1));
  }
  outcome.bounds = checks::frontier_bounds(sets);
  outcome.sets = Result{Status::converged, 0, *outcome.gap, sets, nullptr};
}

/// A long fraction says no more than a decimal on its safe side, and a strategy is easier to verify with the
/// room that this leaves.
void shorten(fast::Verdict& verdict, std::size_t free, Sense sense, const Rational& epsilon) {
  const Rational step(1, 1'000'000'000);
  if (!verdict.outer || verdict.inner == verdict.outer || verdict.inner->get_den() <= step.get_den()) return;
  fast::Verdict shorter = verdict;
  const Rational steps = (*verdict.attained)[free] / step;
  shorter.inner = (Integer(steps) + (sense == Sense::max ? 0 : 1)) * step;
  (*shorter.attained)[free] = *shorter.inner;
  const bool is_fine = abs(*verdict.inner) > 1000 * step && fast::is_settled(shorter, epsilon);
  if (is_fine) verdict = std::move(shorter);
}

std::vector<Sense> payoff_senses(const Task& task) {
  std::vector<Sense> senses;
  senses.reserve(task.played.payoffs.size());
  for (const checks::Payoff& payoff : task.played.payoffs) senses.push_back(payoff.sense);
  return senses;
}

Value value_of(const Measure& measure, Sense sense, const fast::Verdict& verdict) {
  Value value =
      sense == Sense::max ? Value{verdict.inner, verdict.outer} : Value{verdict.outer, verdict.inner};
  if (!measure.is_probability) return value;
  value.upper = std::min<Rational>(value.upper.value_or(1), 1);
  return measure.is_complement ? Value{1 - *value.upper, 1 - *value.lower} : value;
}

void read_verdict(const Task& task, const Conclusion& conclusion, const Rational& epsilon, Outcome& outcome) {
  const fast::Thresholds thresholds = payoff_thresholds(task);
  const std::vector<Sense> senses = payoff_senses(task);
  fast::Verdict verdict = fast::decide(senses, conclusion, thresholds);
  if (verdict.inner) {
    const auto free = static_cast<std::size_t>(
        std::ranges::find_if(thresholds, [](const auto& t) { return !t; }) - thresholds.begin());
    shorten(verdict, free, senses[free], epsilon);
    outcome.value = value_of(task.measures[free], senses[free], verdict);
  }
  outcome.achievable = verdict.achievable;
  outcome.is_settled = fast::is_settled(verdict, epsilon);
  outcome.attained = verdict.attained;
  if (verdict.excluded_by) outcome.excluded_by = own_units(task, *verdict.excluded_by);
}

/// What the other side can hold the cost to is the most that the user's side can gain, and the other way
/// round.
void read_dual(const Task& task, const Conclusion& conclusion, Outcome& outcome) {
  Task cost = task;
  cost.measures[0].sense = Sense::min;
  const checks::FrontierBounds theirs = bounds_in_own_units(cost, conclusion);
  std::vector<HalfSpace> limits;
  limits.reserve(theirs.lower.vertices.size());
  for (const Point& x : theirs.lower.vertices) limits.push_back({{1}, x[0]});
  const std::vector<Sense> senses{Sense::max};
  outcome.bounds = {senses, checks::frontier_of(senses, theirs.upper.vertices),
                    checks::frontier_within(senses, limits)};
  outcome.gap = checks::additive_gap(outcome.bounds);
  outcome.attained.reset();
  outcome.excluded_by.reset();
  if (outcome.achievable && task.query->thresholds[0]) outcome.achievable = !*outcome.achievable;
}

}  // namespace

fast::Thresholds payoff_thresholds(const Task& task) {
  fast::Thresholds thresholds = task.query.value().thresholds;
  for (std::size_t i = 0; i < thresholds.size(); ++i) {
    if (thresholds[i])
      *thresholds[i] = {in_other_units(task.measures[i], thresholds[i]->value),
                        thresholds[i]->strict != task.is_dual};
  }
  thresholds.resize(task.played.payoffs.size(), Threshold{1});
  return thresholds;
}

bool asks_least_cost(const Task& task) {
  for (std::size_t i = 0; task.query && i < task.measures.size(); ++i) {
    const Measure& measure = task.measures[i];
    if (!task.query->thresholds[i] && measure.sense == Sense::min && !measure.is_probability) return true;
  }
  return false;
}

Outcome read_conclusion(const Task& task, const Conclusion& conclusion, const Rational& epsilon,
                        Detail detail) {
  Outcome outcome;
  if (task.query) read_verdict(task, conclusion, epsilon, outcome);
  if (task.query && task.measures.size() > most_drawn_objectives) detail = Detail::coarse;
  if (task.is_dual) {
    read_dual(task, conclusion, outcome);
  } else {
    read_bounds(task, detail == Detail::whole ? conclusion : coarsened(conclusion, outcome.attained), epsilon,
                detail, outcome);
  }
  if (!task.query) outcome.is_settled = outcome.gap && is_closed_to(*outcome.gap, epsilon);
  if (asks_least_cost(task) && task.measures.size() == 1 && outcome.achievable == false) {
    outcome.achievable = true;
    outcome.value = Value{};
    outcome.excluded_by.reset();
  }
  return outcome;
}

Outcome outcome_of(const Task& task, const Conclusion& conclusion, const Rational& epsilon) {
  Outcome outcome =
      task.is_infinite ? infinite_outcome(task) : read_conclusion(task, conclusion, epsilon, Detail::whole);
  if (!task.is_infinite) outcome.evidence = Evidence::proof;
  if (asks_least_cost(task) && outcome.achievable == false) {
    outcome.achievable.reset();
    outcome.excluded_by.reset();
    outcome.is_settled = false;
  }
  return outcome;
}

Outcome infinite_outcome(const Task& task) {
  Outcome outcome;
  outcome.evidence = Evidence::graph;
  outcome.gap = 0;
  const checks::Frontier all{{{0}}, {}, {0}};
  outcome.bounds = {{Sense::max}, all, all};
  outcome.is_settled = true;
  if (task.query) outcome.achievable = true;
  if (task.query && !task.query->thresholds[0]) outcome.value = Value{};
  return outcome;
}

}  // namespace mobvi::queries
