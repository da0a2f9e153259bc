#include "mobvi/formats/models/prism/growth.hpp"

#include <fmt/core.h>

namespace mobvi::formats::prism {
namespace {

/// The memory allowed for each state of --max-states, and about what a state and a transition take.
constexpr std::size_t bytes_allowed = 16;
constexpr std::size_t bytes_per_state = 40;
constexpr std::size_t bytes_per_transition = 12;

/// A variable with fewer values is not what makes a model large.
constexpr std::size_t fewest_records = 8;

}  // namespace

GrowthWatch::GrowthWatch(const System& system, const Limits& limits)
    : max_states_(std::max(limits.max_states, Limits().max_states)) {
  for (std::size_t slot = 0; slot < system.variables.size(); ++slot) {
    const Variable& variable = system.variables[slot];
    if (variable.range.low != Range().low || variable.range.high != Range().high) continue;
    watched_.push_back({variable.name, slot, {system.initial[slot], system.initial[slot]}});
  }
}

const GrowthWatch::Watched* GrowthWatch::growing() const {
  const Watched* fastest = nullptr;
  for (const Watched& watched : watched_) {
    if (watched.last_record < states_ / 2 || watched.records < fewest_records) continue;
    if (fastest == nullptr || watched.records > fastest->records) fastest = &watched;
  }
  return fastest;
}

void GrowthWatch::check(std::size_t transitions, const Reals& reals) const {
  const std::size_t bytes = states_ * bytes_per_state + transitions * bytes_per_transition + reals.bytes();
  const Watched* watched = bytes / bytes_allowed > max_states_ ? growing() : nullptr;
  if (watched == nullptr) return;
  throw Fault(
      watched->name,
      fmt::format("the variable '{}' has no range and keeps growing: after {} states it spans [{}..{}]; "
                  "bound it, or if the model is finite, go on with a --max-states above {}",
                  watched->name, states_, watched->seen.low, watched->seen.high, max_states_));
}

std::string GrowthWatch::remark() const {
  const Watched* watched = growing();
  if (watched == nullptr) return "";
  return fmt::format(", but the variable '{}' has no range and keeps growing: it spans [{}..{}] by now",
                     watched->name, watched->seen.low, watched->seen.high);
}

}  // namespace mobvi::formats::prism
