#include "mobvi/queries/strategy_merge.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <numeric>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::queries {
namespace {

using Draw = Strategy::Draw;
using Nodes = std::vector<std::uint32_t>;

template <typename Key>
void add_up(std::vector<Draw>& draws, const Key& key) {
  std::ranges::sort(draws, {}, key);
  std::size_t kept = 0;
  for (std::size_t k = 0; k < draws.size(); ++k) {
    if (kept > 0 && draws[kept - 1].node == draws[k].node) {
      draws[kept - 1].probability += draws[k].probability;
    } else if (kept++ < k) {
      draws[kept - 1] = std::move(draws[k]);
    }
  }
  draws.resize(kept);
}

/// Begins with a block for each state, and splits blocks until the nodes of each play alike.
class Partition {
 public:
  explicit Partition(const std::vector<Strategy::Node>& nodes) : nodes_(nodes), sources_(nodes.size()) {
    for (std::uint32_t k = 0; k < nodes.size(); ++k) {
      blocks_.push_back(static_cast<std::uint32_t>(nodes[k].state));
      sizes_.resize(std::max<std::size_t>(sizes_.size(), blocks_[k] + 1));
      ++sizes_[blocks_[k]];
      for (const Strategy::Move& move : nodes[k].moves) {
        for (const Draw& draw : move.next) sources_[draw.node].push_back(k);
      }
    }
    Nodes doubtful(nodes.size());
    std::iota(doubtful.begin(), doubtful.end(), 0);
    while (!doubtful.empty()) doubtful = refine(std::move(doubtful));
  }

  std::size_t size() const { return sizes_.size(); }
  std::uint32_t block(std::uint32_t node) const { return blocks_[node]; }

 private:
  using Behaviour = std::vector<std::pair<std::uint32_t, checks::Exact>>;

  /// Each action with its probability, and then the blocks that it leads to with theirs.
  Behaviour behaviour(std::uint32_t node) const {
    Behaviour found;
    for (const Strategy::Move& move : nodes_[node].moves) {
      std::vector<Draw> next = move.next;
      for (Draw& draw : next) draw.node = blocks_[draw.node];
      add_up(next, &Draw::node);
      found.emplace_back(static_cast<std::uint32_t>(move.action), -move.probability);
      for (Draw& draw : next) found.emplace_back(draw.node, std::move(draw.probability));
    }
    return found;
  }

  /// A doubtful node leads to a new block, so it differs from the others of its own, which are still alike.
  /// This returns the nodes that become doubtful.
  Nodes refine(Nodes doubtful) {
    std::erase_if(doubtful, [&](std::uint32_t node) { return sizes_[blocks_[node]] == 1; });
    std::ranges::sort(doubtful, {}, [&](std::uint32_t node) { return std::pair(blocks_[node], node); });
    doubtful.erase(std::unique(doubtful.begin(), doubtful.end()), doubtful.end());

    std::vector<Nodes> leaving;
    for (auto node = doubtful.begin(); node != doubtful.end();) {
      throw_if_stopped();
      const std::uint32_t old = blocks_[*node];
      std::size_t others = sizes_[old];
      std::map<Behaviour, Nodes> groups;
      for (; node != doubtful.end() && blocks_[*node] == old; ++node, --others)
        groups[behaviour(*node)].push_back(*node);
      if (others == 0) {
        groups.erase(
            std::ranges::max_element(groups, {}, [](const auto& group) { return group.second.size(); }));
      }
      for (auto& group : groups) leaving.push_back(std::move(group.second));
    }

    Nodes affected;
    for (const Nodes& group : leaving) {
      sizes_[blocks_[group[0]]] -= group.size();
      for (const std::uint32_t node : group) {
        blocks_[node] = static_cast<std::uint32_t>(sizes_.size());
        affected.insert(affected.end(), sources_[node].begin(), sources_[node].end());
      }
      sizes_.push_back(group.size());
    }
    return affected;
  }

  const std::vector<Strategy::Node>& nodes_;
  std::vector<Nodes> sources_;
  Nodes blocks_;
  std::vector<std::size_t> sizes_;
};

Strategy with_alike_merged(Strategy strategy) {
  const Partition partition(strategy.nodes);
  constexpr std::uint32_t unseen = std::numeric_limits<std::uint32_t>::max();
  Nodes numbers(partition.size(), unseen);
  Strategy small{std::move(strategy.ensures), std::move(strategy.start), {}};
  // Nodes are added while another one is at hand.
  small.nodes.reserve(strategy.nodes.size());
  const auto renumber = [&](std::vector<Draw>& draws) {
    for (Draw& draw : draws) {
      std::uint32_t& number = numbers[partition.block(draw.node)];
      if (number == unseen) {
        number = static_cast<std::uint32_t>(small.nodes.size());
        small.nodes.push_back(std::move(strategy.nodes[draw.node]));
      }
      draw.node = number;
    }
    tidy(draws, small.nodes);
  };
  renumber(small.start);
  for (std::size_t k = 0; k < small.nodes.size(); ++k) {
    for (Strategy::Move& move : small.nodes[k].moves) renumber(move.next);
  }
  return small;
}

template <typename Visit>
void for_all_draws(Strategy& strategy, const Visit& visit) {
  visit(strategy.start);
  for (Strategy::Node& node : strategy.nodes) {
    for (Strategy::Move& move : node.moves) visit(move.next);
  }
}

/// If some nodes occur only in one and the same draw, a single node can make that draw among their moves.
/// This leaves the others unused, and says whether there were any.
bool put_off_draws(Strategy& strategy) {
  std::vector<Strategy::Node>& nodes = strategy.nodes;
  const auto state_of = [&](const Draw& draw) { return nodes[draw.node].state; };
  // For each node, the one draw in which it occurs; it is empty if there are several.
  std::vector<std::optional<std::vector<Draw>>> only(nodes.size());
  for_all_draws(strategy, [&](const std::vector<Draw>& draws) {
    for (const Draw& draw : draws) {
      const auto group = std::ranges::equal_range(draws, state_of(draw), {}, state_of);
      std::optional<std::vector<Draw>>& known = only[draw.node];
      if (!known) known.emplace(group.begin(), group.end());
      if (!std::ranges::equal(*known, group)) known->clear();
    }
  });

  Nodes heirs(nodes.size());
  std::iota(heirs.begin(), heirs.end(), 0);
  bool has_found = false;
  for (std::uint32_t k = 0; k < nodes.size(); ++k) {
    const std::vector<Draw>& group = only[k].value();
    const auto is_only_here = [&](const Draw& draw) { return !only[draw.node]->empty(); };
    if (group.size() < 2 || group[0].node != k || !std::ranges::all_of(group, is_only_here)) continue;
    std::vector<Strategy::Move> moves;
    for (const Draw& draw : group) {
      heirs[draw.node] = k;
      for (const Strategy::Move& move : nodes[draw.node].moves)
        add_move(moves, {move.action, draw.probability * move.probability, move.next});
    }
    nodes[k].moves = std::move(moves);
    has_found = true;
  }
  for_all_draws(strategy, [&](std::vector<Draw>& draws) {
    for (Draw& draw : draws) draw.node = heirs[draw.node];
  });
  return has_found;
}

}  // namespace

void tidy(std::vector<Draw>& draws, const std::vector<Strategy::Node>& nodes) {
  add_up(draws, [&](const Draw& draw) { return std::pair(nodes[draw.node].state, draw.node); });
}

void add_move(std::vector<Strategy::Move>& moves, Strategy::Move move) {
  const auto same = std::ranges::lower_bound(moves, move.action, {}, &Strategy::Move::action);
  if (same == moves.end() || same->action != move.action) {
    moves.insert(same, std::move(move));
    return;
  }
  const checks::Exact total = same->probability + move.probability;
  for (Draw& draw : same->next) draw.probability *= same->probability / total;
  for (const Draw& draw : move.next)
    same->next.push_back({draw.node, draw.probability * move.probability / total});
  same->probability = total;
}

Strategy merged(Strategy strategy) {
  // A draw is put off by one step at a time, which is worth the rounds only if someone may read the result.
  constexpr std::size_t most_read = 500;
  do {
    strategy = with_alike_merged(std::move(strategy));
  } while (strategy.nodes.size() <= most_read && put_off_draws(strategy));
  return strategy;
}

}  // namespace mobvi::queries
