#include "mobvi/queries/claims/answers.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/formats/text/number.hpp"

namespace mobvi::queries {
namespace {

using checks::Comparison;
using checks::Fault;
using checks::Sense;
using checks::Verdict;
using formats::Rounding;

/// Nothing stands for infinity.
using Number = std::optional<Rational>;

bool is_at_most(const Number& a, const Number& b) { return !b || (a && *a <= *b); }

std::string text_of(const Number& x, Rounding rounding) {
  return x ? formats::to_decimal(*x, rounding, 10) : "infinity";
}

/// The half of an answer, and the outcome that it meets.
class Hearing {
 public:
  Hearing(const Task& task, const Outcome& outcome) : task_(&task), outcome_(&outcome) {
    const auto& thresholds = task.query.value().thresholds;
    free_ = std::ranges::find_if(thresholds, [](const auto& t) { return !t; }) - thresholds.begin();
    is_max_ = free_ == thresholds.size() || task.measures[free_].sense == Sense::max;
  }

  Comparison inner(const checks::ClaimedAnswer& answer, const Rational& tolerance) const {
    if (!answer.achievable) return {Verdict::confirmed};
    const Number claimed = answer.value ? worst(answer.value->lower, answer.value->upper) : Rational(0);
    if (!outcome_->achievable) return {Verdict::undecided};
    if (!*outcome_->achievable) {
      // Our bounds are about finite costs only.
      if (!is_max_ && !claimed) return {Verdict::confirmed};
      return refuted(Fault::not_achievable, claimed, outcome_->excluded_by,
                     fmt::format("no strategy meets the thresholds {}", limits()));
    }
    if (!answer.value) return {Verdict::confirmed};
    if (!outcome_->value) return {Verdict::undecided};
    const Number lenient = moved(claimed, -tolerance);
    if (is_no_better(lenient, ensured())) return {Verdict::confirmed};
    if (is_no_better(lenient, possible())) return {Verdict::undecided};
    return refuted(Fault::not_achievable, claimed, at_best(possible()),
                   fmt::format("the claimed value {} is not achievable: the value is at {} {}{}",
                               text_of(claimed, Rounding::nearest), is_max_ ? "most" : "least",
                               text_of(possible(), is_max_ ? Rounding::up : Rounding::down), conditions()));
  }

  Comparison outer(const checks::ClaimedAnswer& answer, const Rational& tolerance) const {
    if (answer.achievable && !answer.value) return {Verdict::confirmed};
    if (!outcome_->achievable) return {Verdict::undecided};
    if (!*outcome_->achievable) return {Verdict::confirmed};
    if (!answer.achievable) {
      return refuted(Fault::missed, outcome_->value ? ensured() : std::nullopt, std::nullopt,
                     fmt::format("a strategy meets the thresholds {}", limits()));
    }
    if (!outcome_->value) return {Verdict::undecided};
    const Number claimed = worst(answer.value->upper, answer.value->lower);
    const Number lenient = moved(claimed, tolerance);
    if (is_no_better(possible(), lenient)) return {Verdict::confirmed};
    if (is_no_better(ensured(), lenient)) return {Verdict::undecided};
    return refuted(Fault::missed, ensured(), at_best(claimed),
                   fmt::format("the claimed value {} is not the best: the value is at {} {}{}",
                               text_of(claimed, Rounding::nearest), is_max_ ? "least" : "most",
                               text_of(ensured(), is_max_ ? Rounding::down : Rounding::up), conditions()));
  }

 private:
  Number worst(const Number& lower, const Number& upper) const { return is_max_ ? lower : upper; }
  Number ensured() const { return worst(outcome_->value->lower, outcome_->value->upper); }
  Number possible() const { return worst(outcome_->value->upper, outcome_->value->lower); }
  bool is_no_better(const Number& a, const Number& b) const {
    return is_max_ ? is_at_most(a, b) : is_at_most(b, a);
  }

  /// Better for a positive tolerance.
  Number moved(const Number& x, const Rational& tolerance) const {
    return x ? Number(*x + (is_max_ ? 1 : -1) * checks::allowance(*x, tolerance)) : x;
  }

  std::string limits() const {
    std::string text;
    for (std::size_t i = 0; i < task_->measures.size(); ++i) {
      const auto& threshold = task_->query->thresholds[i];
      if (!threshold) continue;
      const char* relation = task_->measures[i].sense == Sense::max ? (threshold->strict ? ">" : "≥")
                                                                    : (threshold->strict ? "<" : "≤");
      text += fmt::format("{}{} {} {}", text.empty() ? "" : ", ", task_->measures[i].name, relation,
                          formats::to_decimal(threshold->value, Rounding::nearest, 12));
    }
    return text;
  }

  std::string conditions() const { return task_->measures.size() == 1 ? "" : " where " + limits(); }

  /// Beside thresholds, a bound on the value is no half-space that holds everywhere.
  std::optional<checks::HalfSpace> at_best(const Number& bound) const {
    if (!bound || task_->measures.size() > 1) return std::nullopt;
    return checks::HalfSpace{{is_max_ ? 1 : -1}, is_max_ ? *bound : Rational(-*bound)};
  }

  /// Its point has the thresholds, and the value where there is none.
  Comparison refuted(Fault fault, const Number& value, const std::optional<checks::HalfSpace>& half_space,
                     std::string reason) const {
    checks::Refutation refutation{fault, task_->game.initial(), std::nullopt,
                                  {},    std::nullopt,          std::move(reason)};
    if (half_space) refutation.half_space = Facet{half_space->normal, half_space->bound};
    if (value || free_ == task_->measures.size()) {
      for (const auto& threshold : task_->query->thresholds)
        refutation.point.push_back(threshold ? threshold->value : *value);
    }
    return {Verdict::refuted, std::move(refutation)};
  }

  const Task* task_;
  const Outcome* outcome_;
  /// The place of the measure with no threshold, or the number of measures.
  std::size_t free_;
  bool is_max_;
};

Number best_of(const checks::Frontier& frontier, Sense sense) {
  if (!frontier.unbounded.empty()) return std::nullopt;
  if (frontier.vertices.empty()) return sense == Sense::max ? Number(0) : std::nullopt;
  return (sense == Sense::max ? std::ranges::max(frontier.vertices) : std::ranges::min(frontier.vertices))[0];
}

}  // namespace

Query in_favour_of(Half half, const Task& task, const Rational& tolerance) {
  Query query = task.query.value();
  for (std::size_t i = 0; i < query.thresholds.size(); ++i) {
    std::optional<Threshold>& threshold = query.thresholds[i];
    if (!threshold) continue;
    const bool is_up = (task.measures[i].sense == Sense::max) == (half == Half::outer);
    const Rational moved =
        threshold->value + (is_up ? 1 : -1) * checks::allowance(threshold->value, tolerance);
    // P>=1 stays what it is, for past 1 any value would pass for the best.
    Rational kept = std::max<Rational>(moved, 0);
    if (task.measures[i].is_probability) kept = std::min<Rational>(kept, 1);
    if (kept != threshold->value || (half == Half::inner && moved != kept)) threshold = {kept, false};
  }
  return query;
}

Comparison compare(const checks::ClaimedAnswer& answer, Half half, const Task& task, const Outcome& outcome,
                   const Rational& tolerance) {
  if (outcome.evidence == Evidence::none || outcome.violation) return {Verdict::undecided};
  const Hearing hearing(task, outcome);
  return half == Half::inner ? hearing.inner(answer, tolerance) : hearing.outer(answer, tolerance);
}

checks::ClaimedAnswer as_answer(const checks::Statement& statement, Sense sense) {
  const Number inner = statement.inner ? best_of(*statement.inner, sense) : std::nullopt;
  const Number outer = statement.outer ? best_of(*statement.outer, sense) : std::nullopt;
  return {true, sense == Sense::max ? checks::ClaimedValue{inner, outer} : checks::ClaimedValue{outer, inner},
          statement.inner.has_value(), statement.outer.has_value()};
}

}  // namespace mobvi::queries
