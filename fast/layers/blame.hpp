// Where the gap that a solve has left comes from.
#pragma once

#include "mobvi/fast/layers/site.hpp"

namespace mobvi::fast::detail {

/// Follows the play from the demand's node. Where it reaches the rim, or Minimizer splits the weight, and the
/// gap there matters, a new demand arises.  May throw Stopped.
template <typename Real>
std::vector<Demand<Real>> blame(const Site<Real>& site, const Layer<Real>& layer,
                                const std::vector<Offer<Real>>& best);

/// Scales a weight as a Demand needs it, and rounds a double to few bits. Returns the factor
/// by which it was larger, or 0 if it is 0.
template <typename Real>
double normalize(std::vector<Real>& weight, const Precision& precision);

}  // namespace mobvi::fast::detail
