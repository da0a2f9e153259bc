// What Algorithm 2 may keep from one iteration to the next without changing any iterate.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "mobvi/reference/runs/observer.hpp"

namespace mobvi {

/// For one game.
class MecCache {
 public:
  /// MEC(G), computed on the first call.
  const std::vector<Component>& mecs(const Game& game);

  /// The analysis of mecs()[i]. It depends on L only through L(s, a) at Minimizer's states there, so
  /// `analyse` runs only if one of those sets has changed.
  const MecAnalysis& analysis(std::size_t i, const Bound& lower, const std::function<MecAnalysis()>& analyse);

  /// The latest analysis of each MEC.
  const MecAnalyses& analyses() const { return analyses_; }

 private:
  std::vector<Component> mecs_;
  MecAnalyses analyses_;
  std::vector<std::vector<Set>> inputs_;
};

}  // namespace mobvi
