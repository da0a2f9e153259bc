#include "mobvi/reference/runs/result.hpp"

#include <fmt/core.h>

#include <array>

namespace mobvi {

std::string to_string(Status status) {
  constexpr std::array names{"converged", "iteration-limit", "time-limit", "interrupted", "violation"};
  return names.at(static_cast<std::size_t>(status));
}

Status to_status(StopReason reason) {
  return reason == StopReason::time_limit ? Status::time_limit : Status::interrupted;
}

std::string describe(const Violation& violation, const Game& game) {
  const std::string when =
      violation.iteration > 0 ? fmt::format(" in iteration {}", violation.iteration) : "";
  const std::string witness = violation.witness.empty() ? "" : "; witness " + to_string(violation.witness);
  return fmt::format("{} fails{} at state '{}': {}{}", violation.invariant, when, game.name(violation.state),
                     violation.detail, witness);
}

}  // namespace mobvi
