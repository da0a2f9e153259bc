// Refining our bounds until they confirm or refute another tool's result.
#pragma once

#include "mobvi/queries/claims/dispute.hpp"
#include "mobvi/queries/solve.hpp"

namespace mobvi::queries {

struct RulingOptions {
  /// In each coordinate: absolute up to 1, and relative above.
  Rational tolerance{1, 1000};
  Engine engine = Engine::automatic;
  /// For each run of an engine.
  std::optional<std::uint64_t> max_iterations = std::nullopt;
  /// For the whole ruling.
  std::optional<Seconds> time_limit = std::nullopt;
  /// 0 means one per core.
  unsigned threads = 0;
  std::function<void(const std::string&)> progress = nullptr;
};

struct Ruling {
  checks::Verdict verdict = checks::Verdict::undecided;
  /// Why the work ended.
  Status status = Status::converged;
  /// What the verdict rests on, which is never `none` unless it is undecided.
  Evidence evidence = Evidence::none;
  /// The options', or the rounding of the claim's digits if that is larger.
  Rational tolerance = 0;
  /// Of the earliest part of the claim that is proved wrong.
  std::optional<checks::Refutation> refutation = std::nullopt;
  /// How many parts before that one, or of all if there is none, are undecided.
  std::size_t undecided = 0;
  /// The place in Reading::bounds of the refuted part, else of the first undecided one, else 0.
  std::size_t part = 0;
  /// Why the claim is undecided.
  std::string reason = {};
  /// Who gave our last bounds.
  Engine engine = Engine::reference;
  /// Those bounds, at the state of that part: as sets for the paper's objectives, and with their gap.
  checks::FrontierBounds bounds = {};
  std::optional<Bounds> sets = std::nullopt;
  std::optional<Rational> gap = std::nullopt;
  /// Our answer to the task's query.
  std::optional<bool> achievable = std::nullopt;
  std::optional<Value> value = std::nullopt;
  /// A failure of our own checks, which leaves the claim undecided.
  std::optional<Violation> violation = std::nullopt;
  std::vector<std::string> notes = {};
};

/// docs/cross-check.md says when a claim holds. It ends early on request_stop(). Throws InputError if the
/// engine cannot solve the task.
Ruling cross_check(const Dispute& dispute, const RulingOptions& options = {});

}  // namespace mobvi::queries
