#include "mobvi/fast/graphs/web.hpp"

#include <algorithm>
#include <numeric>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {

Sources::Sources(const Web& web) : owner(web.choice_count()) {
  for (Node v = 0; v < web.size(); ++v) {
    for (const Choice c : web.choices(v)) owner[c] = v;
  }
  entering.first.assign(web.size() + 1, 0);
  entering.items.resize(web.to.size());
  for (const Node u : web.to) ++entering.first[u];
  std::partial_sum(entering.first.begin(), entering.first.end(), entering.first.begin());
  for (Choice c = web.choice_count(); c-- > 0;) {
    for (const Node u : web.successors(c)) entering.items[--entering.first[u]] = c;
  }
}

std::vector<std::uint32_t> end_components(const Web& web, std::vector<bool>& choices) {
  std::vector<std::uint32_t> component(web.size(), none);
  if (std::find(choices.begin(), choices.end(), true) == choices.end()) return component;

  const Sources sources(web);
  std::vector<std::uint32_t> left(web.size());
  std::vector<Node> stranded;
  for (Choice c = 0; c < web.choice_count(); ++c) left[sources.owner[c]] += choices[c] ? 1 : 0;
  for (Node v = 0; v < web.size(); ++v) {
    if (left[v] == 0) stranded.push_back(v);
  }
  const auto drop = [&](Choice c) {
    if (!choices[c]) return;
    choices[c] = false;
    if (--left[sources.owner[c]] == 0) stranded.push_back(sources.owner[c]);
  };

  for (bool changed = true; changed;) {
    throw_if_stopped();
    while (!stranded.empty()) {
      const Node v = stranded.back();
      stranded.pop_back();
      for (const Choice c : sources.entering[v]) drop(c);
    }
    Graph graph;
    graph.items.reserve(web.to.size());
    for (Node v = 0; v < web.size(); ++v) {
      for (const Choice c : web.choices(v)) {
        if (choices[c]) std::ranges::copy(web.successors(c), std::back_inserter(graph.items));
      }
      graph.close();
    }
    const Lists<Node> parts = strong_components(graph);
    for (std::uint32_t k = 0; k < parts.size(); ++k) {
      for (const Node v : parts[k]) component[v] = left[v] > 0 ? k : none;
    }
    changed = false;
    for (Choice c = 0; c < web.choice_count(); ++c) {
      const auto is_outside = [&](Node u) { return component[u] != component[sources.owner[c]]; };
      if (!choices[c] || std::ranges::none_of(web.successors(c), is_outside)) continue;
      drop(c);
      changed = true;
    }
  }
  return component;
}

}  // namespace mobvi::fast::detail
