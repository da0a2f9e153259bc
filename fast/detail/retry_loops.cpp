#include <algorithm>
#include <optional>
#include <unordered_map>
#include <utility>

#include "mobvi/fast/detail/slow_loops.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

using Step = RetryLoop::Step;

/// In a large stage the search may lose one node per pass, and is then not worth its time.
constexpr int most_passes = 64;

/// The usual two nested fixpoints for reaching something almost surely.
class SureExit {
 public:
  SureExit(const Plan& plan, const Stage& stage, const Levels& lower, double goal)
      : plan_(plan), begin_(stage.begin()), lower_(lower), goal_(goal), marks_(stage.end() - begin_) {
    for (Node node = begin_; node < stage.end(); ++node) {
      if (lower[node] < goal) steps_.push_back({node, 0});
    }
  }

  std::vector<Step> steps() && {
    for (int pass = 0; pass < most_passes; ++pass) {
      throw_if_stopped();
      const std::vector<Step> hopeful = std::exchange(steps_, {});
      std::ranges::fill(marks_, Mark::outside);
      for (const Step& step : hopeful) marks_[step.node - begin_] = Mark::waiting;
      for (const Step& step : hopeful) try_node(step.node);
      for (std::size_t next = 0; next < steps_.size();) {
        for (const Node before : plan_.dependents[steps_[next++].node]) try_node(before);
      }
      if (steps_.size() == hopeful.size()) return std::move(steps_);
    }
    return {};
  }

 private:
  enum class Mark : std::uint8_t { outside, waiting, leaves };

  Mark mark(Node node) const { return node < begin_ ? Mark::outside : marks_[node - begin_]; }

  /// Whether the choice gets nearer to an exit, and meets the goal if it leaves.
  bool advances(std::uint32_t choice) const {
    bool is_nearer = false;
    double surplus = 0;
    for (const Edge edge : plan_.arena.choices[choice]) {
      is_nearer = is_nearer || mark(edge.to) != Mark::waiting;
      if (mark(edge.to) != Mark::outside) continue;
      surplus += plan_.arena.estimates[edge.probability] * (lower_[edge.to] - goal_);
    }
    return is_nearer && surplus >= 0;
  }

  void try_node(Node node) {
    if (mark(node) != Mark::waiting) return;
    const bool minimizes = plan_.arena.labels[node].minimizer;
    std::optional<std::uint32_t> chosen;
    for (const std::uint32_t choice : plan_.arena.choices_of(node)) {
      if (advances(choice)) {
        chosen = choice;
      } else if (minimizes) {
        return;
      }
    }
    if (!chosen) return;
    marks_[node - begin_] = Mark::leaves;
    steps_.push_back({node, *chosen});
  }

  const Plan& plan_;
  Node begin_;
  const Levels& lower_;
  double goal_;
  std::vector<Mark> marks_;
  std::vector<Step> steps_;
};

std::span<const Edge> edges_used(const Arena& arena, const Step& step) {
  return arena.labels[step.node].minimizer ? arena.edges_of(step.node) : arena.choices[step.choice];
}

/// The durations, if `longest` bounds them all. It stands in for the steps that are yet to come.
std::vector<Integer> durations_below(const Arena& arena, const RetryLoop& loop, const Integer& longest) {
  std::unordered_map<Node, Integer> known;
  for (const Step& step : loop.steps) known.emplace(step.node, longest);
  std::vector<Integer> result;
  for (const Step& step : loop.steps) {
    throw_if_stopped();
    Rational after = 0;
    for (const Edge edge : edges_used(arena, step)) {
      const auto next = known.find(edge.to);
      if (next == known.end()) continue;
      const Rational share = arena.probabilities[edge.probability] * next->second;
      after = arena.labels[step.node].minimizer ? std::max(after, share) : Rational(after + share);
    }
    result.emplace_back(after.get_num() / after.get_den() + 2);
    if (result.back() > longest) return {};
    known[step.node] = result.back();
  }
  return result;
}

}  // namespace

std::vector<RetryLoop> find_retry_loops(const Plan& plan, const Stage& stage, const Levels& lower,
                                        double goal) {
  const std::vector<Step> steps = SureExit(plan, stage, lower, goal).steps();
  std::vector<Node> positions(stage.end() - stage.begin(), no_node);
  for (Node i = 0; i < steps.size(); ++i) positions[steps[i].node - stage.begin()] = i;
  Graph graph;
  for (const Step& step : steps) {
    for (const Edge edge : edges_used(plan.arena, step)) {
      const Node position = edge.to < stage.begin() ? no_node : positions[edge.to - stage.begin()];
      if (position != no_node) graph.items.push_back(position);
    }
    graph.close();
  }
  const Lists<Node> parts = strong_components(graph);
  std::vector<RetryLoop> loops;
  for (std::size_t part = 0; part < parts.size(); ++part) {
    if (parts[part].size() < 2) continue;
    Nodes order(parts[part].begin(), parts[part].end());
    std::ranges::sort(order);
    RetryLoop& loop = loops.emplace_back();
    for (const Node i : order) loop.steps.push_back(steps[i]);
  }
  return loops;
}

std::vector<Integer> durations(const Arena& arena, const RetryLoop& loop, int most_bits) {
  for (int bits = 4; bits <= most_bits; bits += std::max(2, bits / 16)) {
    std::vector<Integer> result = durations_below(arena, loop, Integer(1) << bits);
    if (!result.empty()) return result;
  }
  return {};
}

}  // namespace mobvi::fast::detail
