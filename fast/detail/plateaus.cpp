#include <algorithm>
#include <queue>

#include "mobvi/fast/detail/slow_loops.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

constexpr double bottom = -1e300;
constexpr double least_height = 1.0 / 32;

/// Lowers a water line, as Dijkstra's algorithm would. A node drains at the highest line, up to its own
/// level, that its owner can hold by leaving the nodes that are still under water.
class Drainage {
 public:
  Drainage(const Plan& plan, const Stage& stage, const Levels& upper, Mask weighed)
      : arena_(plan.arena),
        begin_(stage.begin()),
        upper_(upper),
        drained_(stage.end() - begin_),
        lines_(drained_.size(), bottom) {
    for (Node node = begin_; node < stage.end(); ++node) {
      offer(node, (arena_.labels[node].targets & weighed) != 0 ? upper[node] : line_held(node, upper[node]));
    }
    while (!queue_.empty()) {
      throw_if_stopped();
      const auto [height, node] = queue_.top();
      queue_.pop();
      if (is_dry(node)) continue;
      drained_[node - begin_] = true;
      for (const Node before : plan.dependents[node]) {
        if (!is_dry(before)) offer(before, line_held(before, std::min(height, upper[before])));
      }
    }
  }

  double line(Node node) const { return node < begin_ ? upper_[node] : lines_[node - begin_]; }

 private:
  bool is_dry(Node node) const { return node < begin_ || drained_[node - begin_]; }

  void offer(Node node, double height) {
    if (height <= line(node)) return;
    lines_[node - begin_] = height;
    queue_.emplace(height, node);
  }

  /// The highest line up to `height` that a choice holds, if nodes under water are worth at most that line.
  double line_held(std::span<const Edge> edges, double height) const {
    if (std::ranges::none_of(edges, [&](Edge edge) { return is_dry(edge.to); })) return bottom;
    while (true) {
      double mass = 0;
      double sum = 0;
      for (const Edge edge : edges) {
        if (!is_dry(edge.to) && upper_[edge.to] >= height) continue;
        mass += arena_.estimates[edge.probability];
        sum += arena_.estimates[edge.probability] * (is_dry(edge.to) ? line(edge.to) : upper_[edge.to]);
      }
      if (sum / mass >= height) return height;
      height = sum / mass;
    }
  }

  double line_held(Node node, double height) const {
    const bool minimizes = arena_.labels[node].minimizer;
    double best = minimizes ? height : bottom;
    for (const std::uint32_t choice : arena_.choices_of(node)) {
      const double held = line_held(arena_.choices[choice], height);
      best = minimizes ? std::min(best, held) : std::max(best, held);
    }
    return best;
  }

  const Arena& arena_;
  Node begin_;
  const Levels& upper_;
  std::vector<bool> drained_;
  std::vector<double> lines_;
  std::priority_queue<std::pair<double, Node>> queue_;
};

}  // namespace

std::vector<Nodes> find_plateaus(const Plan& plan, const Stage& stage, const Levels& upper, Mask weighed) {
  const Drainage drainage(plan, stage, upper, weighed);
  const auto is_high = [&](Node node) { return upper[node] - drainage.line(node) > least_height; };
  Graph graph;
  for (Node node = stage.begin(); node < stage.end(); ++node) {
    std::span<const Edge> edges = plan.arena.edges_of(node);
    if (plan.arena.labels[node].minimizer) {
      edges = {std::ranges::min_element(edges, {}, [&](Edge edge) { return drainage.line(edge.to); }), 1};
    }
    for (const Edge edge : edges) {
      const bool is_level = drainage.line(edge.to) >= drainage.line(node) - least_height / 2;
      if (is_high(edge.to) && is_level) graph.items.push_back(edge.to - stage.begin());
    }
    graph.close();
  }
  const Lists<Node> parts = strong_components(graph);
  std::vector<Nodes> plateaus;
  for (std::size_t part = 0; part < parts.size(); ++part) {
    if (parts[part].size() < 2) continue;
    Nodes& nodes = plateaus.emplace_back();
    for (const Node position : parts[part]) nodes.push_back(stage.begin() + position);
    std::ranges::sort(nodes);
  }
  return plateaus;
}

}  // namespace mobvi::fast::detail
