// A stage's current shortcuts, and when to apply them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <unordered_set>
#include <vector>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {

/// A shortcut improves the sets of many nodes at once. It has restart(), for a new round, and
/// apply(changed), which calls changed(node) for each set that it changes and says whether any gained.
template <typename Shortcut>
class Shortcuts {
 public:
  /// Forgets those that gained nothing in the last round.
  void start_round() {
    std::erase_if(entries_, [](const Entry& entry) { return !entry.has_gained; });
    known_.clear();
    for (Entry& entry : entries_) {
      known_.insert(entry.hash);
      entry.shortcut.restart();
      entry.has_gained = false;
      entry.pause = 1;
    }
  }

  /// Whether this round meets the hash for the first time. A collision can only cost progress.
  bool is_new(std::uint64_t hash) { return known_.insert(hash).second; }

  void add(std::uint64_t hash, Shortcut shortcut) { entries_.push_back({std::move(shortcut), hash}); }

  std::size_t size() const { return entries_.size(); }

  /// Unless all are asked for, one that keeps gaining nothing waits ever longer for its turn.
  template <typename Changed>
  bool apply(bool all, const Changed& changed) {
    bool any = false;
    for (Entry& entry : entries_) {
      if (!all && ++entry.waited < entry.pause) continue;
      throw_if_stopped();
      const bool gained = entry.shortcut.apply(changed);
      entry.waited = 0;
      entry.pause = gained ? 1 : std::min(2 * entry.pause, longest_pause);
      entry.has_gained = entry.has_gained || gained;
      any = any || gained;
    }
    return any;
  }

 private:
  static constexpr int longest_pause = 256;

  struct Entry {
    Shortcut shortcut;
    std::uint64_t hash;
    bool has_gained = false;
    int pause = 1;
    int waited = 0;
  };

  std::vector<Entry> entries_;
  std::unordered_set<std::uint64_t> known_;
};

}  // namespace mobvi::fast::detail
