#include "mobvi/fast/values/descent.hpp"

#include <array>

#include "mobvi/fast/values/real.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

/// About as costly as finding the witnesses again.
constexpr int most_sweeps = 400;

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
      std::copy_n(&system.rewards[c * width], width, std::back_inserter(result.rewards));
    }
    result.web.end_node();
    std::copy_n(&system.values[v * width], width, std::back_inserter(result.values));
  }
  return result;
}

/// What the inequalities ask of some of a node's values, from the first one on, with the rounding paid for.
template <std::size_t Width>
std::array<double, Width> needed(const Inequalities& system, Node v, std::size_t first, std::size_t stride) {
  const Web& web = system.web;
  std::array<double, Width> most;
  most.fill(-unbounded);
  for (const Choice c : web.choices(v)) {
    std::array<double, Width> sum;
    std::array<double, Width> size;
    for (std::size_t i = 0; i < Width; ++i) {
      sum[i] = system.rewards[c * stride + first + i];
      size[i] = std::abs(sum[i]);
    }
    for (const Edge e : web.edges(c)) {
      for (std::size_t i = 0; i < Width; ++i) {
        const double term = system.factors[e] * system.values[web.to[e] * stride + first + i];
        sum[i] += term;
        size[i] += std::abs(term);
      }
    }
    for (std::size_t i = 0; i < Width; ++i)
      most[i] = std::max(most[i], sum[i] + rounding_error(web.edges(c).size(), size[i]));
  }
  return most;
}

/// Lowers those values. Returns the largest fall, in tolerances.
template <std::size_t Width>
double sweep(Inequalities& system, IdRange<Node> nodes, std::size_t first, const std::vector<double>& slacks,
             const std::vector<double>& tolerances) {
  const std::size_t stride = slacks.size();
  std::array<double, Width> falls{};
  for (const Node v : nodes) {
    const std::array<double, Width> most = needed<Width>(system, v, first, stride);
    for (std::size_t i = 0; i < Width; ++i) {
      double& value = system.values[v * stride + first + i];
      const double lower = std::min(value, most[i] + slacks[first + i]);
      falls[i] = std::max(falls[i], value - lower);
      value = lower;
    }
  }
  for (std::size_t i = 0; i < Width; ++i) falls[i] /= tolerances[first + i];
  return std::ranges::max(falls);
}

}  // namespace

void descend(Inequalities& system, const std::vector<Node>& preferred, const std::vector<double>& slacks,
             const std::vector<double>& tolerances) {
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
  for (std::size_t first = 0; first < width; first += 3) {
    const auto step = width - first == 1 ? sweep<1> : width - first == 2 ? sweep<2> : sweep<3>;
    for (std::uint32_t k = 0; k < parts.size(); ++k) {
      const IdRange<Node> nodes(parts.first[k], parts.first[k + 1]);
      for (int count = 1;
           step(sorted, nodes, first, slacks, tolerances) >= 1 && nodes.size() > 1 && count < most_sweeps;
           ++count)
        throw_if_stopped();
    }
  }
  for (Node k = 0; k < order.size(); ++k)
    std::copy_n(&sorted.values[k * width], width, &system.values[order[k] * width]);
}

}  // namespace mobvi::fast::detail
