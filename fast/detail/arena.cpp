#include "mobvi/fast/detail/arena.hpp"

#include <algorithm>
#include <map>

#include "mobvi/reference/graphs/qualitative.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

std::vector<Label> state_labels(const Game& game) {
  std::vector<Label> labels(game.state_count());
  for (const State s : game.states()) {
    labels[index(s)].minimizer = game.player(s) == Player::minimizer && game.actions(s).size() > 1;
  }
  for (std::size_t i = 0; i < game.dimension(); ++i) {
    const StateMask positive = positive_states(game, i);
    for (const State s : game.states()) {
      if (game.is_target(s, i)) labels[index(s)].targets |= Mask{1} << i;
      if (!positive[index(s)]) labels[index(s)].zeros |= Mask{1} << i;
    }
  }
  return labels;
}

class Builder {
 public:
  explicit Builder(const Game& game)
      : game_(game), labels_(state_labels(game)), all_((Mask{1} << game.dimension()) - 1) {
    arena_.dimension = game.dimension();
    arena_.probabilities = game.probabilities();
    arena_.places.resize(game.state_count());
    certain_ = intern(1);
  }

  Arena build() && {
    const StateMask reachable = reachable_states(game_);
    const std::vector<State> owners = place_states(reachable);
    for (const State s : game_.states()) {
      if (reachable[index(s)]) place_forced(s);
    }
    for (Node node = 0; node < owners.size(); ++node) {
      throw_if_stopped();
      if (!is_decided(owners[node])) {
        for (const Action a : game_.actions(owners[node])) add_choice(node, a);
      }
      arena_.first_choice.push_back(arena_.choices.size());
    }
    for (std::size_t toss = 0; toss < tosses_.size(); ++toss) {
      for (const Edge edge : tosses_[toss]) arena_.choices.items.push_back(edge);
      arena_.choices.close();
      arena_.first_choice.push_back(arena_.choices.size());
    }
    for (const Rational& p : arena_.probabilities) arena_.estimates.push_back(std::max(p.get_d(), 1e-150));
    return std::move(arena_);
  }

 private:
  bool is_decided(State s) const { return (labels_[index(s)].targets | labels_[index(s)].zeros) == all_; }

  /// Forced states form no cycle, because all objectives would be zero on it.
  bool is_forced(State s) const {
    return !is_decided(s) && s != game_.initial() && labels_[index(s)].targets == 0 &&
           game_.actions(s).size() == 1 && game_.transitions(game_.actions(s)[0]).size() == 1;
  }

  /// Gives nodes to all states but the forced ones, and returns a state for each node.
  std::vector<State> place_states(const StateMask& reachable) {
    std::vector<State> owners;
    std::map<Mask, Node> decided;
    for (const State s : game_.states()) {
      if (!reachable[index(s)] || is_forced(s)) continue;
      Node node = arena_.size();
      if (is_decided(s)) node = decided.emplace(labels_[index(s)].targets, node).first->second;
      arena_.places[index(s)].node = node;
      if (node < arena_.size()) continue;
      arena_.labels.push_back(labels_[index(s)]);
      owners.push_back(s);
    }
    return owners;
  }

  void place_forced(State s) {
    std::vector<State> path;
    for (; arena_.places[index(s)].node == no_node; s = game_.transitions(game_.actions(s)[0])[0].target) {
      path.push_back(s);
    }
    Place place = arena_.places[index(s)];
    for (; !path.empty(); path.pop_back()) {
      ++place.delay;
      arena_.places[index(path.back())] = place;
    }
    arena_.longest_delay = std::max(arena_.longest_delay, place.delay);
  }

  std::uint32_t intern(const Rational& probability) {
    const auto [place, is_new] = derived_.emplace(probability, arena_.probabilities.size());
    if (is_new) arena_.probabilities.push_back(probability);
    return place->second;
  }

  /// Adding rationals is slow, and a large model adds the same few again and again.
  std::uint32_t sum(std::uint32_t p, std::uint32_t q) {
    const auto [place, is_new] = sums_.try_emplace({p, q});
    if (is_new) place->second = intern(arena_.probabilities[p] + arena_.probabilities[q]);
    return place->second;
  }

  /// The probability p, given that a loop is not taken.
  std::uint32_t conditional(std::uint32_t p, std::uint32_t loop) {
    const auto [place, is_new] = conditionals_.try_emplace({p, loop});
    if (is_new) {
      const Rational departure = 1 - arena_.probabilities[loop];
      arena_.least_departure = std::min(arena_.least_departure, departure);
      place->second = intern(arena_.probabilities[p] / departure);
    }
    return place->second;
  }

  /// Fills edges_ with one edge for each other node that the action leads to.
  void find_edges(Node from, Action a) {
    edges_.clear();
    for (const Transition t : game_.transitions(a)) {
      edges_.push_back({arena_.places[index(t.target)].node, static_cast<std::uint32_t>(t.probability)});
    }
    std::ranges::sort(edges_, {}, &Edge::to);
    std::size_t last = 0;
    for (std::size_t i = 1; i < edges_.size(); ++i) {
      if (edges_[i].to == edges_[last].to) {
        edges_[last].probability = sum(edges_[last].probability, edges_[i].probability);
      } else {
        edges_[++last] = edges_[i];
      }
    }
    edges_.resize(last + 1);
    const auto loop = std::ranges::find(edges_, from, &Edge::to);
    if (loop == edges_.end()) return;
    const std::uint32_t stay = loop->probability;
    edges_.erase(loop);
    for (Edge& edge : edges_) edge.probability = conditional(edge.probability, stay);
  }

  void add_choice(Node node, Action a) {
    find_edges(node, a);
    // Staying for ever gains Maximizer nothing, and a state where Minimizer can do so is decided.
    if (edges_.empty()) return;
    if (arena_.labels[node].minimizer && edges_.size() > 1) {
      Label toss{.zeros = all_};
      for (const Edge edge : edges_) {
        toss.zeros &= arena_.labels[edge.to].zeros;
        tosses_.items.push_back(edge);
      }
      tosses_.close();
      edges_ = {{arena_.size(), certain_}};
      arena_.labels.push_back(toss);
    }
    for (const Edge edge : edges_) arena_.choices.items.push_back(edge);
    arena_.choices.close();
  }

  using Results = std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t>;

  const Game& game_;
  std::vector<Label> labels_;
  Mask all_;
  Arena arena_;
  Lists<Edge> tosses_;
  std::vector<Edge> edges_;
  std::map<Rational, std::uint32_t> derived_;
  Results sums_;
  Results conditionals_;
  std::uint32_t certain_ = 0;
};

}  // namespace

Arena make_arena(const Game& game) { return Builder(game).build(); }

Arena renumbered(Arena arena, const std::vector<Node>& order) {
  std::vector<Node> number(order.size());
  for (Node node = 0; node < order.size(); ++node) number[order[node]] = node;
  std::vector<Label> labels;
  std::vector<std::uint32_t> first_choice{0};
  Lists<Edge> choices;
  for (const Node old : order) {
    labels.push_back(arena.labels[old]);
    for (const std::uint32_t choice : arena.choices_of(old)) {
      for (const Edge edge : arena.choices[choice])
        choices.items.push_back({number[edge.to], edge.probability});
      choices.close();
    }
    first_choice.push_back(choices.size());
  }
  arena.labels = std::move(labels);
  arena.first_choice = std::move(first_choice);
  arena.choices = std::move(choices);
  for (Place& place : arena.places) {
    if (place.node != no_node) place.node = number[place.node];
  }
  return arena;
}

Graph successor_graph(const Arena& arena) {
  Graph graph;
  for (Node node = 0; node < arena.size(); ++node) {
    for (const Edge edge : arena.edges_of(node)) graph.items.push_back(edge.to);
    graph.close();
  }
  return graph;
}

}  // namespace mobvi::fast::detail
