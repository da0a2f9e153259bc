// Sums of rational rewards as whole numbers that stop growing once no bound can tell the difference.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "mobvi/queries/product.hpp"

namespace mobvi::queries {

using Count = std::int64_t;

/// More than any count, and small enough to be added to one.
inline constexpr Count no_count = std::numeric_limits<Count>::max() / 2;

/// The counts from `least` to `most`.
struct CountRange {
  Count least = 0;
  Count most = no_count;

  bool contains(Count count) const { return least <= count && count <= most; }
};

/// It counts in the largest unit that divides all of its rewards.
class Counter {
 public:
  /// The rewards must outlive it.
  explicit Counter(const checks::ActionRewards& rewards);

  /// The bound in units. From now on the counter tells it. Throws InputError if it is too large.
  CountRange watch(const Bound& bound);

  /// The count that stands for itself and all larger ones.
  Count top() const { return top_; }
  /// At most no_count.
  Count step(Action a) const { return steps_[rewards_->places[index(a)]]; }
  Count after(Count count, Action a) const { return std::min(top_, count + step(a)); }

  /// For each state, the least that a path through allowed states to the goal adds, or no_count if there is
  /// no such path.
  std::vector<Count> distances(const Game& game, const StateMask& allowed, const StateMask& goal) const;

 private:
  const checks::ActionRewards* rewards_;
  Rational unit_;
  std::vector<Count> steps_;
  Count top_ = 0;
};

}  // namespace mobvi::queries
