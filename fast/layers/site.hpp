// What the steps of one solve read.
#pragma once

#include "mobvi/fast/layers/weighing.hpp"

namespace mobvi::fast::detail {

template <typename Real>
struct Site {
  const Ground<Real>& ground;
  const Precision& precision;
  /// Null if the region is the whole arena.
  const Stock<Real>* stock;
  const Demand<Real>& demand;
  const Region<Real>& region;
  const Weighing<Real>& weighing;

  /// Whether the solve decides what happens at a place.
  bool is_open(std::uint32_t place) const { return place > 0 && !region.is_rim[place]; }

  /// The gains that have no weight. With a stock they are promised as 0, since a witness that had to keep
  /// them could seldom be improved.
  Mask forgone() const {
    Mask mask = 0;
    for (std::size_t i = 0; stock != nullptr && i < demand.weight.size(); ++i)
      mask |= demand.weight[i] == 0 ? Mask{1} << i : 0;
    return mask & ground.arena.maximized;
  }

  /// The places of the nodes of Minimizer's choices.
  std::vector<std::uint32_t> options(std::uint32_t place) const {
    const Web& web = weighing.puzzle.web;
    return {web.to.begin() + web.first_edge[web.first_choice[place]],
            web.to.begin() + web.first_edge[web.first_choice[place + 1]]};
  }

  /// Where the promises at the places meet, with those of `best` beside the stock's.
  std::optional<Split<Real>> split(const std::vector<std::uint32_t>& places,
                                   const std::vector<Offer<Real>>& best, Mask coordinates) const {
    std::vector<Node> nodes;
    std::vector<Ref<Real>> more;
    for (const std::uint32_t place : places) {
      nodes.push_back(region.nodes[place]);
      more.push_back(best[place].promise);
    }
    if ((coordinates & ~forgone()) != 0) coordinates &= ~forgone();
    return stock->split(nodes, more, coordinates, demand.weight, std::max(demand.threshold / 256, 1e-13));
  }
};

}  // namespace mobvi::fast::detail
