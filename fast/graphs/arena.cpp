#include "mobvi/fast/graphs/arena.hpp"

#include <algorithm>
#include <unordered_map>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

/// For each action, the payoffs that it pays.
std::vector<Mask> paying_masks(const checks::PayoffGame& game) {
  std::vector<Mask> masks(game.game.action_count());
  for (std::size_t i = 0; i < game.payoffs.size(); ++i) {
    const checks::ActionRewards& rewards = game.payoffs[i].rewards;
    std::vector<Mask> bits;
    bits.reserve(rewards.table.size());
    for (const Rational& reward : rewards.table) bits.push_back(sgn(reward) > 0 ? Mask{1} << i : 0);
    for (std::size_t a = 0; a < masks.size(); ++a) masks[a] |= bits[rewards.places[a]];
  }
  return masks;
}

std::vector<Mask> payable_masks(const Game& game, const std::vector<Mask>& paying,
                                const std::vector<Mask>& stopping) {
  std::vector<Mask> payable(game.state_count());
  std::vector<Node> pending;
  Graph successors;
  successors.items.reserve(game.transition_count());
  for (const State s : game.states()) {
    for (const Action a : game.actions(s)) {
      payable[index(s)] |= paying[index(a)];
      for (const Transition t : game.transitions(a)) successors.items.push_back(static_cast<Node>(t.target));
    }
    successors.close();
    if (payable[index(s)] != 0) pending.push_back(static_cast<Node>(s));
  }
  throw_if_stopped();
  const Graph predecessors = reversed(successors);
  for (std::size_t k = 0; k < pending.size(); ++k) {
    const Node t = pending[k];
    for (const Node s : predecessors[t]) {
      const Mask more = payable[t] & ~stopping[s] & ~payable[s];
      payable[s] |= more;
      if (more != 0) pending.push_back(s);
    }
  }
  return payable;
}

/// The reachable nodes in the order of their discovery.
class Discovery {
 public:
  struct Entry {
    State state;
    Mask live;
    /// Set for a node that plays one of Minimizer's actions.
    std::uint32_t only_action = none;
  };

  explicit Discovery(const Arena& arena) : arena_(arena), first_node_(arena.stopping.size(), none) {
    const Game& game = arena.game.game;
    entries.push_back({game.initial(), 0});
    successors.close();
    initial = node_of(game.initial(), ~Mask{0});
    for (Node v = 1; v < entries.size(); ++v) {
      if (v % 4096 == 0) throw_if_stopped();
      const Entry entry = entries[v];
      const Mask going_on = entry.live & ~arena.stopping[index(entry.state)];
      for (const Action a : actions(entry)) {
        if (is_minimizer(entry)) {
          successors.items.push_back(static_cast<Node>(entries.size()));
          entries.push_back({entry.state, entry.live, static_cast<std::uint32_t>(a)});
          continue;
        }
        for (const Transition t : game.transitions(a))
          successors.items.push_back(node_of(t.target, going_on));
      }
      successors.close();
    }
  }

  IdRange<Action> actions(const Entry& entry) const {
    if (entry.only_action == none) return arena_.game.game.actions(entry.state);
    return {entry.only_action, std::size_t{entry.only_action} + 1};
  }

  bool is_minimizer(const Entry& entry) const {
    return arena_.game.game.player(entry.state) == Player::minimizer && actions(entry).size() > 1;
  }

  std::vector<Entry> entries;
  /// In the order of actions and transitions.
  Graph successors;
  Node initial;

 private:
  Node node_of(State s, Mask unstopped) {
    const Mask live = unstopped & arena_.payable[index(s)];
    if (live == 0) return finished;
    Node* node = &first_node_[index(s)];
    if (*node != none && entries[*node].live != live) {
      node = &other_nodes_.try_emplace(std::uint64_t{live} << 32 | index(s), none).first->second;
    }
    if (*node == none) {
      *node = static_cast<Node>(entries.size());
      entries.push_back({s, live});
    }
    return *node;
  }

  const Arena& arena_;
  std::vector<Node> first_node_;
  std::unordered_map<std::uint64_t, Node> other_nodes_;
};

void lay_out(Arena& arena, const std::vector<Mask>& paying) {
  const Game& game = arena.game.game;
  const Discovery found(arena);
  const Lists<Node> blocks = strong_components(found.successors);
  std::vector<Node> number(found.entries.size());
  for (Node k = 0; k < number.size(); ++k) number[blocks.items[k]] = k;
  arena.initial = number[found.initial];

  const auto certain = static_cast<std::uint32_t>(game.probabilities().size());
  Web& web = arena.web;
  web.to.reserve(found.successors.items.size());
  arena.probability.reserve(found.successors.items.size());
  for (std::uint32_t k = 0; k < blocks.size(); ++k) {
    if (k % 4096 == 0) throw_if_stopped();
    arena.is_acyclic = arena.is_acyclic && blocks[k].size() == 1;
    for (const Node old : blocks[k]) {
      const Discovery::Entry& entry = found.entries[old];
      const bool picks = old != finished && found.is_minimizer(entry);
      for (const Node u : found.successors[old]) web.to.push_back(number[u]);
      for (const Action a : old == finished ? IdRange<Action>(0, 1) : found.actions(entry)) {
        if (picks) {
          arena.probability.push_back(certain);
        } else if (old != finished) {
          for (const Transition t : game.transitions(a)) {
            arena.probability.push_back(static_cast<std::uint32_t>(t.probability));
          }
        }
        web.first_edge.push_back(static_cast<Edge>(arena.probability.size()));
        arena.action.push_back(a);
        arena.paid.push_back(picks ? 0 : paying[index(a)] & entry.live);
      }
      web.end_node();
      arena.state.push_back(entry.state);
      arena.live.push_back(entry.live);
      arena.block.push_back(k);
      arena.is_minimizer.push_back(picks);
      arena.has_minimizer = arena.has_minimizer || picks;
    }
  }
}

void find_end_components(Arena& arena) {
  const Web& web = arena.web;
  std::vector<bool> inside(web.choice_count());
  for (Node v = 1; v < web.size(); ++v) {
    const auto is_in_block = [&](Node u) { return arena.block[u] == arena.block[v]; };
    for (const Choice c : web.choices(v)) inside[c] = std::ranges::all_of(web.successors(c), is_in_block);
  }
  for (const std::uint32_t component : end_components(web, inside))
    arena.in_end_component.push_back(component != none);
  for (Choice c = 0; c < web.choice_count(); ++c) arena.endless |= inside[c] ? arena.paid[c] : 0;
}

}  // namespace

Arena::Arena(checks::PayoffGame played)
    : game(std::move(played)), dimension(game.payoffs.size()), stopping(game.game.state_count()) {
  for (std::size_t i = 0; i < dimension; ++i) {
    const checks::Payoff& payoff = game.payoffs[i];
    if (payoff.sense == checks::Sense::max) maximized |= Mask{1} << i;
    for (std::size_t s = 0; s < stopping.size(); ++s) stopping[s] |= payoff.stops[s] ? Mask{1} << i : 0;
  }
  const std::vector<Mask> paying = paying_masks(game);
  payable = payable_masks(game.game, paying, stopping);
  lay_out(*this, paying);
  find_end_components(*this);
}

}  // namespace mobvi::fast::detail
