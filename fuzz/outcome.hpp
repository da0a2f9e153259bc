// How one fuzz case ended.
#pragma once

#include <string>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fuzz {

/// All but the first two are findings.
enum class Verdict { passed, out_of_budget, wrong, stall, crash, hang, unreadable };

constexpr bool is_finding(Verdict verdict) {
  return verdict != Verdict::passed && verdict != Verdict::out_of_budget;
}

/// "passed", "out-of-budget", "wrong", "stall", "crash", "hang" or "unreadable".
std::string to_string(Verdict verdict);

struct Outcome {
  Verdict verdict = Verdict::passed;
  /// Whom the verdict is about: "reference", "fast" or "oracles"; with --against, "program" or "judge".
  std::string subject;
  /// The check that failed, such as "oracle/axis", or the budget that ran out.
  std::string cause;
  std::string message;
  /// In the reference's run, deflation cut some upper bound.
  bool deflated = false;
  /// In the reference's run, some MEC had more than one region.
  bool several_regions = false;
  Seconds cpu_time{};
};

}  // namespace mobvi::fuzz
