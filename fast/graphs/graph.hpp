// Directed graphs over consecutive numbers, and their strongly connected components.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace mobvi::fast::detail {

using Node = std::uint32_t;

/// Consecutive lists in one array. Push the items of a list, then close it.
template <typename Item>
struct Lists {
  std::vector<std::uint32_t> first{0};
  std::vector<Item> items;

  std::uint32_t size() const { return static_cast<std::uint32_t>(first.size() - 1); }
  std::span<const Item> operator[](std::size_t i) const {
    return {items.data() + first[i], items.data() + first[i + 1]};
  }
  void close() { first.push_back(static_cast<std::uint32_t>(items.size())); }
};

/// Each node's successors.
using Graph = Lists<Node>;

Graph reversed(const Graph& graph);

/// Each component comes after all that it can reach. Inside one, so does each node, but for the edges that
/// close a cycle of the search. A sweep in this order carries values along whole paths.
Lists<Node> strong_components(const Graph& graph);

}  // namespace mobvi::fast::detail
