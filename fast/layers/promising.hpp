// The promises of a layer: Maximizer follows its strategy for the weight, and covers each of Minimizer's
// choices as well as the known promises allow.
#pragma once

#include "mobvi/fast/layers/site.hpp"

namespace mobvi::fast::detail {

/// Returns the best promise for the weight at each place, new or from the stock. May throw Stopped.
template <typename Real>
std::vector<Offer<Real>> make_promises(const Site<Real>& site, Layer<Real>& layer);

}  // namespace mobvi::fast::detail
