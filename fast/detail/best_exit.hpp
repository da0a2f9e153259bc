// Deflation: cutting the upper sets of some nodes down to their best exit.
#pragma once

#include "mobvi/fast/detail/shortcuts.hpp"
#include "mobvi/fast/detail/survey.hpp"

namespace mobvi::fast::detail {

/// Sound for any members among which Minimizer can stay, whether or not they form an end component.
template <typename Space>
class BestExit {
 public:
  using Grid = typename Space::Grid;

  BestExit(Steps<Space>& sets, Nodes members)
      : sets_(&sets),
        members_(std::move(members)),
        label_(joint_label()),
        lower_(sets.first_lower(label_)),
        upper_(sets.first_upper(label_)) {
    for (const Node node : members_) {
      throw_if_stopped();
      if (sets.arena.labels[node].minimizer) continue;
      for (const std::uint32_t choice : sets.arena.choices_of(node)) sets.add_exit(exits_, choice, members_);
    }
    restart();
  }

  /// Looks for end components in which Minimizer is content to stay, going by the lower sets.
  static void find_components(Steps<Space>& sets, Survey<Space>& survey, const Stage& stage,
                              std::size_t effort, Shortcuts<BestExit>& found) {
    for (const Nodes& mec : stage.mecs) {
      for (const auto& opening : survey.openings(mec, effort * std::max<std::size_t>(8, 2048 / mec.size()))) {
        std::vector<Member> members = restriction(sets, mec, opening.facet);
        std::uint64_t hash = 0;
        for (const Member& member : members) hash = mixed(mixed(hash, member.node), member.forced);
        if (found.is_new(hash)) add_all(sets, survey.find_components(std::move(members)), found);
      }
    }
  }

  static void find_slow_loops(Steps<Space>& sets, Survey<Space>& survey, const Stage& stage,
                              std::size_t effort, Shortcuts<BestExit>& found) {
    for (const auto& opening : survey.openings(stage, effort)) {
      const Levels& levels = survey.levels(sets.upper, stage, opening);
      add_all(sets, find_plateaus(survey.plan, stage, levels, support(opening.facet.normal)), found);
    }
  }

  void restart() {
    while (sets_->raise(lower_, label_, {exits_, {0, exits_.size()}})) throw_if_stopped();
    upper_ = sets_->first_upper(label_);
  }

  template <typename Changed>
  bool apply(const Changed& changed) {
    bool any = false;
    sets_->tighten(upper_, lower_, label_, {exits_, {0, exits_.size()}}, [&](const Cut<Grid>& cut) {
      const auto cut_at = [&](Node node) {
        Cut<Grid> own = cut;
        fill(own.normal, sets_->arena.labels[node].zeros, 0);
        return own;
      };
      const auto gains = [&](Node node) { return sets_->gains(sets_->upper[node], cut_at(node)); };
      if (std::ranges::none_of(members_, gains)) return;
      // A choice that stays has no room for rounding, so B(U) ⊆ U needs this very cut at every member.
      // Nothing in the loop throws Stopped.
      for (const Node node : members_) {
        if (sets_->upper[node].insert(sets_->grid, cut_at(node))) changed(node);
      }
      any = true;
    });
    return any;
  }

 private:
  /// The objectives that are met at some member, and those that are zero at all.
  Label joint_label() const {
    Label label{.zeros = ~Mask{0}};
    for (const Node node : members_) {
      label.targets |= sets_->arena.labels[node].targets;
      label.zeros &= sets_->arena.labels[node].zeros;
    }
    return label;
  }

  /// The MEC without the targets of the objectives that the normal weighs, and with Minimizer held to the
  /// successor whose lower set reaches least far along it.
  static std::vector<Member> restriction(const Steps<Space>& sets, const Nodes& mec, const Cut<Grid>& facet) {
    const Mask weighed = support(facet.normal);
    const auto reach = [&](Edge edge) { return Survey<Space>::reach(sets.lower[edge.to], facet); };
    std::vector<Member> members;
    for (const Node node : mec) {
      throw_if_stopped();
      const Label& label = sets.arena.labels[node];
      if ((label.targets & weighed) != 0) continue;
      members.push_back(
          {node, label.minimizer ? std::ranges::min(sets.arena.edges_of(node), {}, reach).to : no_node});
    }
    return members;
  }

  static void add_all(Steps<Space>& sets, std::vector<Nodes> candidates, Shortcuts<BestExit>& found) {
    for (Nodes& members : candidates) {
      std::uint64_t hash = 1;
      for (const Node node : members) hash = mixed(hash, node);
      if (found.is_new(hash)) found.add(hash, BestExit(sets, std::move(members)));
    }
  }

  Steps<Space>* sets_;
  Nodes members_;
  Label label_;
  Lists<typename Steps<Space>::Move> exits_;
  /// The best exit by the lower sets, which supplies the normals, and by the upper sets.
  typename Space::Lower lower_;
  typename Space::Upper upper_;
};

}  // namespace mobvi::fast::detail
