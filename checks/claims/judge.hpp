// Refining our bounds until they confirm or refute another tool's claim.
#pragma once

#include <functional>

#include "mobvi/checks/claims/claim.hpp"

namespace mobvi::checks {

/// A solver whose results have a discount, such as fast::solve.
using CertifyingSolver = std::function<Result(const Game&, const Goal&)>;

struct JudgeOptions {
  /// In each coordinate; compare() in claim.hpp says what it means.
  Rational tolerance{1, 1000};
  /// Whether to use the reference, with all its checks.
  bool use_reference = true;
  /// With both engines, the reference gets a short first try on a small game, and the last word.
  CertifyingSolver fast = nullptr;
  /// For each run of an engine.
  std::optional<std::uint64_t> max_iterations = std::nullopt;
  /// For the whole judgement.
  std::optional<Seconds> time_limit = std::nullopt;
  /// Told in a few words what is going on, about once an iteration.
  std::function<void(const std::string&)> progress = nullptr;
  /// Whether a confirmation, like a refutation, needs the certificate of `fast` verified.
  bool verify_confirmations = false;
};

/// Where bounds came from. A refutation never rests on `fast`.
enum class Evidence { reference, fast, verified_certificate };

struct Judgement {
  Verdict verdict;
  /// Why the work ended. An undecided claim with the status `converged` lies so close to the edge of the
  /// tolerance that the finest precision, a thousandth of the tolerance or less, did not separate them.
  Status status;
  /// Of the earliest part of the claim that is proved wrong.
  std::optional<Refutation> refutation;
  /// How many parts before that one, or of all if there is none, are undecided.
  std::size_t undecided;
  /// The place in the claim of the refuted part, else of the first undecided one, else 0.
  std::size_t part;
  /// Ours, at the state of that part.
  Bounds bounds;
  /// For a confirmed claim, `reference` only if every part rests on that.
  Evidence evidence;
  /// A failure of our own checks or certificate, which leaves the claim undecided.
  std::optional<Violation> violation;
};

/// It ends early on request_stop(). Throws std::invalid_argument for an empty claim, sets of another
/// dimension, a negative tolerance or no engine.
Judgement judge(const Game& game, const Claim& claim, const JudgeOptions& options = {});

}  // namespace mobvi::checks
