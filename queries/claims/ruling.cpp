#include "mobvi/queries/claims/ruling.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/checks/claims/judge.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/queries/claims/answers.hpp"
#include "mobvi/queries/claims/match.hpp"
#include "mobvi/reference/sets/gap.hpp"

namespace mobvi::queries {
namespace {

using checks::Comparison;
using checks::Verdict;
using Clock = std::chrono::steady_clock;

/// A query needs no polytope, so it can have far more objectives than a frontier.
constexpr std::size_t most_beside_an_answer = 5;

/// One run of an engine.
struct Attempt {
  Engine engine;
  Rational epsilon;
};

/// A coarse run refutes a gross error where a fine one would never end.
std::vector<Attempt> plan(const Task& task, Engine engine, const Rational& tolerance) {
  const Rational scale =
      sgn(tolerance) > 0 ? std::min<Rational>(tolerance, Rational(1, 100)) : Rational(1, 1000);
  std::vector<Attempt> attempts{{engine, Rational(1, 20)}};
  for (const int divisor : {2, 32, 1024}) attempts.push_back({engine, scale / divisor});
  if (engine != Engine::fast && task.is_reachability())
    attempts.push_back({Engine::reference, scale / 1'000'000});
  return attempts;
}

bool is_about_the_start(const checks::Claim& claim, const Game& game) {
  return claim.size() == 1 && claim[0].state == game.initial() && !claim[0].iteration &&
         (!claim[0].upper || claim[0].upper->is_regular());
}

class Court {
 public:
  Court(const Dispute& dispute, const RulingOptions& options) : dispute_(&dispute), options_(&options) {
    ruling_.tolerance = std::max(options.tolerance, dispute.reading.statement.rounding);
    if (ruling_.tolerance == options.tolerance) return;
    ruling_.notes.emplace_back(
        "its digits are rounded, so the tolerance is raised to half a unit of the last");
  }

  Ruling run() {
    const Task& task = dispute_->question.task.value();
    const checks::Claim& bounds = dispute_->reading.bounds;
    checks::Statement statement = dispute_->reading.statement;
    const bool is_plain = is_about_the_start(bounds, task.game);
    if (is_plain && bounds[0].lower) statement.inner = {bounds[0].lower->vertices(), {}};
    if (is_plain && bounds[0].upper) statement.outer = {bounds[0].upper->vertices(), {}};

    if (statement.answer) record(judge_answer(task, *statement.answer));
    const bool has_bounds = statement.inner || statement.outer;
    if (has_bounds && statement.answer && task.measures.size() > most_beside_an_answer) {
      ruling_.notes.emplace_back(
          "only the answer was judged: with so many objectives, its bounds would need the whole frontier");
    } else if (has_bounds && goes_on()) {
      Task frontier = task;
      const bool is_value = task.measures.size() == 1 && !task.is_reachability();
      frontier.query = is_value ? std::optional(Query{{std::nullopt}}) : std::nullopt;
      record(is_value ? judge_answer(frontier, as_answer(statement, task.measures[0].sense))
                      : judge_frontier(frontier, statement));
    }
    if (!bounds.empty() && !is_plain && goes_on()) judge_states(task.game, bounds);
    return conclude();
  }

 private:
  bool goes_on() {
    const bool can = !ruling_.refutation && ruling_.status == Status::converged;
    if (!can && !ruling_.refutation && ruling_.undecided == 0) ++ruling_.undecided;
    return can;
  }

  bool was_cut_short() const {
    return ruling_.status != Status::converged && ruling_.status != Status::iteration_limit;
  }

  std::optional<Seconds> time_left() const {
    if (!options_->time_limit) return std::nullopt;
    return std::max<Seconds>(*options_->time_limit - (Clock::now() - start_), Seconds(0));
  }

  Options options_for(const Attempt& attempt) const {
    Options options{attempt.engine, attempt.epsilon, options_->max_iterations, time_left(),
                    options_->threads};
    options.progress = options_->progress;
    return options;
  }

  Outcome solve(const Task& task, const Attempt& attempt) {
    Outcome outcome = queries::solve(task, options_for(attempt));
    ruling_.status = outcome.status;
    ruling_.violation = outcome.violation;
    return outcome;
  }

  /// Keeps what the report tells of our own answer.
  void show(const Outcome& outcome) {
    if (outcome.evidence == Evidence::none && !ruling_.bounds.senses.empty()) return;
    ruling_.engine = outcome.engine;
    ruling_.bounds = outcome.bounds;
    ruling_.sets = outcome.sets ? std::optional(outcome.sets->bounds) : std::nullopt;
    ruling_.gap = outcome.sets ? outcome.sets->gap : outcome.gap;
    if (outcome.achievable) ruling_.achievable = outcome.achievable;
    if (outcome.value) ruling_.value = outcome.value;
    is_settled_ = outcome.is_settled;
    warnings_ = outcome.warnings;
  }

  /// A confirmation is as good as the weakest of its parts, and the graph is the strongest.
  void rely_on(Evidence evidence, Verdict verdict) {
    const auto strength = [](Evidence e) {
      return e == Evidence::proof ? 0 : e == Evidence::runtime_checks ? 1 : 2;
    };
    if (verdict == Verdict::undecided) return;
    if (verdict == Verdict::refuted || ruling_.evidence == Evidence::none ||
        strength(evidence) < strength(ruling_.evidence))
      ruling_.evidence = evidence;
  }

  void record(Comparison comparison) {
    if (comparison.verdict == Verdict::undecided) ++ruling_.undecided;
    ruling_.refutation = std::move(comparison.refutation);
  }

  Comparison judge_frontier(const Task& task, const checks::Statement& statement) {
    bool has_handed_over = false;
    for (Attempt attempt : plan(task, options_->engine, ruling_.tolerance)) {
      if (has_handed_over && attempt.engine == Engine::automatic) attempt.engine = Engine::fast;
      const Outcome outcome = solve(task, attempt);
      has_handed_over = outcome.engine == Engine::fast;
      show(outcome);
      Comparison comparison = weigh(task, statement, outcome);
      rely_on(outcome.evidence, comparison.verdict);
      if (comparison.verdict != Verdict::undecided || ruling_.status != Status::converged) return comparison;
    }
    return {Verdict::undecided};
  }

  Comparison weigh(const Task& task, const checks::Statement& statement, const Outcome& outcome) {
    if (outcome.evidence == Evidence::none || outcome.violation) return {Verdict::undecided};
    // The bounds of a run that was cut short may still decide, so they get a moment to do it.
    const Deadline deadline(options_->time_limit ? std::optional(*time_left() + Seconds(0.5)) : std::nullopt);
    try {
      return compare(statement, outcome.bounds, task.game.initial(), ruling_.tolerance);
    } catch (const Stopped&) {
      ruling_.status = to_status(stop_requested().value_or(StopReason::interrupted));
      return {Verdict::undecided};
    }
  }

  Comparison judge_answer(const Task& task, const checks::ClaimedAnswer& answer) {
    std::vector<Half> open;
    if (answer.is_inner) open.push_back(Half::inner);
    if (answer.is_outer) open.push_back(Half::outer);
    for (const Attempt& attempt : plan(task, options_->engine, ruling_.tolerance)) {
      const Outcome outcome = solve(task, attempt);
      show(outcome);
      for (const Half half : std::exchange(open, {})) {
        Comparison comparison = judge_half(task, answer, half, outcome, attempt);
        if (comparison.verdict == Verdict::refuted) return comparison;
        if (comparison.verdict == Verdict::undecided) open.push_back(half);
      }
      if (open.empty()) return {Verdict::confirmed};
      if (ruling_.status != Status::converged || !ruling_.reason.empty()) break;
    }
    return {Verdict::undecided};
  }

  /// An answer is refuted only if it stays wrong when the thresholds move in its favour. It is confirmed if
  /// it is right, or if it is right for those thresholds and our bounds are too near the given ones to tell.
  Comparison judge_half(const Task& task, const checks::ClaimedAnswer& answer, Half half,
                        const Outcome& outcome, const Attempt& attempt) {
    const Rational& tolerance = ruling_.tolerance;
    Comparison exact = compare(answer, half, task, outcome, tolerance);
    if (exact.verdict == Verdict::confirmed || !has_thresholds(task) || sgn(tolerance) == 0) {
      rely_on(outcome.evidence, exact.verdict);
      return exact;
    }
    const bool is_wrong = exact.verdict == Verdict::refuted;
    const bool is_too_near = !outcome.is_settled && attempt.epsilon < tolerance / 2;
    if (was_cut_short() || !(is_wrong || is_too_near)) return {Verdict::undecided};

    Task lenient = task;
    lenient.query = in_favour_of(half, task, tolerance);
    const Outcome other = solve(lenient, attempt);
    Comparison moved = compare(answer, half, lenient, other, tolerance);
    if (moved.verdict == Verdict::confirmed && is_wrong) {
      ruling_.reason = fmt::format(
          "{}; but the answer is right once the thresholds move by the tolerance, so try a smaller "
          "--tolerance",
          exact.refutation->reason);
      return {Verdict::undecided};
    }
    if (moved.verdict == Verdict::confirmed)
      ruling_.notes.emplace_back("the answer is confirmed for thresholds that are moved by the tolerance");
    rely_on(other.evidence, moved.verdict);
    return moved;
  }

  /// Proofs are about the initial state, so bounds at other states rest on a whole certificate.
  void judge_states(const Game& game, const checks::Claim& claim) {
    checks::JudgeOptions options{ruling_.tolerance,
                                 options_->engine != Engine::fast,
                                 nullptr,
                                 options_->max_iterations,
                                 time_left(),
                                 options_->progress,
                                 true};
    if (options_->engine != Engine::reference) {
      options.fast = [&](const Game& start, const Goal& goal) {
        Options certifying = options_for({Engine::fast, goal.epsilon});
        certifying.certificate = true;
        certifying.check = false;
        Outcome outcome = queries::solve(reachability_task(start), certifying);
        if (!outcome.certified) throw Stopped();
        outcome.certified->status = outcome.status;
        return std::move(*outcome.certified);
      };
    }
    const checks::Judgement judgement = checks::judge(game, claim, options);
    const StopShield shield;
    ruling_.status = judgement.status;
    ruling_.refutation = judgement.refutation;
    ruling_.undecided += judgement.undecided;
    ruling_.part = judgement.part;
    ruling_.bounds = checks::frontier_bounds(judgement.bounds);
    ruling_.engine = judgement.evidence == checks::Evidence::reference ? Engine::reference : Engine::fast;
    ruling_.sets = judgement.bounds;
    ruling_.gap = gap(judgement.bounds.lower, judgement.bounds.upper).at_most;
    ruling_.violation = judgement.violation;
    is_settled_ = true;
    rely_on(ruling_.engine == Engine::reference ? Evidence::runtime_checks : Evidence::proof,
            judgement.verdict);
  }

  std::string why_undecided() const {
    const std::string gap =
        ruling_.gap ? formats::to_decimal(*ruling_.gap, formats::Rounding::up, 3) : "infinity";
    // The fast engine also reports an iteration limit when it gives up by its own rule.
    if (was_cut_short() || (ruling_.status == Status::iteration_limit && options_->max_iterations))
      return fmt::format("stopped ({}) with a gap of at most {}", to_string(ruling_.status), gap);
    if (is_settled_) return "the claim lies on the edge of the tolerance; try another --tolerance";
    return fmt::format("our bounds do not close: their gap is at most {}", gap);
  }

  Ruling conclude() {
    ruling_.verdict = ruling_.refutation      ? Verdict::refuted
                      : ruling_.undecided > 0 ? Verdict::undecided
                                              : Verdict::confirmed;
    if (ruling_.undecided == 0 && !ruling_.violation) ruling_.status = Status::converged;
    if (ruling_.verdict != Verdict::undecided) {
      ruling_.reason.clear();
    } else if (ruling_.reason.empty()) {
      ruling_.reason = why_undecided();
      ruling_.notes.insert(ruling_.notes.end(), warnings_.begin(), warnings_.end());
    }
    ruling_.notes.erase(std::unique(ruling_.notes.begin(), ruling_.notes.end()), ruling_.notes.end());
    return std::move(ruling_);
  }

  const Dispute* dispute_;
  const RulingOptions* options_;
  Clock::time_point start_ = Clock::now();
  Ruling ruling_;
  /// Of the outcome that the ruling shows.
  bool is_settled_ = true;
  std::vector<std::string> warnings_;
};

}  // namespace

Ruling cross_check(const Dispute& dispute, const RulingOptions& options) {
  if (sgn(options.tolerance) < 0) throw std::invalid_argument("the tolerance is negative");
  return Court(dispute, options).run();
}

}  // namespace mobvi::queries
