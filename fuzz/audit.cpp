#include "mobvi/fuzz/audit.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/checks/proofs/kernel.hpp"
#include "mobvi/formats/models/json_game.hpp"
#include "mobvi/fuzz/alter_proof.hpp"
#include "mobvi/fuzz/strategy_reader.hpp"
#include "mobvi/queries/question.hpp"
#include "mobvi/queries/strategy.hpp"

namespace mobvi::fuzz {
namespace {

namespace oracle = checks::oracle;
using checks::Conclusion;
using checks::Sense;
using oracle::Amount;
using oracle::Objection;

constexpr std::uint64_t alterations = 4;
/// To evaluate a strategy takes time cubic in this.
constexpr std::size_t most_positions = 1000;

void require(bool holds, const char* check, const std::string& otherwise) {
  if (!holds) throw Objection{check, otherwise};
}

Amount amount_of(const std::optional<Rational>& x) { return x ? Amount{*x} : Amount::infinity(); }

bool is_as_good(Sense sense, const Amount& x, const Amount& y) {
  return sense == Sense::max ? !(x < y) : !(y < x);
}

oracle::Statement statement_of(const queries::Task& task, const queries::Outcome& answer) {
  oracle::Statement said;
  if (!task.query) {
    said.bounds = answer.bounds;
    said.gap = answer.gap;
  }
  said.achievable = answer.achievable;
  if (answer.value) said.value = {amount_of(answer.value->lower), amount_of(answer.value->upper)};
  said.excluded_by = answer.excluded_by;
  return said;
}

class Audit {
 public:
  Audit(const Case& c, const oracle::Knowledge& known, const queries::Task& task,
        const queries::Outcome& answer, const Rational& epsilon, Tallies& tallies)
      : game_(c.game),
        property_(property_of(c)),
        known_(known),
        task_(task),
        answer_(answer),
        epsilon_(epsilon),
        tallies_(tallies) {}

  void run() {
    if (const auto& violation = answer_.violation)
      throw Objection{violation->invariant, describe(*violation, task_.played.game)};
    consult(answer_, "");
    if (answer_.is_settled) check_settled();
    if (answer_.evidence == queries::Evidence::graph && !answer_.proof) return;
    check_proof();
    if (!task_.is_dual && !task_.is_infinite) check_strategy();
    for (std::uint64_t k = 0; k < alterations && !sections_.empty(); ++k) check_altered(k);
  }

 private:
  void consult(const queries::Outcome& answer, const std::string& prefix) const {
    if (const auto objection = object_to(property_, known_, statement_of(task_, answer)))
      throw Objection{prefix + objection->oracle, objection->detail};
  }

  void check_settled() const {
    bool is_close = answer_.gap && *answer_.gap < epsilon_;
    if (task_.query) {
      const bool asks_for_value = kind(*task_.query) == QueryKind::numerical;
      is_close =
          answer_.achievable == false || (asks_for_value ? is_narrow() : answer_.achievable.has_value());
    }
    require(is_close, "oracle/early-stop", "the answer is called settled, but it is open by ε or more");
  }

  bool is_narrow() const {
    if (!answer_.value) return false;
    const auto& [lower, upper] = *answer_.value;
    return lower ? upper && *upper - *lower < epsilon_ * std::max(*upper, Rational(1)) : !upper;
  }

  void check_proof() {
    require(answer_.proof.has_value(), "proof/missing", "a proof was asked for, but there is none");
    try {
      for (const auto& make : *answer_.proof) {
        sections_.push_back(make());
        checks::check(task_.played, sections_.back(), conclusion_);
      }
    } catch (const checks::ProofRefused& refusal) {
      throw Objection{"proof/" + refusal.rule,
                      fmt::format("the kernel refuses the proof at {}: {}",
                                  task_.played.game.name(refusal.state), refusal.what())};
    }
    ++tallies_["proofs"];
    if (answer_.evidence == queries::Evidence::graph) return;
    require(follows_from(queries::outcome_of(task_, conclusion_, epsilon_)) || excludes_finite_costs(),
            "proof/weaker", "the answer says more than its proof shows");
  }

  /// If a least cost is asked for, a proof cannot tell an infinite one from thresholds that are out of reach.
  bool excludes_finite_costs() const {
    const bool finds_none = answer_.value ? !answer_.value->lower : answer_.achievable == false;
    if (!finds_none) return false;
    queries::Task capped = task_;
    for (std::size_t i = 0; i < property_.formulas.size(); ++i) {
      const checks::Formula& formula = property_.formulas[i];
      if (!formula.threshold && formula.sense == Sense::min && !formula.is_probability())
        capped.query->thresholds[i] = Threshold{Integer(1) << 1000U};
    }
    return queries::outcome_of(capped, conclusion_, epsilon_).achievable == false;
  }

  bool follows_from(const queries::Outcome& proved) const {
    if (answer_.achievable && answer_.achievable != proved.achievable) return false;
    if (const auto& value = answer_.value) {
      return proved.value && !(amount_of(proved.value->lower) < amount_of(value->lower)) &&
             !(amount_of(value->upper) < amount_of(proved.value->upper));
    }
    if (task_.query) return true;
    const auto is_within = [](const checks::Frontier& inner, const checks::Frontier& outer) {
      return std::ranges::includes(outer.unbounded, inner.unbounded) && holds(outer.facets, inner.vertices);
    };
    return is_within(answer_.bounds.lower, proved.bounds.lower) &&
           is_within(proved.bounds.upper, answer_.bounds.upper);
  }

  static bool holds(const std::vector<checks::HalfSpace>& half_spaces, const std::vector<Point>& points) {
    return std::ranges::all_of(half_spaces, [&](const checks::HalfSpace& half) {
      return std::ranges::all_of(points, [&](const Point& x) { return dot(half.normal, x) <= half.bound; });
    });
  }

  /// For a frontier, a mixture of the first and the last promise whose side conditions hold.
  std::optional<Point> point_to_attain() const {
    if (task_.query) {
      const bool is_infinite = answer_.value && !answer_.value->upper;
      require(answer_.attained || answer_.achievable != true || is_infinite ||
                  answer_.evidence == queries::Evidence::graph,
              "strategy/missing", "the thresholds are met, but no point is attained");
      return answer_.attained;
    }
    std::vector<Point> points = conclusion_.points;
    std::erase_if(points, [&](const Point& x) {
      return std::ranges::any_of(std::span(x).subspan(task_.measures.size()),
                                 [](const Rational& p) { return p < 1; });
    });
    if (points.empty()) return std::nullopt;
    return plus(times(Rational(1, 4), points.front()), times(Rational(3, 4), points.back()));
  }

  void check_strategy() const {
    const std::optional<Point> point = point_to_attain();
    if (!point) return;
    WrittenStrategy strategy;
    try {
      const std::string text = to_json(task_, strategy_for(task_, *answer_.proof, *point));
      strategy = read_written_strategy(text, game_, property_.formulas.size());
    } catch (const formats::InputError& error) {
      const std::string_view text = error.what();
      throw Objection{"strategy/unreadable", std::string(text.substr(0, text.find('\n')))};
    } catch (const std::invalid_argument& error) {
      throw Objection{"strategy/missing", error.what()};
    }
    const auto ensured = ensured_by(game_, strategy.controller, property_, most_positions);
    ++tallies_[ensured ? "strategies" : "strategies_too_large"];
    for (std::size_t i = 0; ensured && i < ensured->size(); ++i) {
      const checks::Formula& formula = property_.formulas[i];
      const Amount& value = (*ensured)[i];
      const std::string found = fmt::format("Minimizer holds objective {} to {}", i + 1, to_string(value));
      require(is_as_good(formula.sense, value, {strategy.ensures[i]}), "strategy/ensures",
              found + ", but the strategy is said to ensure " + mobvi::to_string(strategy.ensures[i]));
      require(formula.threshold ? oracle::meets(formula, value)
                                : is_as_good(formula.sense, value, wanted(*point, i)),
              "strategy/falls-short", found + ", which is not what the strategy was made for");
    }
  }

  /// Of an objective with no threshold. Beside a strict threshold, no strategy need attain the value.
  Amount wanted(const Point& point, std::size_t i) const {
    const checks::Formula& formula = property_.formulas[i];
    const auto is_strict = [](const checks::Formula& f) { return f.threshold && f.threshold->strict; };
    if (const auto& value = answer_.value; value && std::ranges::none_of(property_.formulas, is_strict))
      return amount_of(formula.sense == Sense::max ? value->lower : value->upper);
    return {task_.measures[i].is_complement ? 1 - point[i] : point[i]};
  }

  void check_altered(std::uint64_t k) const {
    const std::uint64_t seed =
        k + alterations * (game_.transition_count() + 97 * sections_[0].factors.size());
    Conclusion forged;
    try {
      checks::check(task_.played, altered(task_.played, sections_[seed % sections_.size()], seed), forged);
    } catch (const checks::ProofRefused&) {
      ++tallies_["altered_refused"];
      return;
    }
    ++tallies_["altered_accepted"];
    const auto drop_known = [](auto& items, const auto& known) {
      std::erase_if(items, [&](const auto& x) { return std::ranges::find(known, x) != known.end(); });
    };
    drop_known(forged.points, conclusion_.points);
    drop_known(forged.half_spaces, conclusion_.half_spaces);
    if (forged.points.empty() && forged.half_spaces.empty()) return;
    require(holds(conclusion_.half_spaces, forged.points) && holds(forged.half_spaces, conclusion_.points),
            "altered/contradiction", "the kernel accepts an altered proof that contradicts the original");
    consult(queries::outcome_of(task_, forged, epsilon_), "altered/");
  }

  const Game& game_;
  checks::Property property_;
  const oracle::Knowledge& known_;
  const queries::Task& task_;
  const queries::Outcome& answer_;
  const Rational& epsilon_;
  Tallies& tallies_;
  std::vector<checks::Section> sections_;
  Conclusion conclusion_;
};

}  // namespace

queries::Task task_of(const Case& c) {
  const formats::Source text{"the game", game_json(c)};
  queries::Request request{text.name};
  if (c.is_mixed()) request.properties = formats::Source{"the property", property_text(c)};
  request.missed_goal = c.mix.keeps_so_far ? queries::MissedGoal::so_far : queries::MissedGoal::infinite;
  queries::Question question = std::move(read_questions(formats::read_json_game(text), request).front());
  if (question.refusal) throw formats::InputError(*question.refusal);
  return std::move(*question.task);
}

queries::Options options_for(queries::Engine engine, const Rational& epsilon) {
  queries::Options options{engine, epsilon};
  options.threads = 1;
  options.proof = true;
  return options;
}

std::optional<Objection> audit(const Case& c, const oracle::Knowledge& known, const queries::Task& task,
                               const queries::Outcome& answer, const Rational& epsilon, Tallies& tallies) {
  try {
    Audit(c, known, task, answer, epsilon, tallies).run();
  } catch (const Objection& objection) {
    return objection;
  }
  return std::nullopt;
}

}  // namespace mobvi::fuzz
