// What promises are worth, given their witnesses: Minimizer answers each payoff separately.
#pragma once

#include "mobvi/fast/layers/ground.hpp"
#include "mobvi/fast/layers/layer.hpp"

namespace mobvi::fast::detail {

/// Gives points to the layer's promises that have none yet, which may refer to each other. Each point obeys
/// the kernel's rules in exact arithmetic, but for one that is not `is_kept`. The gains
/// that are `forgone` are left at 0. May throw Stopped.
template <typename Real>
void appraise(const Ground<Real>& ground, const Precision& precision, Mask forgone, Layer<Real>& layer);

/// A promise is void if one of its costs is infinite.
template <typename Real>
bool is_kept(Ref<Real> promise) {
  return std::ranges::none_of(point_of(promise), [](const Real& x) { return is_unbounded(-x); });
}

}  // namespace mobvi::fast::detail
