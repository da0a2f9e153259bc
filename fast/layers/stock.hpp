// The best cuts and promises known at each node. Only a game in which Minimizer can split needs them.
#pragma once

#include "mobvi/fast/layers/ground.hpp"
#include "mobvi/fast/layers/layer.hpp"
#include "mobvi/fast/mixtures/programs.hpp"

namespace mobvi::fast::detail {

/// A bound on a weight, as a combination of cuts.
template <typename Real>
struct Relay {
  Real bound = Real(unbounded);
  std::vector<Share<Real>> shares;
};

template <typename Real>
struct Offer {
  Ref<Real> promise;
  Real value = Real(-unbounded);
};

/// A meeting of the promises at some nodes.
template <typename Real>
struct Split {
  /// For each node, a distribution over its promises.
  std::vector<std::vector<Share<Real>>> covers;
  /// For each node, its part of the weight.
  std::vector<std::vector<Real>> parts;
};

/// Many threads may ask at once, while none adds.
template <typename Real>
class Stock {
 public:
  Stock(const Arena& arena, const Precision& precision)
      : arena_(arena), precision_(precision), cuts_(arena.web.size()), promises_(arena.web.size()) {}

  /// The bound holds in exact arithmetic, and the combination obeys the kernel's rules.
  Relay<Real> upper(Node v, const std::vector<Real>& weight) const;
  Offer<Real> lower(Node v, const std::vector<Real>& weight) const;
  /// Uses the stock of each node and one more promise there, in the given coordinates. Nothing if a node has
  /// no promise.
  std::optional<Split<Real>> split(std::span<const Node> nodes, std::span<const Ref<Real>> more,
                                   Mask coordinates, const std::vector<Real>& weight, double tolerance) const;

  /// A distribution over the promises at a node that is better than the point in each live coordinate, by as
  /// much as can be in a direction that leans towards the weight. Empty if none is better by the slack.
  std::vector<Share<Real>> outdo(Node v, std::span<const Real> point, std::span<const Real> weight) const;

  /// Puts these entries in the place of a node's own, but for the redundant ones. Different threads may do
  /// this for different nodes.
  void replace(Node v, const std::vector<Ref<Real>>& cuts, const std::vector<Ref<Real>>& promises);
  /// Minimizer's nodes keep no cuts: theirs are those of their choices.
  void add_cut(Node v, Ref<Real> cut);
  void add_promise(Node v, Ref<Real> promise);

  /// Visits the nodes whose cuts bound this one: itself, or those of Minimizer's choices.
  template <typename Visit>
  void for_each_holder_of_cuts(Node v, const Visit& visit) const {
    if (!arena_.is_minimizer[v]) return visit(v);
    for (const Choice c : arena_.web.choices(v)) visit(arena_.web.successors(c)[0]);
  }
  const std::vector<Ref<Real>>& cuts(Node v) const { return cuts_[v].refs; }
  const std::vector<Ref<Real>>& promises(Node v) const { return promises_[v].refs; }

 private:
  /// A row has the live coordinates of a point, or of a weight and then its bound.
  struct Shelf {
    std::vector<Ref<Real>> refs;
    std::vector<Real> rows;
    /// How many entries were left when the redundant ones were last removed.
    std::uint32_t tidy = 0;
  };

  template <typename IsRedundant>
  static void tidy(Shelf& shelf, const IsRedundant& is_redundant);
  bool covers(const std::vector<Share<Real>>& shares, Mask live, const std::vector<Real>& weight) const;

  const Arena& arena_;
  const Precision& precision_;
  std::vector<Shelf> cuts_;
  std::vector<Shelf> promises_;
};

}  // namespace mobvi::fast::detail
