// Policy iteration across weights.
//
// A layer rests on the layers before it, so a gain passes through one of Minimizer's splits for each new
// layer. Where a play meets many splits, that is slow. So each split is pointed at the best of the stock
// again, which closes loops through many layers, and all values are improved together.
#pragma once

#include "mobvi/fast/layers/stock.hpp"
#include "mobvi/fast/search/workers.hpp"

namespace mobvi::fast::detail {

struct Generation {
  std::vector<Ref<double>> cuts;
  std::vector<Ref<double>> promises;
  /// All that these and the stock rest on, and how many entries that is.
  std::vector<std::unique_ptr<Layer<double>>> layers;
  std::size_t size = 0;
};

/// Gives each of the cuts and promises, and each in the stock, a successor that is at least as good. The old
/// layers are then of no use. Sweeps end when one gains less than the threshold. If it throws Stopped,
/// nothing has changed.
Generation relinked(const Ground<double>& ground, const Precision& precision, Stock<double>& stock,
                    const Generation& old, double threshold, Workers& workers);

}  // namespace mobvi::fast::detail
