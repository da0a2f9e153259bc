// The mirror image of deflation: raising the lower sets of a loop that is surely left to its worst exit.
#pragma once

#include "mobvi/fast/detail/shortcuts.hpp"
#include "mobvi/fast/detail/survey.hpp"

namespace mobvi::fast::detail {

/// A point that every exit offers goes to every member, less one grid step for each move that the play is
/// expected to make before it leaves. Those steps pay for the discount.
template <typename Space>
class WorstExit {
 public:
  using Grid = typename Space::Grid;
  using Coord = typename Grid::Coord;

  WorstExit(Steps<Space>& sets, const RetryLoop& loop, const std::vector<Integer>& durations) : sets_(&sets) {
    Nodes nodes;
    for (std::size_t i = 0; i < loop.steps.size(); ++i) {
      nodes.push_back(loop.steps[i].node);
      members_.push_back({nodes.back(), Grid::coord(durations[i])});
    }
    std::ranges::sort(nodes);
    const auto leaves = [&](Edge edge) { return !std::ranges::binary_search(nodes, edge.to); };
    for (const auto& [node, choice] : loop.steps) {
      if (sets.arena.labels[node].minimizer) {
        for (const Edge edge : sets.arena.edges_of(node)) {
          if (leaves(edge)) escapes_.push_back(edge.to);
        }
      } else if (std::ranges::any_of(sets.arena.choices[choice], leaves)) {
        const std::uint32_t first = exits_.size();
        sets.add_exit(exits_, choice, nodes);
        gates_.push_back({node, {first, exits_.size()}});
      }
    }
  }

  /// Returns how many more bits the grid would need for the loops found to lose less than the tolerance.
  static int find_slow_loops(Steps<Space>& sets, Survey<Space>& survey, const Stage& stage,
                             std::size_t effort, Shortcuts<WorstExit>& found) {
    int missing_bits = 0;
    for (const auto& opening : survey.openings(stage, effort)) {
      const Levels& levels = survey.levels(sets.lower, stage, opening);
      for (const double goal : {0.75, 1.0 / 32}) {
        for (const RetryLoop& loop : find_retry_loops(survey.plan, stage, levels, goal)) {
          std::uint64_t hash = 0;
          for (const auto& [node, choice] : loop.steps) hash += mixed(mixed(0, node), choice);
          if (!found.is_new(hash)) continue;
          // Wide integers slow the whole game down, and a large loop's bound is seldom near the truth.
          const bool may_widen = loop.steps.size() <= 64;
          const auto times = durations(sets.arena, loop, may_widen ? 1 << 16 : sets.grid.bits());
          if (times.empty()) continue;
          const auto bits = static_cast<int>(mpz_sizeinbase(std::ranges::max(times).get_mpz_t(), 2));
          if (may_widen) missing_bits = std::max(missing_bits, bits - sets.spare_bits());
          if (bits < sets.grid.bits()) found.add(hash, WorstExit(sets, loop, times));
        }
      }
    }
    return missing_bits;
  }

  void restart() {}

  template <typename Changed>
  bool apply(const Changed& changed) {
    typename Space::Upper common = sets_->box();
    for (const Node node : escapes_) sets_->enclose(common, sets_->lower[node]);
    for (const auto& [node, exit] : gates_) {
      // Maximizer may also stop retrying and take what the node achieves already.
      typename Space::Lower offered = sets_->lower[node];
      while (sets_->raise(offered, sets_->arena.labels[node], {exits_, exit})) throw_if_stopped();
      sets_->enclose(common, offered);
    }
    bool any = false;
    sets_->for_each_inner_point(common, [&](const Vec<Grid>& x) {
      const auto point_at = [&](const Stay& member) {
        Vec<Grid> own = lowered(x, member.duration);
        fill(own, sets_->arena.labels[member.node].targets, sets_->grid.one());
        return own;
      };
      const auto gains = [&](const Stay& member) {
        return sets_->gains(sets_->lower[member.node], point_at(member));
      };
      throw_if_stopped();
      if (std::ranges::none_of(members_, gains)) return;
      // The members' points rest on each other. Nothing in the loop throws Stopped.
      for (const Stay& member : members_) {
        if (sets_->lower[member.node].insert(sets_->grid, point_at(member))) changed(member.node);
      }
      any = true;
    });
    return any;
  }

 private:
  struct Stay {
    Node node;
    Coord duration;
  };

  /// A node of Maximizer whose choice may leave. The range in exits_ is empty if that leads to nothing.
  struct Gate {
    Node node;
    IdRange<std::uint32_t> exit;
  };

  Steps<Space>* sets_;
  std::vector<Stay> members_;
  /// The nodes outside that Minimizer can move to.
  Nodes escapes_;
  std::vector<Gate> gates_;
  Lists<typename Steps<Space>::Move> exits_;
};

}  // namespace mobvi::fast::detail
