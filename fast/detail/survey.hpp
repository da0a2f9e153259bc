// Where the bounds are still far apart. This guides the search for shortcuts, and nothing else.
#pragma once

#include "mobvi/fast/detail/directions.hpp"
#include "mobvi/fast/detail/slow_loops.hpp"
#include "mobvi/fast/detail/steps.hpp"

namespace mobvi::fast::detail {

template <typename Space>
class Survey {
 public:
  using Grid = typename Space::Grid;
  using Wide = typename Grid::Wide;

  /// A facet of a node's lower set that the upper set is beyond by more than the tolerance.
  struct Opening {
    Node node;
    Cut<Grid> facet;
  };

  Survey(const Plan& whole, const Steps<Space>& sets)
      : plan(whole), find_components(plan.arena), sets_(sets) {}

  /// A sample of the openings of these nodes, and another one at each call.
  template <typename Range>
  std::vector<Opening> openings(const Range& nodes, std::size_t budget) {
    const auto sketch = [](const Wide& part, const Wide& whole) {
      return static_cast<std::uint32_t>(to_integer(quotient<Round::up>(part, whole, sketch_bits)).get_ui());
    };
    std::vector<Opening> all;
    std::vector<Cut<Grid>> facets;
    Sketches sketches;
    for (const Node node : nodes) {
      throw_if_stopped();
      sets_.lower[node].facets(sets_.grid, facets);
      sets_.keep_open(facets, plan.arena.labels[node]);
      sets_.upper[node].furthest(facets, [&](std::size_t j, const Vec<Grid>& x) {
        const Vec<Grid>& normal = facets[j].normal;
        const Wide reach = inner(normal, x);
        const Wide allowed = product(sets_.relaxed_bound(facets[j]), sets_.grid.one());
        if (reach <= allowed) return;
        const Wide tolerance = inner(normal, sets_.slack());
        for (std::size_t i = 0; i < normal.size(); ++i) {
          sketches.normals.items.push_back(sketch(product(normal[i], sets_.slack()[i]), tolerance));
        }
        sketches.normals.close();
        sketches.gaps.push_back(sketch(reach - allowed, reach + (tolerance << sets_.relative())));
        all.push_back({node, facets[j]});
      });
    }
    std::vector<Opening> sample;
    for (const std::size_t i : spread_sample(sketches, budget, ++samples_)) sample.push_back(all[i]);
    return sample;
  }

  /// The openings in which to look for slow loops.
  std::vector<Opening> openings(const Stage& stage, std::size_t effort) {
    const IdRange<Node> nodes(stage.begin(), stage.end());
    return openings(nodes, std::min<std::size_t>(effort, 16) * std::max<std::size_t>(4, 64 / nodes.size()));
  }

  /// How far a set reaches along a facet's normal.
  template <typename AnySet>
  static Wide reach(const AnySet& set, const Cut<Grid>& facet) {
    Wide result = 0;
    set.furthest({&facet, 1}, [&](std::size_t, const Vec<Grid>& x) { result = inner(facet.normal, x); });
    return result;
  }

  /// The levels of all lower or all upper sets, on a scale where the opening runs from 0 to 1.
  template <typename AnySet>
  const Levels& levels(const std::vector<AnySet>& family, const Stage& stage, const Opening& opening) {
    const Wide base = reach(sets_.lower[opening.node], opening.facet);
    const Wide gap = reach(sets_.upper[opening.node], opening.facet) - base;
    const auto measure = [&](Node node) {
      levels_[node] = estimate(Wide(reach(family[node], opening.facet) - base), gap);
    };
    levels_.resize(plan.arena.size());
    for (Node node = stage.begin(); node < stage.end(); ++node) {
      throw_if_stopped();
      measure(node);
      for (const Edge edge : plan.arena.edges_of(node)) {
        if (edge.to < stage.begin()) measure(edge.to);
      }
    }
    return levels_;
  }

  const Plan& plan;
  ComponentFinder find_components;

 private:
  const Steps<Space>& sets_;
  Levels levels_;
  std::uint64_t samples_ = 0;
};

}  // namespace mobvi::fast::detail
