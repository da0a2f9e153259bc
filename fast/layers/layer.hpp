// What one solve for one weight leaves behind: cuts and promises, with their witnesses.
//
// The engine negates the minimized payoffs, so that larger is better in every coordinate and no weight is
// negative. A coordinate that is not live at a node is 0 there, and has no weight.
#pragma once

#include "mobvi/fast/graphs/arena.hpp"
#include "mobvi/fast/values/real.hpp"

namespace mobvi::fast::detail {

template <typename Real>
struct Layer;

/// A cut or a promise in a layer.
template <typename Real>
struct Ref {
  const Layer<Real>* layer = nullptr;
  std::uint32_t place = 0;

  explicit operator bool() const { return layer != nullptr; }
  bool operator==(const Ref&) const = default;
};

template <typename Real>
struct Share {
  Ref<Real> of;
  Real factor;
};

/// Never changes once its solve has ended. It refers to itself and to earlier layers.
template <typename Real>
struct Layer {
  std::vector<Real> weight;

  /// The nodes that have a cut, sorted. A cut's place is that of its node.
  std::vector<Node> nodes;
  std::vector<Real> bounds;
  /// At the rim of the layer, a cut is only a combination of earlier cuts at its node. Elsewhere each choice
  /// leads to this layer's cuts.
  std::vector<bool> is_rim;
  /// That combination. At Minimizer's nodes, rim or not, the shares lie at the nodes of its choices. There
  /// are no lists if all would be empty.
  Lists<Share<Real>> shares;

  std::vector<Node> promised;
  /// Maximizer's choice.
  std::vector<Choice> choices;
  std::vector<Real> points;
  /// Empty, unless each promise was made for a weight of its own.
  std::vector<Real> own_weights;
  /// For Maximizer, a promise for each edge of the choice, and no layer for a finished node. For Minimizer, a
  /// distribution over promises at the node of each choice, one after the other.
  Lists<Share<Real>> sequels;

  /// The place of a node that has a cut.
  std::uint32_t place_of(Node v) const {
    if (v < nodes.size() && nodes[v] == v) return v;
    return static_cast<std::uint32_t>(std::ranges::lower_bound(nodes, v) - nodes.begin());
  }
  std::span<const Real> point(std::size_t place) const {
    return std::span(points).subspan(place * weight.size(), weight.size());
  }
};

template <typename Real>
std::span<const Real> point_of(Ref<Real> promise) {
  return promise.layer->point(promise.place);
}

/// The weight for which a promise was made.
template <typename Real>
std::span<const Real> weight_of(Ref<Real> promise) {
  const Layer<Real>& layer = *promise.layer;
  if (layer.own_weights.empty()) return layer.weight;
  return std::span(layer.own_weights).subspan(promise.place * layer.weight.size(), layer.weight.size());
}

/// The guard of a cut that has no weight on an endless cost. Where it has one, the guard equals it.
constexpr double least_guard = 0x1p-90;

}  // namespace mobvi::fast::detail
