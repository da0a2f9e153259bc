// From layers to the sections of a proof.
#pragma once

#include "mobvi/checks/proofs/proof.hpp"
#include "mobvi/fast/layers/layer.hpp"

namespace mobvi::fast::detail {

/// These promises or cuts, and all that they rest on, with ranks. Both may throw Stopped.
template <typename Real>
checks::Section promise_section(const Arena& arena, const std::vector<Ref<Real>>& promises);
template <typename Real>
checks::Section cut_section(const Arena& arena, const std::vector<Ref<Real>>& cuts);

}  // namespace mobvi::fast::detail
