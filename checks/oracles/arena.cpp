// Unlike queries/, this remembers for each formula whether it is settled, and so needs no stops.
#include "mobvi/checks/oracles/arena.hpp"

#include <algorithm>
#include <map>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::checks::oracle {
namespace {

/// A total for each of a formula's windows, or nothing once the formula is settled.
using Memory = std::optional<Point>;

/// Follows one formula along a play.
class Monitor {
 public:
  Monitor(const Game& game, const Property& property, const Formula& formula)
      : game_(game), property_(property), formula_(formula) {}

  /// What the step adds to the sum.
  Rational step(Memory& memory, State s, Action a) const {
    if (!memory) return 0;
    if (is_decisive(s) && has_begun(*memory)) {
      memory.reset();
      return formula_.is_probability() ? 1 : 0;
    }
    if (!may_go_on(s) || !count(*memory, a)) {
      memory.reset();
      return 0;
    }
    return formula_.is_probability() ? 0 : earned(formula_.rewards, a);
  }

  bool owes(const Memory& memory) const {
    return memory && formula_.kind == Operator::reward_until && !property_.keeps_so_far;
  }

 private:
  Rational earned(std::optional<std::size_t> kind, Action a) const {
    return kind ? property_.rewards[*kind][index(a)] : 1;
  }

  /// The state is a goal, or it breaks G or W.
  bool is_decisive(State s) const {
    const bool right = formula_.right.holds(game_, s);
    if (formula_.kind == Operator::globally) return !right;
    if (formula_.kind == Operator::weak_until) return !right && !formula_.left.holds(game_, s);
    return right && formula_.kind != Operator::total;
  }

  bool may_go_on(State s) const {
    if (formula_.kind == Operator::until) return formula_.left.holds(game_, s);
    return formula_.kind != Operator::weak_until || !formula_.right.holds(game_, s);
  }

  bool has_begun(const Point& totals) const {
    for (std::size_t k = 0; k < totals.size(); ++k) {
      if (totals[k] < formula_.windows[k].from) return false;
    }
    return true;
  }

  /// Whether no window has shut.
  bool count(Point& totals, Action a) const {
    for (std::size_t k = 0; k < totals.size(); ++k) {
      const Window& window = formula_.windows[k];
      totals[k] += earned(window.rewards, a);
      if (window.to && totals[k] > *window.to) return false;
      if (!window.to && totals[k] > window.from) totals[k] = window.from;
    }
    return true;
  }

  const Game& game_;
  const Property& property_;
  const Formula& formula_;
};

bool matters(const Position& position) {
  const auto pays = [](const Choice& choice) {
    return std::ranges::any_of(choice.rewards, [](const Rational& reward) { return reward > 0; });
  };
  return std::ranges::any_of(position.choices, pays) ||
         std::find(position.owes.begin(), position.owes.end(), true) != position.owes.end();
}

/// Ends the play where no position ahead matters.
void prune(Arena& arena) {
  std::vector<bool> kept(arena.positions.size());
  for (const auto& component : components(arena)) {
    bool is_live = component[0] == 0;
    for (const std::size_t p : component) {
      is_live = is_live || matters(arena.positions[p]);
      for (const Choice& choice : arena.positions[p].choices) {
        for (const Edge& edge : choice.edges) is_live = is_live || kept[edge.to];
      }
    }
    for (const std::size_t p : component) kept[p] = is_live;
  }
  std::vector<std::size_t> places(kept.size());
  std::vector<Position> positions;
  for (std::size_t p = 0; p < kept.size(); ++p) {
    places[p] = positions.size();
    if (kept[p]) positions.push_back(std::move(arena.positions[p]));
  }
  for (Position& position : positions) {
    for (Choice& choice : position.choices) {
      std::erase_if(choice.edges, [&](const Edge& edge) { return !kept[edge.to]; });
      for (Edge& edge : choice.edges) edge.to = places[edge.to];
    }
  }
  arena.positions = std::move(positions);
}

Sense opposite(Sense sense) { return sense == Sense::max ? Sense::min : Sense::max; }

/// Tarjan's search.
class ComponentSearch {
 public:
  explicit ComponentSearch(const Arena& arena) : arena_(arena), order_(arena.positions.size(), unseen) {}

  std::vector<std::vector<std::size_t>> run() && {
    visit(0);
    return std::move(found_);
  }

 private:
  static constexpr std::size_t unseen = 0;
  static constexpr std::size_t done = SIZE_MAX;

  std::size_t visit(std::size_t p) {
    if (order_[p] != unseen) return order_[p];
    const std::size_t height = stack_.size();
    stack_.push_back(p);
    std::size_t earliest = order_[p] = height + 1;
    for (const Choice& choice : arena_.positions[p].choices) {
      for (const Edge& edge : choice.edges) earliest = std::min(earliest, visit(edge.to));
    }
    if (earliest < order_[p]) return earliest;
    found_.emplace_back(stack_.begin() + static_cast<std::ptrdiff_t>(height), stack_.end());
    for (const std::size_t member : found_.back()) order_[member] = done;
    stack_.resize(height);
    return done;
  }

  const Arena& arena_;
  std::vector<std::size_t> order_;
  std::vector<std::size_t> stack_;
  std::vector<std::vector<std::size_t>> found_;
};

}  // namespace

Controller free_play(const Game& game) {
  Controller controller{{{index(game.initial()), 1}}, {}};
  for (const State s : game.states()) {
    Node node{s, {}};
    for (const Action a : game.actions(s)) {
      Move move{a, 1, {}};
      for (const Transition t : game.transitions(a))
        move.next.push_back({index(t.target), game.probability(t)});
      node.options.push_back({std::move(move)});
    }
    controller.nodes.push_back(std::move(node));
  }
  return controller;
}

Controller bound_to(const Game& game, Player player, const Strategy& strategy) {
  Controller controller = free_play(game);
  for (Node& node : controller.nodes) {
    if (game.player(node.state) != player) continue;
    std::erase_if(node.options,
                  [&](const auto& moves) { return moves[0].action != strategy[index(node.state)]; });
  }
  return controller;
}

bool Choice::may_end() const {
  Rational total;
  for (const Edge& edge : edges) total += edge.probability;
  return total < 1;
}

bool is_complement(const Formula& formula) {
  return formula.kind == Operator::globally || formula.kind == Operator::weak_until;
}

std::optional<Arena> unroll(const Game& game, const Controller& controller, const Property& property,
                            std::size_t most) {
  const std::size_t n = property.formulas.size();
  Arena arena;
  std::vector<Monitor> monitors;
  std::vector<Memory> fresh;
  for (const Formula& formula : property.formulas) {
    monitors.emplace_back(game, property, formula);
    fresh.emplace_back(Point(formula.windows.size()));
    arena.senses.push_back(is_complement(formula) ? opposite(formula.sense) : formula.sense);
  }

  // Position 0 draws the first node, so position k + 1 stands for keys[k].
  using Key = std::pair<std::size_t, std::vector<Memory>>;
  std::map<Key, std::size_t> places;
  std::vector<const Key*> keys;
  const auto follow = [&](const std::vector<Edge>& next, const std::vector<Memory>& memories,
                          const Rational& share, Choice& choice) {
    if (std::ranges::none_of(memories, &Memory::has_value)) return;
    for (const Edge& edge : next) {
      const auto [entry, is_new] = places.try_emplace({edge.to, memories}, keys.size() + 1);
      if (is_new) keys.push_back(&entry->first);
      choice.edges.push_back({entry->second, share * edge.probability});
    }
  };
  arena.positions.push_back({Player::maximizer, {{Point(n), {}}}, std::vector<bool>(n)});
  follow(controller.start, fresh, 1, arena.positions[0].choices[0]);

  while (arena.positions.size() <= keys.size()) {
    throw_if_stopped();
    if (keys.size() > most) return std::nullopt;
    const auto& [place, memories] = *keys[arena.positions.size() - 1];
    const Node& node = controller.nodes[place];
    Position position{game.player(node.state), {}, {}};
    for (std::size_t i = 0; i < n; ++i) position.owes.push_back(monitors[i].owes(memories[i]));
    for (const std::vector<Move>& moves : node.options) {
      Choice choice{Point(n), {}};
      for (const Move& move : moves) {
        std::vector<Memory> after = memories;
        for (std::size_t i = 0; i < n; ++i)
          choice.rewards[i] += move.probability * monitors[i].step(after[i], node.state, move.action);
        follow(move.next, after, move.probability, choice);
      }
      position.choices.push_back(std::move(choice));
    }
    arena.positions.push_back(std::move(position));
  }
  prune(arena);
  return arena;
}

std::vector<bool> haven(const Arena& arena,
                        const std::function<bool(const Position&, const Choice&)>& allowed) {
  std::vector<bool> inside(arena.positions.size(), true);
  for (bool shrank = true; shrank;) {
    shrank = false;
    for (std::size_t p = inside.size(); p-- > 0;) {
      const auto stays = [&](const Choice& choice) {
        return std::ranges::all_of(choice.edges, [&](const Edge& edge) -> bool { return inside[edge.to]; }) &&
               allowed(arena.positions[p], choice);
      };
      if (!inside[p] || std::ranges::any_of(arena.positions[p].choices, stays)) continue;
      inside[p] = false;
      shrank = true;
    }
  }
  return inside;
}

std::vector<std::vector<std::size_t>> components(const Arena& arena) { return ComponentSearch(arena).run(); }

}  // namespace mobvi::checks::oracle
