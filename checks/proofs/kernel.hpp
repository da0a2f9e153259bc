// The kernel: it follows the witnesses of a proof with exact sums, products and comparisons.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "mobvi/checks/proofs/proof.hpp"

namespace mobvi::checks {

/// normal·x ≤ bound. The signs of the normal follow the senses.
struct HalfSpace {
  Point normal;
  Rational bound;
  bool operator==(const HalfSpace&) const = default;
};

/// What is proved about the initial state, in the units of the payoffs.
struct Conclusion {
  /// Each is achievable.
  std::vector<Point> points;
  /// Each holds the values of every strategy whose minimized payoffs are all finite.
  std::vector<HalfSpace> half_spaces;
};

/// A broken rule. The message says how, but not where.
struct ProofRefused : std::runtime_error {
  ProofRefused(std::string broken, std::size_t at, State where, const std::string& how, std::string kind = "")
      : std::runtime_error(how), rule(std::move(broken)), place(at), state(where), item(std::move(kind)) {}
  /// Such as "promise/rank"; docs/proofs.md lists them.
  std::string rule;
  /// Of the promise, cut or weight in its section.
  std::size_t place;
  State state;
  /// "promise", "cut" or "weight"; empty if the section as a whole is at fault.
  std::string item;
  /// Counted from 0. The kernel leaves it to its caller.
  std::size_t section = 0;
};

/// Adds what the section proves to the conclusion. It is safe on any section. Throws ProofRefused or Stopped.
void check(const PayoffGame& game, const Section& section, Conclusion& conclusion);

}  // namespace mobvi::checks
