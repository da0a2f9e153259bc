// The sum is infinite just where the player wins, with positive probability, the game of paying infinitely
// often: a finite-state strategy that wins it loses no mass, and one that prevents it ends the payments
// within a bounded expected time.
#include "mobvi/fast/graphs/infinity.hpp"

#include <algorithm>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

/// Nodes, and those of their choices that lead to no other node.
struct Subgame {
  std::vector<bool> nodes;
  std::vector<bool> choices;
};

class Analysis {
 public:
  Analysis(const Arena& arena, Mask payoffs, Player player)
      : arena_(arena), web_(arena.web), sources_(web_), payoffs_(payoffs), player_(player) {
    result_.is_infinite.resize(web_.size());
    result_.choices.assign(web_.first_choice.begin(), web_.first_choice.end() - 1);
  }

  Infinity run() && {
    Subgame rest{std::vector(web_.size(), true), std::vector(web_.choice_count(), true)};
    while (true) {
      const std::vector<bool> sure = repeats_surely(rest);
      if (std::find(sure.begin(), sure.end(), true) == sure.end()) break;
      const std::vector<bool> won = attract(rest, true, sure, {}).nodes;
      for (Node v = 0; v < web_.size(); ++v) result_.is_infinite[v] = result_.is_infinite[v] || won[v];
      remove(rest, won);
    }
    if (result_.is_infinite[arena_.initial]) result_.loop = find_loop();
    return std::move(result_);
  }

 private:
  bool is_players(Node v) const { return arena_.is_minimizer[v] == (player_ == Player::minimizer); }

  /// A choice that can leave its block is not repeated for ever.
  bool pays(Choice c) const {
    const auto is_in_block = [&](Node u) { return arena_.block[u] == arena_.block[sources_.owner[c]]; };
    return (arena_.paid[c] & payoffs_) != 0 && std::ranges::all_of(web_.successors(c), is_in_block);
  }

  /// From where the player, or else the opponent, reaches the goals with positive probability, and by which
  /// choices. That side's way there is noted.
  Subgame attract(const Subgame& within, bool by_player, std::vector<bool> goal_nodes,
                  std::vector<Choice> pending) {
    throw_if_stopped();
    Subgame found{std::move(goal_nodes), std::vector<bool>(web_.choice_count())};
    std::vector<std::uint32_t> open(web_.size());
    for (Choice c = 0; c < web_.choice_count(); ++c) open[sources_.owner[c]] += within.choices[c] ? 1 : 0;
    const auto spread = [&](Node v) { std::ranges::copy(sources_.entering[v], std::back_inserter(pending)); };
    for (Node v = 0; v < web_.size(); ++v) {
      if (found.nodes[v]) spread(v);
    }
    for (std::size_t k = 0; k < pending.size(); ++k) {
      const Choice c = pending[k];
      const Node v = sources_.owner[c];
      if (!within.choices[c] || found.choices[c]) continue;
      found.choices[c] = true;
      if (found.nodes[v] || (is_players(v) != by_player && --open[v] > 0)) continue;
      if (is_players(v) == by_player) result_.choices[v] = c;
      found.nodes[v] = true;
      spread(v);
    }
    return found;
  }

  void remove(Subgame& from, const std::vector<bool>& nodes) const {
    for (Node v = 0; v < web_.size(); ++v) {
      if (!nodes[v]) continue;
      from.nodes[v] = false;
      for (const Choice c : web_.choices(v)) from.choices[c] = false;
      for (const Choice c : sources_.entering[v]) from.choices[c] = false;
    }
  }

  /// From where the player pays infinitely often with probability 1.
  std::vector<bool> repeats_surely(Subgame game) {
    while (true) {
      std::vector<Choice> paying;
      for (Choice c = 0; c < web_.choice_count(); ++c) {
        if (game.choices[c] && pays(c)) paying.push_back(c);
      }
      const Subgame reaching = attract(game, true, std::vector<bool>(web_.size()), std::move(paying));
      if (reaching.nodes == game.nodes) return std::move(game.nodes);
      std::vector<bool> trap(web_.size());
      for (Node v = 0; v < web_.size(); ++v) {
        trap[v] = game.nodes[v] && !reaching.nodes[v];
        if (!trap[v] || is_players(v)) continue;
        for (const Choice c : web_.choices(v)) {
          if (game.choices[c] && !reaching.choices[c]) result_.choices[v] = c;
        }
      }
      remove(game, attract(game, false, std::move(trap), {}).nodes);
    }
  }

  /// A paying node in a bottom component of what the noted choices reach.
  Node find_loop() const {
    Graph moves;
    std::vector<Node> nodes{arena_.initial};
    std::vector<std::uint32_t> place(web_.size(), none);
    place[arena_.initial] = 0;
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      for (const Node u : web_.successors(result_.choices[nodes[k]])) {
        if (!result_.is_infinite[u]) continue;
        if (place[u] == none) {
          place[u] = static_cast<std::uint32_t>(nodes.size());
          nodes.push_back(u);
        }
        moves.items.push_back(place[u]);
      }
      moves.close();
    }
    for (const std::uint32_t k : strong_components(moves).items) {
      if (pays(result_.choices[nodes[k]])) return nodes[k];
    }
    return arena_.initial;
  }

  const Arena& arena_;
  const Web& web_;
  const Sources sources_;
  Mask payoffs_;
  Player player_;
  Infinity result_;
};

}  // namespace

Infinity find_infinity(const Arena& arena, Mask payoffs, Player player) {
  return Analysis(arena, payoffs, player).run();
}

}  // namespace mobvi::fast::detail
