#include "mobvi/queries/strategy.hpp"

#include <algorithm>
#include <limits>
#include <map>

#include "mobvi/queries/strategy_merge.hpp"
#include "mobvi/queries/strategy_start.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::queries {
namespace {

using checks::Exact;
using checks::Section;
using checks::Sense;
using Draw = Strategy::Draw;

constexpr std::uint32_t no_node = std::numeric_limits<std::uint32_t>::max();

/// A section's promises, and the distribution over them with which the strategy may start.
struct Chapter {
  Section section;
  std::vector<Draw> start;
  /// For each promise. One that no longer matters has none.
  std::vector<std::uint32_t> nodes = {};
};

Section without_cuts(Section section) {
  section.weights = {};
  section.cuts = {};
  section.parts = {};
  return section;
}

std::vector<Chapter> chapters_for(const checks::PayoffGame& game, const checks::Proof& proof,
                                  const Point& goal) {
  const std::size_t n = game.payoffs.size();
  std::vector<Chapter> chapters;
  std::vector<Point> points;
  std::vector<std::pair<std::size_t, std::uint32_t>> places;
  for (std::size_t number = 0; number < proof.size(); ++number) {
    Section section = proof[number]();
    for (std::uint32_t k = 0; k < section.promises.size(); ++k) {
      if (section.promises[k] != game.game.initial()) continue;
      Point x;
      for (const checks::Pledge& pledge : std::span(section.pledges).subspan(k * n, n)) {
        if (pledge.value) x.push_back(pledge.value->rational());
      }
      if (x.size() < n) continue;
      if (meets(game.payoffs, x, goal)) {
        chapters.push_back({without_cuts(std::move(section)), {{k, 1}}});
        return chapters;
      }
      points.push_back(std::move(x));
      places.emplace_back(number, k);
    }
  }

  const std::optional<Point> shares = mixture_for(game.payoffs, points, goal);
  if (!shares) throw std::invalid_argument("no mixture of the proof's promises attains the point");
  std::map<std::size_t, std::vector<Draw>> starts;
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (sgn((*shares)[k]) > 0) starts[places[k].first].push_back({places[k].second, Exact((*shares)[k])});
  }
  chapters.reserve(starts.size());
  for (auto& [number, start] : starts) chapters.push_back({without_cuts(proof[number]()), std::move(start)});
  return chapters;
}

/// Marks the promises whose moves matter to payoff i: those that pledge something, before the payoff stops.
void mark_what_matters(const checks::PayoffGame& game, const Chapter& chapter, std::size_t i,
                       std::vector<bool>& matters) {
  const checks::Payoff& payoff = game.payoffs[i];
  const Section& section = chapter.section;
  std::vector<bool> is_seen(section.promises.size());
  std::vector<std::uint32_t> open;
  const auto visit = [&](std::uint32_t k) {
    const std::optional<Exact>& value = section.pledges[k * game.payoffs.size() + i].value;
    if (is_seen[k] || !value || (payoff.sense == Sense::max && value->sign() == 0)) return;
    is_seen[k] = true;
    open.push_back(k);
  };
  for (const Draw& draw : chapter.start) visit(draw.node);
  while (!open.empty()) {
    const std::uint32_t k = open.back();
    open.pop_back();
    const IdRange<Action> actions = game.game.actions(section.promises[k]);
    if (payoff.stops[index(section.promises[k])]) {
      const auto differs = [&](Action a) { return payoff.rewards[a] != payoff.rewards[actions[0]]; };
      if (std::ranges::any_of(actions, differs)) matters[k] = true;
      continue;
    }
    matters[k] = true;
    for (const checks::Step& step : section.moves.steps_of(k)) {
      for (const checks::Term term : section.moves.terms_of(step)) visit(term.place);
    }
  }
}

/// Turns promises on the game that is played into nodes on the user's.
class NodeMaker {
 public:
  explicit NodeMaker(const Task& task)
      : task_(task), played_(task.played.game), any_at_(task.game.state_count(), no_node) {}

  Strategy make(std::vector<Chapter> chapters, const Point& goal) && {
    for (Chapter& chapter : chapters) number_promises(chapter, goal);
    std::size_t node = nodes_.size();
    std::vector<Draw> start;
    for (const Chapter& chapter : chapters) {
      for (std::size_t k = 0; k < chapter.nodes.size(); ++k) {
        if (chapter.nodes[k] == no_node) continue;
        std::vector<Strategy::Move> moves = moves_of(chapter, k);
        nodes_[chapter.nodes[k]].moves = std::move(moves);
      }
      for (const Draw& draw : chapter.start) {
        if (chapter.nodes[draw.node] != no_node)
          start.push_back({chapter.nodes[draw.node], draw.probability});
      }
    }
    complete(start, 0, task_.game.initial());
    for (; node < nodes_.size(); ++node) {
      std::vector<Strategy::Move> moves = any_moves(nodes_[node].state);
      nodes_[node].moves = std::move(moves);
    }
    return {{}, std::move(start), std::move(nodes_)};
  }

 private:
  std::uint32_t add_node(State s) {
    const auto node = static_cast<std::uint32_t>(nodes_.size());
    nodes_.push_back({s, {}});
    any_at_[index(s)] = std::min(any_at_[index(s)], node);
    return node;
  }

  void number_promises(Chapter& chapter, const Point& goal) {
    std::vector<bool> matters(chapter.section.promises.size());
    for (std::size_t i = 0; i < goal.size(); ++i) {
      if (task_.played.payoffs[i].sense == Sense::min || sgn(goal[i]) > 0)
        mark_what_matters(task_.played, chapter, i, matters);
    }
    for (std::size_t k = 0; k < matters.size(); ++k) {
      chapter.nodes.push_back(matters[k] ? add_node(task_.origin(chapter.section.promises[k])) : no_node);
    }
  }

  /// Makes the draws from `first` on a distribution. What they leave may go anywhere, so it goes to a node
  /// that is there anyway, if possible.
  void complete(std::vector<Draw>& draws, std::size_t first, State s) {
    const std::span<Draw> given = std::span(draws).subspan(first);
    if (given.empty())
      return draws.push_back({any_at_[index(s)] == no_node ? add_node(s) : any_at_[index(s)], 1});
    Exact rest = 1;
    for (const Draw& draw : given) rest -= draw.probability;
    std::ranges::max_element(given, {}, &Draw::probability)->probability += rest;
  }

  std::vector<Draw> next_of(const Chapter& chapter, const checks::Step& step) {
    std::vector<Draw> next;
    std::span<const checks::Term> terms = chapter.section.moves.terms_of(step);
    for (const Transition t : played_.transitions(step.action)) {
      const std::size_t first = next.size();
      for (; !terms.empty() && chapter.section.promises[terms[0].place] == t.target;
           terms = terms.subspan(1)) {
        const std::uint32_t node = chapter.nodes[terms[0].place];
        if (node != no_node) next.push_back({node, chapter.section[terms[0].factor]});
      }
      complete(next, first, task_.origin(t.target));
    }
    return next;
  }

  std::vector<Strategy::Move> moves_of(const Chapter& chapter, std::size_t promise) {
    throw_if_stopped();
    const State s = chapter.section.promises[promise];
    std::vector<Strategy::Move> moves;
    for (const checks::Step& step : chapter.section.moves.steps_of(promise)) {
      const Action action =
          task_.game.actions(task_.origin(s))[index(step.action) - index(played_.actions(s)[0])];
      add_move(moves, {action, chapter.section[step.factor], next_of(chapter, step)});
    }
    return moves;
  }

  std::vector<Strategy::Move> any_moves(State s) {
    std::vector<Strategy::Move> moves;
    for (const Action a : task_.game.actions(s)) {
      std::vector<Draw> next;
      for (const Transition t : task_.game.transitions(a)) complete(next, next.size(), t.target);
      moves.push_back({a, 1, std::move(next)});
      if (task_.game.player(s) == Player::maximizer) break;
    }
    return moves;
  }

  const Task& task_;
  const Game& played_;
  std::vector<Strategy::Node> nodes_;
  /// For each of the user's states, its first node.
  std::vector<std::uint32_t> any_at_;
};

}  // namespace

void require_strategies(const Task& task) {
  if (task.is_infinite || task.is_dual) {
    throw formats::InputError(
        "strategies are not supported for a maximized reward whose goal can be missed, which counts as "
        "infinity; "
        "try --missed-goal so-far");
  }
}

Rational in_other_units(const Measure& measure, const Rational& value) {
  return measure.is_complement ? Rational(1 - value) : value;
}

Strategy strategy_for(const Task& task, const checks::Proof& proof, const Point& attained) {
  require_strategies(task);
  if (attained.size() != task.played.payoffs.size())
    throw std::invalid_argument("the point needs a value for each payoff");
  Point goal = attained;
  Point ensures;
  for (std::size_t i = 0; i < task.measures.size(); ++i) {
    if (task.query && task.query->thresholds[i] && !task.query->thresholds[i]->strict) {
      const Rational asked = in_other_units(task.measures[i], task.query->thresholds[i]->value);
      goal[i] =
          task.played.payoffs[i].sense == Sense::max ? std::min(goal[i], asked) : std::max(goal[i], asked);
    }
    ensures.push_back(in_other_units(task.measures[i], goal[i]));
  }
  Strategy strategy = NodeMaker(task).make(chapters_for(task.played, proof, goal), goal);
  strategy.ensures = std::move(ensures);
  return merged(std::move(strategy));
}

bool is_memoryless(const Strategy& strategy) {
  std::vector<State> states;
  states.reserve(strategy.nodes.size());
  for (const Strategy::Node& node : strategy.nodes) states.push_back(node.state);
  std::ranges::sort(states);
  return std::ranges::adjacent_find(states) == states.end();
}

}  // namespace mobvi::queries
