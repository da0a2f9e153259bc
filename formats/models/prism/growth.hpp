// Noticing that a variable without a range makes the model endless, before it takes all memory.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "mobvi/formats/models/prism/system.hpp"

namespace mobvi::formats::prism {

class GrowthWatch {
 public:
  GrowthWatch(const System& system, const Limits& limits);

  /// Takes each state's values in turn.
  void see(std::span<const Value> values) {
    ++states_;
    for (Watched& watched : watched_) {
      const Value value = values[watched.slot];
      if (watched.seen.contains(value)) continue;
      watched.seen = {std::min(watched.seen.low, value), std::max(watched.seen.high, value)};
      watched.last_record = states_;
      ++watched.records;
    }
  }

  /// Throws Fault if a variable still grows although the model has used up its memory.
  void check(std::size_t transitions, const Reals& reals) const;
  /// To end a message about a limit: which variable still grows, if any does.
  std::string remark() const;

 private:
  struct Watched {
    Text name;
    std::size_t slot;
    Range seen;
    /// How many states had a value outside `seen`, and the number of the last.
    std::size_t records = 0;
    std::size_t last_record = 0;
  };
  const Watched* growing() const;

  std::vector<Watched> watched_;
  std::size_t states_ = 0;
  std::size_t max_states_;
};

}  // namespace mobvi::formats::prism
