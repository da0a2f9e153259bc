// A variable counts how often an action is played in a node: a state with the set of targets seen. Objective
// i gains the flow along which i joins that set.
//
// A node may pass on less flow than it receives. The rest stands for plays that stay in an end component for
// ever, which would make balanced flow infeasible. Flow that circles in an end component is unbounded, but
// gains nothing, because the set of targets seen cannot grow along a cycle.
#include "mobvi/checks/oracles/mdp_frontier.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::checks {
namespace {

struct Node {
  State state;
  std::vector<bool> seen;
  bool operator<(const Node& other) const {
    return state != other.state ? state < other.state : seen < other.seen;
  }
};

Node enter(const Game& game, std::vector<bool> seen, State s) {
  for (std::size_t i = 0; i < seen.size(); ++i) seen[i] = seen[i] || game.is_target(s, i);
  return {s, std::move(seen)};
}

/// Whether a target that the node has not seen lies ahead. Other nodes need no variables.
bool can_gain(const Game& game, const Node& node) {
  const StateMask ahead = reachable_states(game.with_initial(node.state));
  return std::ranges::any_of(
      game.states(), [&](State s) { return ahead[index(s)] && enter(game, node.seen, s).seen != node.seen; });
}

struct FlowProgram {
  /// The targets that the initial state itself belongs to.
  Point start;
  /// Per objective, what one unit of each variable gains.
  std::vector<Point> gains;
  /// Per node: outflow − inflow ≤ 1 at the first, and ≤ 0 at the others.
  std::vector<Constraint> flows;
};

FlowProgram flow_program(const Game& game) {
  std::vector<Node> nodes;
  std::map<Node, std::optional<std::size_t>> rows;
  std::size_t variables = 0;
  const auto row_of = [&](const Node& node) {
    const auto [entry, is_new] = rows.try_emplace(node);
    if (is_new && can_gain(game, node)) {
      entry->second = nodes.size();
      nodes.push_back(node);
      variables += game.actions(node.state).size();
    }
    return entry->second;
  };
  row_of(enter(game, std::vector<bool>(game.dimension()), game.initial()));
  for (std::size_t next = 0; next < nodes.size();) {
    throw_if_stopped();
    const Node node = nodes[next++];
    for (const Action a : game.actions(node.state)) {
      for (const Transition t : game.transitions(a)) row_of(enter(game, node.seen, t.target));
    }
  }

  FlowProgram program{game.indicator(game.initial()), std::vector<Point>(game.dimension(), Point(variables)),
                      std::vector<Constraint>(nodes.size(), {Point(variables), Relation::at_most, 0})};
  if (!nodes.empty()) program.flows[0].bound = 1;
  std::size_t variable = 0;
  for (std::size_t row = 0; row < nodes.size(); ++row) {
    for (const Action a : game.actions(nodes[row].state)) {
      program.flows[row].normal[variable] += 1;
      for (const Transition t : game.transitions(a)) {
        const Node successor = enter(game, nodes[row].seen, t.target);
        if (const auto into = rows.at(successor))
          program.flows[*into].normal[variable] -= game.probability(t);
        for (std::size_t i = 0; i < game.dimension(); ++i) {
          if (successor.seen[i] != nodes[row].seen[i]) program.gains[i][variable] += game.probability(t);
        }
      }
      ++variable;
    }
  }
  return program;
}

/// An achievable point that maximizes weights·x.
Point best_point(const FlowProgram& program, const Point& weights) {
  Point objective(program.gains[0].size());
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (weights[i] != 0) objective = plus(objective, times(weights[i], program.gains[i]));
  }
  // The zero flow is always feasible.
  const Point flow = maximize(objective, program.flows).value();
  Point point = program.start;
  for (std::size_t i = 0; i < point.size(); ++i) point[i] += dot(program.gains[i], flow);
  return point;
}

}  // namespace

Set mdp_frontier(const Game& game) {
  const FlowProgram program = flow_program(game);
  std::vector<Point> points{program.start};
  if (program.flows.empty()) return Set::below(points);

  // Push each facet outward until none moves. Every push finds a vertex of the program, so this ends.
  std::set<Point> tried;
  while (true) {
    Set inner = Set::below(points);
    const std::size_t known = points.size();
    for (const Facet& facet : inner.facets()) {
      if (!tried.insert(facet.normal).second) continue;
      Point point = best_point(program, facet.normal);
      if (dot(facet.normal, point) > facet.bound) points.push_back(std::move(point));
    }
    if (points.size() == known) return inner;
  }
}

}  // namespace mobvi::checks
