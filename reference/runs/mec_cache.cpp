#include "mobvi/reference/runs/mec_cache.hpp"

#include <algorithm>

namespace mobvi {

const std::vector<Component>& MecCache::mecs(const Game& game) {
  // Every game has a MEC.
  if (mecs_.empty()) {
    mecs_ = maximal_end_components(game);
    analyses_.resize(mecs_.size());
    inputs_.resize(mecs_.size());
  }
  return mecs_;
}

const MecAnalysis& MecCache::analysis(std::size_t i, const Bound& lower,
                                      const std::function<MecAnalysis()>& analyse) {
  std::vector<Set> inputs;
  for (const State s : mecs_.at(i)) {
    if (lower.game().player(s) == Player::minimizer) {
      std::ranges::copy(action_sets(lower, s), std::back_inserter(inputs));
    }
  }
  if (!analyses_[i] || inputs != inputs_[i]) {
    analyses_[i] = std::make_shared<const MecAnalysis>(analyse());
    inputs_[i] = std::move(inputs);
  }
  return *analyses_[i];
}

}  // namespace mobvi
