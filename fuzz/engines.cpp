#include "mobvi/fuzz/engines.hpp"

#include <algorithm>

#include "mobvi/checks/invariants/invariants.hpp"
#include "mobvi/checks/oracles/oracles.hpp"
#include "mobvi/checks/oracles/relations.hpp"
#include "mobvi/checks/proofs/certificate.hpp"
#include "mobvi/fuzz/as_reward.hpp"
#include "mobvi/fuzz/audit.hpp"
#include "mobvi/fuzz/stall.hpp"
#include "mobvi/reference/mo_bvi.hpp"
#include "mobvi/reference/sets/gap.hpp"

namespace mobvi::fuzz {
namespace {

// These budgets count steps and not time, so they run out at the same point on every machine.
constexpr std::uint64_t reference_iterations = 400;
constexpr std::size_t most_bits = 2500;
constexpr std::uint64_t relation_iterations = 4;
constexpr std::uint64_t proved_iterations = 8;

/// The fast engine at least halves its tolerance in almost every iteration. So these take it far below both ε
/// and the least probability of the generators.
std::uint64_t fast_iterations(const Rational& epsilon) {
  return 70 + mpz_sizeinbase(Integer(1 / epsilon).get_mpz_t(), 2);
}

/// Exact sets can grow without end, and each vertex costs more in a higher dimension.
std::size_t most_vertices(std::size_t dimension) { return dimension <= 2 ? 120 : 160 / dimension; }

bool is_too_large(const Set& x) {
  // A piece of a union is about as costly as five vertices.
  if (!x.is_regular()) return 5 * x.pieces().size() > most_vertices(x.dimension());
  std::size_t bits = 0;
  for (const Point& vertex : x.vertices()) {
    for (const Rational& coordinate : vertex)
      bits = std::max(bits, mpz_sizeinbase(coordinate.get_den_mpz_t(), 2));
  }
  return bits > most_bits || x.vertices().size() > most_vertices(x.dimension());
}

/// Notes what the reference had to do, and whether its sets have outgrown the budget.
struct Census : Observer {
  void observe(const Iteration& iteration) override {
    deflated = deflated || iteration.upper != iteration.undeflated_upper;
    for (const auto& mec : iteration.mecs) several_regions = several_regions || mec->regions.size() > 1;
    outgrown = std::ranges::any_of(iteration.lower, is_too_large) ||
               std::ranges::any_of(iteration.upper, is_too_large);
  }
  bool deflated = false;
  bool several_regions = false;
  bool outgrown = false;
};

void require_none(const std::optional<Violation>& violation) {
  if (violation) throw ViolationError(*violation);
}

/// Turns what a solver caught back into the exception that it was.
Result unless_cut_short(Result result) {
  require_none(result.violation);
  if (result.status == Status::time_limit || result.status == Status::interrupted) throw Stopped();
  return result;
}

class Trial {
 public:
  Trial(const Game& game, const EngineTest& test, const Checkpoint& checkpoint)
      : game_(game), test_(test), checkpoint_(checkpoint) {}

  Outcome run() {
    try {
      if (test_.reference) try_reference();
      if (test_.fast) try_fast();
      if (test_.reference && test_.fast && test_.repairs == Repairs()) try_as_reward();
    } catch (const checks::oracle::Objection& objection) {
      outcome_.verdict = Verdict::wrong;
      outcome_.cause = objection.oracle;
      outcome_.message = objection.detail;
      return outcome_;
    } catch (const ViolationError& error) {
      outcome_.verdict = error.violation.invariant.starts_with("stall/") ? Verdict::stall : Verdict::wrong;
      outcome_.cause = error.violation.invariant;
      outcome_.message = describe(error.violation, game_);
      return outcome_;
    }
    outcome_.subject = spent_budget_.empty() ? "" : "reference";
    outcome_.cause = spent_budget_;
    if (!spent_budget_.empty()) outcome_.verdict = Verdict::out_of_budget;
    return outcome_;
  }

 private:
  void turn_to(const char* subject) {
    outcome_.subject = subject;
    checkpoint_(outcome_);
  }

  ViolationError fault(const char* check, const Result& result, const std::string& detail) const {
    const auto witness = point_outside(result.bounds.upper, result.bounds.lower);
    return ViolationError(
        {check, result.iterations, game_.initial(), witness.value_or(Point(game_.dimension())), detail});
  }

  void require_closed(const Result& result) const {
    if (is_closed_to(result.gap, test_.epsilon)) return;
    throw fault("oracle/early-stop", result,
                "the witness is between L and U, yet the solver says that it has converged");
  }

  void consult_oracles(const char* engine, const Result& result) {
    if (!known_) {
      turn_to("oracles");
      known_ = checks::known_values(game_);
      turn_to(engine);
    }
    require_none(checks::consult_oracles(game_, *known_, result));
  }

  /// The oracles have judged the bounds, so those can stand for what is known.
  void audit_answer(const queries::Outcome& answer) {
    require_sound({game_}, knowledge_from(answer.sets.value().bounds, "bounds"), task_, answer);
  }

  void require_sound(const Case& c, const checks::oracle::Knowledge& known, const queries::Task& task,
                     const queries::Outcome& answer) {
    if (answer.status == Status::time_limit || answer.status == Status::interrupted) throw Stopped();
    if (auto objection = audit(c, known, task, answer, test_.epsilon, outcome_.checked)) throw *objection;
  }

  void try_reference() {
    turn_to("reference");
    Census census;
    StallDetector stalls(game_, test_.epsilon);
    const Goal goal{test_.epsilon, reference_iterations, std::nullopt,
                    [&](const Bounds&) { return census.outgrown; }};
    const Result result = checks::solve_checked(game_, goal, test_.repairs, {&census, &stalls});
    outcome_.deflated = census.deflated;
    outcome_.several_regions = census.several_regions;
    checkpoint_(outcome_);
    reference_ = unless_cut_short(result);
    if (result.status == Status::iteration_limit) {
      spent_budget_ = "iterations";
    } else if (census.outgrown && !is_closed_to(result.gap, test_.epsilon)) {
      spent_budget_ = "size";
    } else {
      require_closed(result);
    }

    consult_oracles("reference", result);
    // Bounds that are still far apart show faults in the gap that close ones hide.
    for (std::uint64_t k = 1; k < std::min(relation_iterations, result.iterations); ++k) {
      consult_oracles("reference", unless_cut_short(mo_bvi(game_, {0, k}, test_.repairs)));
    }
    const Goal first_steps{0, std::min(relation_iterations, result.iterations)};
    const auto solve = [&](const Game& variant) {
      return unless_cut_short(mo_bvi(variant, first_steps, test_.repairs));
    };
    require_none(checks::check_relations(game_, solve, checks::Agreement::iterates));
    // Without its repairs the algorithm has no proof.
    if (test_.repairs != Repairs()) return;
    queries::Options options = options_for(queries::Engine::reference, test_.epsilon);
    options.max_iterations = proved_iterations;
    audit_answer(queries::solve(task_, options));
  }

  void try_fast() {
    turn_to("fast");
    const Seconds before = cpu_time();
    queries::Options options = options_for(queries::Engine::fast, test_.epsilon);
    options.max_iterations = fast_iterations(test_.epsilon);
    options.certificate = options.all_states = true;
    const queries::Outcome answer = queries::solve(task_, options);
    require_none(answer.violation);
    const Result& result = answer.sets.value();
    if (result.status == Status::iteration_limit) {
      throw fault("stall/rounds", result, "the witness is still between L and U, at a tolerance far below ε");
    }
    const bool is_easy = reference_ && spent_budget_.empty();
    if (is_easy && result.status == Status::time_limit && cpu_time() > std::max(Seconds(5), 100 * before)) {
      const StopShield reporting;
      throw fault(
          "stall/outrun", result,
          "the witness is still between L and U, after 100 times what the reference took to converge");
    }
    require_closed(unless_cut_short(result));

    require_none(checks::verify(game_, checks::certificate_of(game_, answer.certified.value())));
    ++outcome_.checked["certificates"];
    consult_oracles("fast", result);
    if (reference_) compare_with_reference(result);
    audit_answer(answer);
  }

  /// Only soundness is asked here: with rewards, a game that does not stop need not close.
  void try_as_reward() {
    const Case rewarded = as_reward(game_);
    const queries::Task task = task_of(rewarded);
    require_sound(rewarded, knowledge_from(reference_->bounds, "oracle/as-reward"), task,
                  queries::solve(task, options_for(queries::Engine::fast, test_.epsilon)));
    ++outcome_.checked["as_reward"];
  }

  void compare_with_reference(const Result& result) const {
    const StateMask reachable = reachable_states(game_);
    for (const State s : game_.states()) {
      if (!reachable[index(s)]) continue;
      const Bounds rounded = result.bounds_at(s);
      const Bounds exact = reference_->bounds_at(s);
      if (const auto x = point_outside(rounded.lower, exact.upper)) {
        throw ViolationError(
            {"engines/lower", result.iterations, s, *x, "the witness is in L, but not in the reference's U"});
      }
      if (const auto x = point_outside(exact.lower, rounded.upper)) {
        throw ViolationError(
            {"engines/upper", result.iterations, s, *x, "the witness is in the reference's L, but not in U"});
      }
    }
  }

  const Game& game_;
  const EngineTest& test_;
  const Checkpoint& checkpoint_;
  queries::Task task_ = queries::reachability_task(game_);
  Outcome outcome_;
  /// Why the reference did not converge, if it did not.
  std::string spent_budget_;
  std::optional<checks::KnownValues> known_;
  std::optional<Result> reference_;
};

}  // namespace

Outcome test_engines(const Game& game, const EngineTest& test, const Checkpoint& checkpoint) {
  return Trial(game, test, checkpoint).run();
}

}  // namespace mobvi::fuzz
