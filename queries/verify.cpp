#include "mobvi/queries/verify.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "mobvi/checks/proofs/check_proof.hpp"
#include "mobvi/formats/results/certificate_json.hpp"
#include "mobvi/formats/results/proof_text.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/formats/text/text.hpp"
#include "mobvi/queries/follow.hpp"

namespace mobvi::queries {
namespace {

using checks::PayoffGame;
using checks::Sense;

Verification refusal(FileKind kind, const Task& task, const Violation& violation) {
  return {kind, false, describe(violation, task.played.game), violation};
}

Verification acceptance(FileKind kind, const Task& task, const checks::Conclusion& conclusion) {
  return {kind, true, "", std::nullopt, outcome_of(task, conclusion, Options().epsilon)};
}

/// How the file's state differs from the task's, if it does.
const char* difference_at(State s, const PayoffGame& file, const PayoffGame& own) {
  if (file.game.player(s) != own.game.player(s)) return "another owner";
  if (!std::ranges::equal(file.game.actions(s), own.game.actions(s))) return "another number of actions";
  const auto is_same = [&](Transition x, Transition y) {
    return x.target == y.target && file.game.probability(x) == own.game.probability(y);
  };
  for (const Action a : own.game.actions(s)) {
    if (!std::ranges::equal(file.game.transitions(a), own.game.transitions(a), is_same))
      return "other transitions";
  }
  for (std::size_t i = 0; i < own.payoffs.size(); ++i) {
    if (file.payoffs[i].stops[index(s)] != own.payoffs[i].stops[index(s)]) return "other payoffs that stop";
    for (const Action a : own.game.actions(s)) {
      if (file.payoffs[i].rewards[a] != own.payoffs[i].rewards[a]) return "other rewards";
    }
  }
  return nullptr;
}

std::optional<Violation> difference(const PayoffGame& file, const PayoffGame& own) {
  const auto at = [](State s, const std::string& what) {
    return Violation{
        "proof/game",
        0,
        s,
        {},
        fmt::format("the file's game has {}, so it is not that of this model and property", what)};
  };
  const State initial = own.game.initial();
  if (file.game.state_count() != own.game.state_count()) {
    return at(initial,
              fmt::format("{} states instead of {}", file.game.state_count(), own.game.state_count()));
  }
  if (file.game.initial() != initial) return at(initial, "another initial state");
  if (!std::ranges::equal(file.payoffs, own.payoffs, {}, &checks::Payoff::sense, &checks::Payoff::sense)) {
    return at(initial, "other payoffs or senses");
  }
  for (const State s : own.game.states()) {
    if (const char* what = difference_at(s, file, own)) return at(s, fmt::format("{} here", what));
  }
  return std::nullopt;
}

Verification verify_proof(const Task& task, formats::InputFile& file, const VerifyOptions& options) {
  formats::ProofReader reader(file, options.limits);
  if (const auto violation = difference(reader.game(), task.played))
    return refusal(FileKind::proof, task, *violation);
  std::size_t count = 0;
  const auto next = [&] {
    if (options.progress) options.progress(fmt::format("verifying section {}", count++));
    return reader.next();
  };
  try {
    return acceptance(FileKind::proof, task, checks::check_stream(task.played, next, options.threads));
  } catch (const checks::ProofRefused& refused) {
    return refusal(FileKind::proof, task, checks::violation_of(refused));
  }
}

Verification verify_certificate(const Task& task, checks::ListedCertificate certificate,
                                const VerifyOptions& options) {
  if (options.progress) options.progress("finding witnesses for the certificate");
  try {
    const Rational discount = certificate.discount;
    Verification verification =
        acceptance(FileKind::certificate, task, check(task.game, std::move(certificate), options.threads));
    verification.discount = discount;
    return verification;
  } catch (const ViolationError& error) {
    return refusal(FileKind::certificate, task, error.violation);
  }
}

/// The task of showing that a payoff is at least as good as `least` in the game that is left.
Task task_left(const Task& task, const Remainder& left, std::size_t i, const Rational& least) {
  const checks::Payoff& payoff = task.played.payoffs[i];
  const Query query{{Threshold{least}}};
  const bool is_measure = i < task.measures.size();
  const Measure measure{is_measure ? task.measures[i].name : "the goal", payoff.sense,
                        !is_measure || task.measures[i].is_probability};
  formats::RewardValues rewards = left.action_rewards({payoff.rewards.table, payoff.rewards.places});
  const checks::Payoff carried{
      payoff.sense, {std::move(rewards.table), std::move(rewards.places)}, left.mask(payoff.stops)};
  return {left.game(), {left.game(), {carried}}, {}, {measure}, query};
}

std::string shortfall(const Task& task, const Strategy& strategy, std::size_t i, const Outcome& outcome) {
  if (i >= task.measures.size())
    return "Minimizer can make the play miss the goal of a cost, which is then infinite";
  const Measure& measure = task.measures[i];
  const bool is_max = measure.sense == Sense::max;
  const std::vector<Point>& outer = outcome.bounds.upper.vertices;
  const std::string value =
      outer.empty()
          ? "infinite"
          : fmt::format("at {} {}", is_max ? "most" : "least",
                        formats::to_decimal(in_other_units(measure, outer[0][0]),
                                            is_max ? formats::Rounding::up : formats::Rounding::down, 12));
  return fmt::format("Minimizer can make {} {}, but the file says {}", formats::in_quotes(measure.name),
                     value, mobvi::to_string(strategy.ensures[i]));
}

}  // namespace

std::string to_string(FileKind kind) {
  constexpr std::array names{"certificate", "proof", "strategy"};
  return names.at(static_cast<std::size_t>(kind));
}

Verification verify(const Task& task, Strategy strategy, const VerifyOptions& options) {
  require_strategies(task);
  const Remainder left(strategy, task.game, task.played.game, task.origins, options.limits);
  std::string doubt;
  for (std::size_t i = 0; i < task.played.payoffs.size(); ++i) {
    const Rational least =
        i < task.measures.size() ? in_other_units(task.measures[i], strategy.ensures[i]) : 1;
    const Task single = task_left(task, left, i, least);
    const Outcome outcome =
        solve(single, {.engine = Engine::fast, .threads = options.threads, .progress = options.progress});
    throw_if_stopped();
    if (outcome.achievable == false) {
      return refusal(
          FileKind::strategy, task,
          {"strategy/ensures", 0, task.played.game.initial(), {}, shortfall(task, strategy, i, outcome)});
    }
    if (outcome.violation) {
      doubt = "the kernel refused the engine's own proof: " + describe(*outcome.violation, single.game);
    } else if (!outcome.achievable) {
      doubt = fmt::format("the value of {} is too near to what the file says to tell",
                          formats::in_quotes(single.measures[0].name));
    }
  }
  if (!doubt.empty()) return {FileKind::strategy, std::nullopt, doubt};
  return {.kind = FileKind::strategy, .valid = true, .strategy = std::move(strategy)};
}

Verification verify(const Task& task, formats::InputFile& file, const VerifyOptions& options) {
  if (formats::looks_like_proof(file)) return verify_proof(task, file, options);
  std::optional<Strategy> strategy;
  checks::ListedCertificate certificate;
  // The text is large, and gone before the checking starts.
  try {
    const formats::Source source = file.read_rest();
    const formats::JsonDocument document(source, options.limits);
    const formats::JsonValue root = document.root();
    const auto format = root.find("format");
    if (format && format->string().starts_with("mobvi-strategy/")) {
      strategy = read_strategy(root, task, options.limits);
    } else {
      root.require_format("mobvi-certificate/1");
      if (!task.is_reachability())
        throw format->error("a certificate holds maximized reachability only; use a proof");
      certificate = formats::read_listed_certificate(root, task.game, options.limits);
    }
  } catch (const formats::CertificateMismatch& mismatch) {
    return {FileKind::certificate, false, mismatch.what()};
  } catch (const StrategyMismatch& mismatch) {
    return {FileKind::strategy, false, mismatch.what()};
  }
  return strategy ? verify(task, std::move(*strategy), options)
                  : verify_certificate(task, std::move(certificate), options);
}

bool meets_thresholds(const Task& task, const Strategy& strategy) {
  for (std::size_t i = 0; task.query && i < task.measures.size(); ++i) {
    const std::optional<Threshold>& threshold = task.query->thresholds[i];
    if (!threshold) continue;
    const int room =
        cmp(strategy.ensures[i], threshold->value) * (task.measures[i].sense == Sense::max ? 1 : -1);
    if (room < 0 || (room == 0 && threshold->strict)) return false;
  }
  return true;
}

}  // namespace mobvi::queries
