#include "mobvi/fast/graphs/graph.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace mobvi::fast::detail {

Graph reversed(const Graph& graph) {
  Graph result{std::vector<std::uint32_t>(graph.first.size()), std::vector<Node>(graph.items.size())};
  for (const Node to : graph.items) ++result.first[to];
  std::partial_sum(result.first.begin(), result.first.end(), result.first.begin());
  for (Node from = graph.size(); from-- > 0;) {
    for (const Node to : graph[from]) result.items[--result.first[to]] = from;
  }
  return result;
}

// Tarjan's algorithm with a stack of its own, since paths may be millions of nodes long.
Lists<Node> strong_components(const Graph& graph) {
  constexpr std::uint32_t unseen = 0;
  constexpr std::uint32_t finished = std::numeric_limits<std::uint32_t>::max();
  struct Frame {
    Node node;
    std::uint32_t next_edge;
    std::uint32_t number;
  };
  std::vector<std::uint32_t> lowest(graph.size(), unseen);
  std::vector<Frame> path;
  std::vector<Node> open;
  Lists<Node> components;
  std::uint32_t count = 0;
  const auto enter = [&](Node node) {
    lowest[node] = ++count;
    path.push_back({node, graph.first[node], count});
  };
  for (Node root = 0; root < graph.size(); ++root) {
    if (lowest[root] == unseen) enter(root);
    while (!path.empty()) {
      const auto [node, edge, number] = path.back();
      if (edge < graph.first[node + 1]) {
        const Node next = graph.items[edge];
        if (lowest[next] == unseen) {
          enter(next);
        } else {
          lowest[node] = std::min(lowest[node], lowest[next]);
          ++path.back().next_edge;
        }
        continue;
      }
      path.pop_back();
      open.push_back(node);
      if (lowest[node] < number) continue;
      while (!open.empty() && lowest[open.back()] >= number) {
        components.items.push_back(open.back());
        lowest[open.back()] = finished;
        open.pop_back();
      }
      std::reverse(components.items.begin() + components.first.back(), components.items.end());
      components.close();
    }
  }
  return components;
}

}  // namespace mobvi::fast::detail
