#include "mobvi/reference/graphs/end_components.hpp"

#include <algorithm>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>
#include <optional>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi {
namespace {

/// A state's position among the states under study.
using Node = std::uint32_t;
/// An action's position among the actions under study.
using Choice = std::uint32_t;

/// The actions that may still lie in an end component, apart from pure self-loops, which always do.
class Subgame {
 public:
  Subgame(const Game& game, const Component& within, const std::function<bool(State, Action)>& allowed)
      : live_count_(within.size()), loops_(within.size()), entering_(within.size()) {
    const bool whole = within.size() == game.state_count();
    for (Node node = 0; node < within.size(); ++node) {
      throw_if_stopped();
      const State s = within[node];
      for (const Action a : game.actions(s)) {
        if ((!whole && exits(game, a, within)) || !allowed(s, a)) continue;
        if (game.transitions(a).size() == 1 && game.transitions(a)[0].target == s) {
          loops_[node] = true;
          continue;
        }
        const auto choice = static_cast<Choice>(owners_.size());
        for (const Transition t : game.transitions(a)) {
          const auto to = static_cast<Node>(
              whole ? index(t.target) : std::ranges::lower_bound(within, t.target) - within.begin());
          edges_.push_back({choice, node, to});
          entering_[to].push_back(choice);
        }
        owners_.push_back(node);
        ++live_count_[node];
      }
    }
    live_.assign(owners_.size(), true);
  }

  /// Each node's strongly connected component.
  std::vector<Node> components() const {
    std::vector<std::pair<Node, Node>> pairs;
    pairs.reserve(edges_.size());
    for (const Edge& edge : edges_) pairs.emplace_back(edge.from, edge.to);
    using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                                     boost::no_property, Node, Node>;
    const Graph graph(boost::edges_are_sorted, pairs.begin(), pairs.end(), static_cast<Node>(loops_.size()));
    std::vector<Node> component(loops_.size());
    boost::strong_components(
        graph, boost::make_iterator_property_map(component.begin(), get(boost::vertex_index, graph)));
    return component;
  }

  /// Drops the actions that leave their component, and says whether there were any.
  bool drop_leaving(const std::vector<Node>& component) {
    std::vector<Choice> doomed;
    for (const Edge& edge : edges_) {
      if (component[edge.from] != component[edge.to]) doomed.push_back(edge.action);
    }
    while (!doomed.empty()) {
      const Choice action = doomed.back();
      doomed.pop_back();
      if (!live_[action]) continue;
      live_[action] = false;
      // No end component enters a state that can no longer be left. Following that up at once spares a
      // round per state on long chains.
      const Node owner = owners_[action];
      if (--live_count_[owner] == 0) std::ranges::copy(entering_[owner], std::back_inserter(doomed));
    }
    return std::erase_if(edges_, [&](const Edge& edge) { return !live_[edge.action]; }) > 0;
  }

  bool has_action(Node node) const { return live_count_[node] > 0 || loops_[node]; }

 private:
  struct Edge {
    Choice action;
    Node from;
    Node to;
  };
  std::vector<Edge> edges_;
  std::vector<Node> owners_;
  std::vector<bool> live_;
  std::vector<std::uint32_t> live_count_;
  std::vector<bool> loops_;
  std::vector<std::vector<Choice>> entering_;
};

}  // namespace

bool contains(const Component& component, State s) { return std::ranges::binary_search(component, s); }

bool exits(const Game& game, Action a, const Component& component) {
  return std::ranges::any_of(game.transitions(a),
                             [&](Transition t) { return !contains(component, t.target); });
}

std::vector<Component> maximal_end_components(const Game& game) {
  const Component all(game.states().begin(), game.states().end());
  return maximal_end_components(game, all, [](State, Action) { return true; });
}

std::vector<Component> maximal_end_components(const Game& game, const Component& within,
                                              const std::function<bool(State, Action)>& allowed) {
  if (within.empty()) return {};
  Subgame subgame(game, within, allowed);
  std::vector<Node> component;
  do {
    throw_if_stopped();
    component = subgame.components();
  } while (subgame.drop_leaving(component));

  std::vector<Component> mecs;
  std::vector<std::optional<std::size_t>> place(within.size());
  for (Node node = 0; node < within.size(); ++node) {
    if (!subgame.has_action(node)) continue;
    std::optional<std::size_t>& mec = place[component[node]];
    if (!mec) {
      mec = mecs.size();
      mecs.emplace_back();
    }
    mecs[*mec].push_back(within[node]);
  }
  return mecs;
}

}  // namespace mobvi
