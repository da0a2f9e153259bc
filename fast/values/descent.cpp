#include "mobvi/fast/values/descent.hpp"

#include "mobvi/fast/values/puzzle.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

/// About as costly as finding the witnesses again.
constexpr int most_sweeps = 400;
/// Beyond this size, solving a component costs more than it gains over sweeping it.
constexpr std::size_t most_solved = 4000;

/// The same system with its nodes in the order of the sweeps, which then read memory in order.
Inequalities reordered(const Inequalities& system, const std::vector<Node>& order, std::size_t width) {
  std::vector<Node> place(order.size());
  for (Node k = 0; k < order.size(); ++k) place[order[k]] = k;
  Inequalities result;
  for (const Node v : order) {
    for (const Choice c : system.web.choices(v)) {
      for (const Edge e : system.web.edges(c)) {
        result.web.to.push_back(place[system.web.to[e]]);
        result.factors.push_back(system.factors[e]);
      }
      result.web.end_choice();
      if (!system.leaks.empty()) result.leaks.push_back(system.leaks[c]);
      std::copy_n(&system.rewards[c * width], width, std::back_inserter(result.rewards));
    }
    result.web.end_node();
    std::copy_n(&system.values[v * width], width, std::back_inserter(result.values));
  }
  return result;
}

/// Lowers the i-th of each node's values, and returns the largest fall.
double sweep(Inequalities& system, IdRange<Node> nodes, std::size_t i, const std::vector<double>& slacks) {
  const Web& web = system.web;
  const std::size_t width = slacks.size();
  double fall = 0;
  for (const Node v : nodes) {
    double most = -unbounded;
    for (const Choice c : web.choices(v)) {
      double sum = system.rewards[c * width + i];
      double size = std::abs(sum);
      for (const Edge e : web.edges(c)) {
        const double term = system.factors[e] * system.values[web.to[e] * width + i];
        sum += term;
        size += std::abs(term);
      }
      most = std::max(most, sum + rounding_error(web.edges(c).size(), size));
    }
    double& value = system.values[v * width + i];
    const double lower = std::min(value, most + slacks[i]);
    fall = std::max(fall, value - lower);
    value = lower;
  }
  return fall;
}

/// Lowers the values to those of the MDP that the nodes form, however long its plays last.
void solve(Inequalities& system, IdRange<Node> nodes, const std::vector<double>& slacks) {
  const Web& web = system.web;
  const std::size_t width = slacks.size();
  const IdRange<Choice> choices(web.first_choice[nodes[0]], web.first_choice[nodes[0] + nodes.size()]);
  std::vector<Node> older;
  for (const Choice c : choices) {
    std::ranges::copy_if(web.successors(c), std::back_inserter(older), [&](Node u) { return u < nodes[0]; });
  }
  // Node 0 of the puzzle takes the leaks. Then comes one for each mention of an older node.
  const auto outside = static_cast<Node>(older.size() + 1);
  Puzzle<double> puzzle;
  for (Node v = 0; v < outside; ++v) {
    puzzle.end_choice(0);
    puzzle.end_node();
  }
  Node mentioned = 0;
  for (const Node v : nodes) {
    for (const Choice c : web.choices(v)) {
      for (const Edge e : web.edges(c))
        puzzle.add_edge(web.to[e] < nodes[0] ? ++mentioned : outside + web.to[e] - nodes[0],
                        system.factors[e]);
      if (system.leaks[c] > 0) puzzle.add_edge(0, system.leaks[c]);
      puzzle.end_choice(0);
    }
    puzzle.end_node(false, true);
  }
  for (std::size_t i = 0; i < width; ++i) {
    std::vector<double> rewards(outside);
    for (const Choice c : choices) rewards.push_back(system.rewards[c * width + i]);
    std::vector<double> values{0};
    for (const Node u : older) values.push_back(system.values[u * width + i]);
    for (const Node v : nodes) values.push_back(system.values[v * width + i]);
    const double floor = std::ranges::min(values);
    bound_total(puzzle, std::move(rewards), outside, slacks[i], floor, values);
    for (const Node v : nodes)
      system.values[v * width + i] = std::min(system.values[v * width + i], values[outside + v - nodes[0]]);
  }
}

}  // namespace

void descend(Inequalities& system, const std::vector<Node>& preferred, const std::vector<double>& slacks,
             double patience) {
  Graph graph{{0}, system.web.to};
  for (Node v = 0; v < system.web.size(); ++v)
    graph.first.push_back(system.web.first_edge[system.web.first_choice[v + 1]]);
  Lists<Node> parts = strong_components(graph);
  std::vector<std::uint32_t> part_of(preferred.size());
  for (std::uint32_t k = 0; k < parts.size(); ++k) {
    for (const Node v : parts[k]) part_of[v] = k;
  }
  std::vector<std::uint32_t> next = parts.first;
  std::vector<Node>& order = parts.items;
  for (const Node v : preferred) order[next[part_of[v]]++] = v;

  const std::size_t width = slacks.size();
  Inequalities sorted = reordered(system, order, width);
  for (std::uint32_t k = 0; k < parts.size(); ++k) {
    const IdRange<Node> nodes(parts.first[k], parts.first[k + 1]);
    if (!sorted.leaks.empty() && nodes.size() > 1 && nodes.size() <= most_solved) {
      solve(sorted, nodes, slacks);
      continue;
    }
    for (std::size_t i = 0; i < width; ++i) {
      for (int count = 1;
           sweep(sorted, nodes, i, slacks) >= patience * slacks[i] && nodes.size() > 1 && count < most_sweeps;
           ++count)
        throw_if_stopped();
    }
  }
  for (Node k = 0; k < order.size(); ++k)
    std::copy_n(&sorted.values[k * width], width, &system.values[order[k] * width]);
}

}  // namespace mobvi::fast::detail
