// How one fuzz case ended.
#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fuzz {

/// A case with a property may also end `open`, with sound bounds that did not close, or be `refused` because
/// an objective can be infinite.
enum class Verdict { passed, out_of_budget, wrong, stall, crash, hang, unreadable, open, refused };

constexpr bool is_finding(Verdict verdict) {
  return verdict >= Verdict::wrong && verdict <= Verdict::unreadable;
}

/// "passed", "out-of-budget", "wrong", "stall", "crash", "hang", "unreadable", "open" or "refused".
std::string to_string(Verdict verdict);

/// How often each thing was done, by its name.
using Tallies = std::map<std::string, std::uint64_t>;

struct Outcome {
  Verdict verdict = Verdict::passed;
  /// Whom the verdict is about: "reference", "fast" or "oracles"; with --against, "program" or "judge".
  std::string subject;
  /// The check that failed, such as "oracle/axis", or the budget that ran out. For a case with a property
  /// that passed or is open, its shape and kind, such as "mdp/frontier".
  std::string cause;
  std::string message;
  /// In the reference's run, deflation cut some upper bound.
  bool deflated = false;
  /// In the reference's run, some MEC had more than one region.
  bool several_regions = false;
  Seconds cpu_time{};
  /// What was checked, such as "proofs". No name holds a space.
  Tallies checked = {};
  /// How many objectives the case has. A campaign sets it.
  std::size_t objectives = 0;
};

}  // namespace mobvi::fuzz
