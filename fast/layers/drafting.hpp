// Promises that take their shape from the cuts.
//
// On a slow loop a better promise may lie in the middle of a flat facet. One step gains almost nothing there,
// and only for weights very near the facet's own, so steps from below creep. The cuts show where that point
// is. So drafts start at the outer bound's corners, and a few sweeps make them fit each other. They prove
// nothing until their witnesses have been appraised.
#pragma once

#include "mobvi/fast/layers/stock.hpp"

namespace mobvi::fast::detail {

/// Drafts a promise for each weight of the stock at which a node's gap exceeds the threshold. Writes them to
/// the layer, which must be new, and stocks those that gain. May throw Stopped, and then keeps what it has
/// stocked.
void redraft(const Ground<double>& ground, const Precision& precision, double threshold, Stock<double>& stock,
             Layer<double>& layer);

}  // namespace mobvi::fast::detail
