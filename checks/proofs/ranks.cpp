#include "mobvi/checks/proofs/ranks.hpp"

#include <algorithm>
#include <numeric>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::checks {
namespace {

using Steps = std::span<const Step>;

/// An item is ranked once each of its needs is met, and a need is met by any one of its helpers being ranked.
class Needs {
 public:
  explicit Needs(std::size_t items) : unmet_(items) {}

  void add(std::uint32_t item, std::span<const std::uint32_t> helpers) {
    ++unmet_[item];
    for (const std::uint32_t helper : helpers)
      links_.emplace_back(helper, static_cast<std::uint32_t>(owners_.size()));
    owners_.push_back(item);
  }

  /// Calls assign(item, rank), with each item above a helper of each of its needs.
  template <typename Assign>
  void rank(const Assign& assign) {
    std::vector<std::uint32_t> first(unmet_.size() + 2);
    for (const auto& link : links_) ++first[link.first + 2];
    std::partial_sum(first.begin(), first.end(), first.begin());
    std::vector<std::uint32_t> helped(links_.size());
    for (const auto& [helper, need] : links_) helped[first[helper + 1]++] = need;

    std::vector<bool> is_met(owners_.size());
    std::vector<std::uint32_t> level;
    for (std::uint32_t item = 0; item < unmet_.size(); ++item) {
      if (unmet_[item] == 0) level.push_back(item);
    }
    for (std::uint32_t rank = 0; !level.empty(); ++rank) {
      throw_if_stopped();
      std::vector<std::uint32_t> next;
      for (const std::uint32_t item : level) {
        assign(item, rank);
        for (std::uint32_t k = first[item]; k < first[item + 1]; ++k) {
          if (is_met[helped[k]]) continue;
          is_met[helped[k]] = true;
          if (--unmet_[owners_[helped[k]]] == 0) next.push_back(owners_[helped[k]]);
        }
      }
      level = std::move(next);
    }
  }

 private:
  std::vector<std::uint32_t> unmet_;
  std::vector<std::uint32_t> owners_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> links_;
};

template <typename Visit>
void for_each_group(Steps steps, bool together, const Visit& visit) {
  if (together) return visit(steps);
  for (const Step& step : steps) visit(Steps(&step, 1));
}

void rank_pledges(const PayoffGame& game, Section& section, std::size_t i) {
  const Payoff& payoff = game.payoffs[i];
  const auto pledge = [&](std::size_t k) -> Pledge& { return section.pledges[k * game.payoffs.size() + i]; };
  Needs needs(section.promises.size());
  std::vector<std::uint32_t> helpers;
  for (std::uint32_t k = 0; k < section.promises.size(); ++k) {
    const State s = section.promises[k];
    if (payoff.stops[index(s)] || pledge(k).value->sign() == 0) continue;
    for_each_group(section.moves.steps_of(k), game.game.player(s) == Player::maximizer, [&](Steps moves) {
      helpers.clear();
      for (const Step& move : moves) {
        if (sgn(payoff.rewards[move.action]) > 0) return;
        Exact total;
        for (const Term term : section.moves.terms_of(move)) {
          if (pledge(term.place).value->sign() == 0) return;
          total += section[term.factor];
          helpers.push_back(term.place);
        }
        if (total < static_cast<int>(game.game.transitions(move.action).size())) return;
      }
      needs.add(k, helpers);
    });
  }
  needs.rank([&](std::uint32_t k, std::uint32_t rank) { pledge(k).rank = rank; });
}

class CutRanker {
 public:
  CutRanker(const PayoffGame& game, Section& section) : game_(game), section_(section) {
    for (const Weight& weight : section.weights) {
      Exact& mass = masses_.emplace_back();
      for (const Exact& entry : weight) mass -= std::min(entry, Exact());
    }
  }

  void run() {
    Needs needs(section_.cuts.size());
    std::vector<std::uint32_t> helpers;
    for (std::uint32_t k = 0; k < section_.cuts.size(); ++k) {
      const Cut& cut = section_.cuts[k];
      if (cut.bound.sign() >= 0) continue;
      if (k % 1024 == 0) throw_if_stopped();
      const bool together = game_.game.player(cut.state) == Player::minimizer;
      for_each_group(section_.parts.steps_of(k), together, [&](Steps parts) {
        if (std::ranges::any_of(parts, [&](const Step& part) { return pays(part); })) return;
        helpers.clear();
        for (const Step& part : parts) {
          for (const Term term : section_.parts.terms_of(part)) {
            if (section_.cuts[term.place].bound.sign() < 0) helpers.push_back(term.place);
          }
        }
        if (!loses_mass(cut, parts, helpers.size())) needs.add(k, helpers);
      });
    }
    needs.rank([&](std::uint32_t k, std::uint32_t rank) { section_.cuts[k].rank = rank; });
  }

 private:
  bool pays(const Step& part) const {
    const Weight& weight = section_[part.weight];
    const std::size_t n = game_.payoffs.size();
    for (std::size_t i = 0; i < n; ++i) {
      const bool weighed = weight[i].sign() < 0 || weight[n + i].sign() < 0;
      if (weighed && sgn(game_.payoffs[i].rewards[part.action]) > 0) return true;
    }
    return false;
  }

  /// Whether the negative cuts among the terms, of which there are so many, get less than the cut's mass.
  bool loses_mass(const Cut& cut, Steps parts, std::size_t negative) const {
    const auto passes_on = [&](Term term) {
      return term.factor == FactorId::one && section_.cuts[term.place].weight == cut.weight;
    };
    if (parts.size() == 1 && parts[0].factor == FactorId::one &&
        std::ranges::all_of(section_.parts.terms_of(parts[0]), passes_on)) {
      return negative < game_.game.transitions(parts[0].action).size();
    }
    Exact carried;
    for (const Step& part : parts) {
      const std::span<const Transition> transitions = game_.game.transitions(part.action);
      for (const Term term : section_.parts.terms_of(part)) {
        const Cut& next = section_.cuts[term.place];
        if (next.bound.sign() >= 0) continue;
        const auto edge = std::ranges::lower_bound(transitions, next.state, {}, &Transition::target);
        if (edge == transitions.end()) continue;
        carried +=
            section_[part.factor] * Exact(game_.game.probability(*edge)) * section_[term.factor] * mass(next);
      }
    }
    return carried < mass(cut);
  }

  const Exact& mass(const Cut& cut) const { return masses_[static_cast<std::size_t>(cut.weight)]; }

  const PayoffGame& game_;
  Section& section_;
  std::vector<Exact> masses_;
};

}  // namespace

void assign_ranks(const PayoffGame& game, Section& section) {
  for (std::size_t i = 0; i < game.payoffs.size(); ++i) {
    if (game.payoffs[i].sense == Sense::max) rank_pledges(game, section, i);
  }
  if (std::ranges::any_of(section.cuts, [](const Cut& cut) { return cut.bound.sign() < 0; })) {
    CutRanker(game, section).run();
  }
}

}  // namespace mobvi::checks
