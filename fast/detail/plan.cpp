#include "mobvi/fast/detail/plan.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

/// Nodes are updated in the order of these keys.
struct Key {
  /// The longest path of components below the node's own.
  std::uint32_t height = 0;
  /// 0 for a node on no cycle, or else 1 + the number of its component.
  std::uint32_t cycle = 0;
  std::uint32_t layer = no_node;
  std::uint32_t colour = no_node;

  auto stage() const { return std::pair(height, cycle); }
  auto operator<=>(const Key&) const = default;
};

void set_stages(const Graph& successors, const Lists<Node>& components, std::vector<Key>& keys) {
  for (std::uint32_t c = 0; c < components.size(); ++c) {
    Key key{.cycle = components[c].size() > 1 ? c + 1 : 0};
    for (const Node node : components[c]) {
      for (const Node next : successors[node]) key.height = std::max(key.height, keys[next].height + 1);
    }
    if (key.cycle == 0) key.layer = key.colour = 0;
    for (const Node node : components[c]) keys[node] = key;
  }
}

/// Values flow backwards from a component's exits, so the layers are the distances to them.
void set_layers(const Arena& arena, const Graph& predecessors, std::vector<Key>& keys) {
  const Mask all = (Mask{1} << arena.dimension) - 1;
  std::vector<Node> queue;
  for (Node node = 0; node < arena.size(); ++node) {
    const auto is_exit = [&](Edge edge) {
      return keys[edge.to].cycle != keys[node].cycle && arena.labels[edge.to].zeros != all;
    };
    if (keys[node].cycle == 0) continue;
    if (arena.labels[node].targets == 0 && std::ranges::none_of(arena.edges_of(node), is_exit)) continue;
    keys[node].layer = 0;
    queue.push_back(node);
  }
  for (std::size_t i = 0; i < queue.size(); ++i) {
    const Key key = keys[queue[i]];
    for (const Node before : predecessors[queue[i]]) {
      if (keys[before].cycle != key.cycle || keys[before].layer != no_node) continue;
      keys[before].layer = key.layer + 1;
      queue.push_back(before);
    }
  }
}

/// Gives each node the first colour that none of its neighbours in its layer has.
void set_colours(const Graph& successors, const Graph& predecessors, std::vector<Key>& keys) {
  std::vector<Node> taken_near(keys.size() + 1, no_node);
  for (Node node = 0; node < keys.size(); ++node) {
    Key& key = keys[node];
    if (key.cycle == 0) continue;
    for (const Graph* neighbours : {&successors, &predecessors}) {
      for (const Node other : (*neighbours)[node]) {
        const Key& near = keys[other];
        if (near.cycle == key.cycle && near.layer == key.layer && near.colour != no_node) {
          taken_near[near.colour] = node;
        }
      }
    }
    key.colour = 0;
    while (taken_near[key.colour] == node) ++key.colour;
  }
}

std::vector<Key> order_keys(const Arena& arena) {
  const Graph successors = successor_graph(arena);
  const Graph predecessors = reversed(successors);
  std::vector<Key> keys(arena.size());
  throw_if_stopped();
  set_stages(successors, strong_components(successors), keys);
  throw_if_stopped();
  set_layers(arena, predecessors, keys);
  set_colours(successors, predecessors, keys);
  throw_if_stopped();
  return keys;
}

}  // namespace

Plan make_plan(const Game& game) {
  Arena arena = make_arena(game);
  const std::vector<Key> keys = order_keys(arena);
  std::vector<Node> order(arena.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Node node) { return keys[node]; });
  throw_if_stopped();

  Plan plan{renumbered(std::move(arena), order), {}, {}};
  for (Node node = 0; node < order.size(); ++node) {
    const Key& key = keys[order[node]];
    if (node == 0 || key.stage() != keys[order[node - 1]].stage()) plan.stages.push_back({{node}, {}});
    if (node + 1 == order.size() || key != keys[order[node + 1]])
      plan.stages.back().waves.push_back(node + 1);
  }

  ComponentFinder find_components(plan.arena);
  Graph inner;
  for (Stage& stage : plan.stages) {
    std::vector<Member> members;
    for (Node node = stage.begin(); node < stage.end(); ++node) {
      members.push_back({node});
      for (const Edge edge : plan.arena.edges_of(node)) {
        if (edge.to >= stage.begin()) inner.items.push_back(edge.to);
      }
      inner.close();
    }
    if (stage.is_cyclic()) stage.mecs = find_components(std::move(members));
  }
  plan.dependents = reversed(inner);
  return plan;
}

}  // namespace mobvi::fast::detail
