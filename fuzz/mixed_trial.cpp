// The trial of a case with a property.
#include "mobvi/checks/proofs/certificate.hpp"
#include "mobvi/fuzz/audit.hpp"
#include "mobvi/fuzz/engines.hpp"

namespace mobvi::fuzz {
namespace {

namespace oracle = checks::oracle;
using oracle::Objection;

/// The games may be large for the reference, whose proof is what matters here.
constexpr std::uint64_t reference_iterations = 4;

class MixedTrial {
 public:
  MixedTrial(const Case& c, const EngineTest& test, const Checkpoint& checkpoint)
      : case_(c), test_(test), checkpoint_(checkpoint) {}

  Outcome run() {
    turn_to("oracles");
    known_ = oracle::learn(case_.game, property_of(case_));
    if (known_.is_exact) ++outcome_.checked["exact_answers"];
    try {
      turn_to("language");
      const queries::Task task = task_of(case_);
      if (test_.reference && task.is_reachability()) try_others(task);
      turn_to("fast");
      return conclude(task, answer(task, options_for(queries::Engine::fast, test_.epsilon)));
    } catch (const Objection& objection) {
      return ended(Verdict::wrong, objection.oracle, objection.detail);
    } catch (const formats::InputError& error) {
      return refused(error.what());
    }
  }

 private:
  void turn_to(const char* subject) {
    outcome_.subject = subject;
    checkpoint_(outcome_);
  }

  Outcome ended(Verdict verdict, std::string cause, std::string message) {
    outcome_.verdict = verdict;
    outcome_.cause = std::move(cause);
    outcome_.message = std::move(message);
    return outcome_;
  }

  queries::Outcome answer(const queries::Task& task, const queries::Options& options) {
    queries::Outcome answer = queries::solve(task, options);
    if (answer.status == Status::time_limit || answer.status == Status::interrupted) {
      if (test_.must_close && options.engine == queries::Engine::fast) return answer;
      throw Stopped();
    }
    if (auto objection = audit(case_, known_, task, answer, test_.epsilon, outcome_.checked))
      throw *objection;
    return answer;
  }

  /// What only the paper's objectives have: the reference, and certificates.
  void try_others(const queries::Task& task) {
    turn_to("reference");
    queries::Options options = options_for(queries::Engine::reference, test_.epsilon);
    options.max_iterations = reference_iterations;
    options.repairs = test_.repairs;
    answer(task, options);
    if (task.query) return;

    turn_to("fast");
    options = options_for(queries::Engine::fast, test_.epsilon);
    options.certificate = true;
    const auto certificate = checks::certificate_of(task.game, answer(task, options).certified.value());
    if (const auto violation = checks::verify(task.game, certificate))
      throw Objection{violation->invariant, describe(*violation, task.game)};
    ++outcome_.checked["certificates"];
  }

  Outcome conclude(const queries::Task& task, const queries::Outcome& answer) {
    const char* asked = !task.query                                 ? "frontier"
                        : kind(*task.query) == QueryKind::numerical ? "value"
                                                                    : "thresholds";
    const std::string shape = to_string(known_.shape) + '/' + asked;
    if (answer.is_settled) {
      outcome_.subject.clear();
      return ended(Verdict::passed, shape, "");
    }
    const bool timed_out = answer.status == Status::time_limit || answer.status == Status::interrupted;
    if (timed_out)
      return ended(Verdict::stall, "stall/time/" + shape, "it did not close in the time of a case");
    const std::string message = "the bounds are sound, but did not close (" + shape + ')';
    // No game of the paper's kind may keep its gap.
    const bool is_stall = test_.must_close || (task.is_reachability() && !task.query);
    return is_stall ? ended(Verdict::stall, "stall/" + shape, message) : ended(Verdict::open, shape, message);
  }

  /// One of several objectives may be refused, if it is maximized and the players can make it infinite.
  Outcome refused(const std::string& reason) {
    const std::string message = reason.substr(0, reason.find('\n'));
    if (message.find("infinite") == std::string::npos) return ended(Verdict::wrong, "refusal/other", message);
    for (std::size_t i = 0; case_.dimension() > 1 && i < case_.dimension(); ++i) {
      if (case_.mix.formulas[i].sense == checks::Sense::max && known_.can_be_infinite[i])
        return ended(Verdict::refused, "infinite", message);
    }
    return ended(Verdict::wrong, "refusal/unfounded", message);
  }

  const Case& case_;
  const EngineTest& test_;
  const Checkpoint& checkpoint_;
  oracle::Knowledge known_;
  Outcome outcome_;
};

}  // namespace

Outcome test_case(const Case& c, const EngineTest& test, const Checkpoint& checkpoint) {
  return c.is_mixed() ? MixedTrial(c, test, checkpoint).run() : test_engines(c.game, test, checkpoint);
}

}  // namespace mobvi::fuzz
