// The arena ends where nothing can be paid any more, and drops a payoff as soon as that holds for it. A proof
// must say why: by a blank cut or promise, which claims 0 for the payoffs that a state cannot pay.
#include "mobvi/fast/layers/sections.hpp"

#include <map>

#include "mobvi/checks/proofs/ranks.hpp"
#include "mobvi/fast/layers/agenda.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

using checks::FactorId;
using checks::Section;
using checks::WeightId;

/// A reference with no layer stands for the blank entry of a state.
template <typename Real>
std::uint32_t blank(Agenda<Real>& agenda, State s, const Game& game) {
  return agenda.number({nullptr, static_cast<std::uint32_t>(s)}, game.state_count());
}

template <typename Real>
FactorId add_factor(Section& section, const Real& factor) {
  return factor == 1 ? FactorId::one : section.add_factor(Exact(factor));
}

/// The actions in the witness of a blank entry: one if its owner picks, and else all.
IdRange<Action> blank_actions(const Game& game, State s, Player picker) {
  const std::size_t first = index(game.actions(s)[0]);
  return game.player(s) == picker ? IdRange<Action>(first, first + 1) : game.actions(s);
}

template <typename Real>
class PromiseWriter {
 public:
  explicit PromiseWriter(const Arena& arena) : arena_(arena), game_(arena.game.game) {}

  Section write(const std::vector<Ref<Real>>& promises) && {
    for (const Ref<Real> promise : promises) {
      // A promise for one of Minimizer's actions is only a piece of the state's.
      if (promise && arena_.plays_one_option(promise.layer->promised[promise.place])) continue;
      number(promise, game_.initial());
    }
    for (std::size_t k = 0; k < agenda_.entries.size(); ++k) {
      if (k % 1024 == 0) throw_if_stopped();
      add(agenda_.entries[k]);
    }
    assign_ranks(arena_.game, section_);
    return std::move(section_);
  }

 private:
  std::uint32_t number(Ref<Real> promise, State s) {
    return promise ? agenda_.number(promise, promise.layer->promised.size()) : blank(agenda_, s, game_);
  }

  void add(Ref<Real> promise) {
    const Node v = promise ? promise.layer->promised[promise.place] : finished;
    const State s = promise ? arena_.state[v] : static_cast<State>(promise.place);
    const Mask pledged = arena_.live[v] | ~arena_.payable[index(s)] | arena_.maximized;
    section_.promises.push_back(s);
    for (std::size_t i = 0; i < arena_.dimension; ++i) {
      auto& value = section_.pledges.emplace_back().value;
      if (has(pledged, i)) value = has(arena_.live[v], i) ? Exact(magnitude(point_of(promise)[i])) : Exact();
    }
    const bool needs_blanks = (pledged & arena_.minimized() & ~arena_.stopping[index(s)]) != 0;
    if (!promise) {
      for (const Action a : blank_actions(game_, s, Player::maximizer)) add_move(a, {}, needs_blanks);
    } else if (!arena_.is_minimizer[v]) {
      const Share<Real> whole{promise, 1};
      add_move(arena_.action[promise.layer->choices[promise.place]], {&whole, 1}, needs_blanks);
    } else {
      std::span<const Share<Real>> rest = promise.layer->sequels[promise.place];
      for (const Choice c : arena_.web.choices(v)) {
        const auto is_here = [&](const Share<Real>& share) {
          return share.of.layer->promised[share.of.place] == arena_.web.successors(c)[0];
        };
        const auto count = static_cast<std::size_t>(std::ranges::find_if_not(rest, is_here) - rest.begin());
        add_move(arena_.action[c], rest.first(count), needs_blanks);
        rest = rest.subspan(count);
      }
    }
    section_.moves.end_witness();
  }

  /// The mixture's promises all play the action.
  void add_move(Action a, std::span<const Share<Real>> mixture, bool needs_blanks) {
    factors_.clear();
    for (const Share<Real>& share : mixture) factors_.push_back(add_factor(section_, share.factor));
    const std::span<const Transition> transitions = game_.transitions(a);
    for (std::size_t k = 0; k < transitions.size(); ++k) {
      const auto sequel = [&](std::size_t j) {
        return mixture[j].of.layer->sequels[mixture[j].of.place][k].of;
      };
      const auto is_same = [&](std::size_t j) { return sequel(j) == sequel(0); };
      const IdRange<std::size_t> all(0, mixture.size());
      if (std::all_of(all.begin(), all.end(), is_same)) {
        const Ref<Real> only = mixture.empty() ? Ref<Real>{} : sequel(0);
        if (only || needs_blanks) section_.moves.terms.push_back({number(only, transitions[k].target)});
        continue;
      }
      for (const std::size_t j : all)
        section_.moves.terms.push_back({number(sequel(j), transitions[k].target), factors_[j]});
    }
    section_.moves.end_step(a);
  }

  const Arena& arena_;
  const Game& game_;
  Agenda<Real> agenda_;
  Section section_;
  std::vector<FactorId> factors_;
};

template <typename Real>
class CutWriter {
 public:
  explicit CutWriter(const Arena& arena) : arena_(arena), game_(arena.game.game) {}

  Section write(const std::vector<Ref<Real>>& cuts) && {
    if (cuts.size() == 1 && cuts[0].layer->nodes.size() == arena_.web.size()) {
      section_.cuts.reserve(game_.state_count());
      section_.parts.steps.reserve(game_.action_count());
      section_.parts.terms.reserve(game_.transition_count());
    }
    if ((arena_.maximized & ~arena_.live[arena_.initial]) != 0) blank(agenda_, game_.initial(), game_);
    for (const Ref<Real> cut : cuts) {
      if (cut.place != finished) number(cut);
    }
    for (std::size_t k = 0; k < agenda_.entries.size(); ++k) {
      if (k % 1024 == 0) throw_if_stopped();
      const Ref<Real> cut = agenda_.entries[k];
      cut ? add(cut) : add_blank(static_cast<State>(cut.place));
      section_.parts.end_witness();
    }
    assign_ranks(arena_.game, section_);
    return std::move(section_);
  }

 private:
  /// A layer's weight on some live payoffs. With no layer, the weight 1 on each of those.
  struct Restriction {
    WeightId id;
    /// The payoffs with a coefficient.
    Mask support = 0;
    /// A multiple of a blank cut that covers any of the coefficients.
    FactorId blank_factor = FactorId::one;
  };

  std::uint32_t number(Ref<Real> cut) { return agenda_.number(cut, cut.layer->nodes.size()); }

  const Restriction& restricted(const Layer<Real>* layer, Mask live) {
    if (last_ != restrictions_.end() && last_->first == std::pair(layer, live)) return last_->second;
    bool is_new = false;
    std::tie(last_, is_new) = restrictions_.try_emplace({layer, live});
    Restriction& result = last_->second;
    if (!is_new) return result;
    const std::size_t n = arena_.dimension;
    checks::Weight weight(2 * n);
    Exact largest = 1;
    for (std::size_t i = 0; i < n; ++i) {
      if (!has(live, i)) continue;
      const Exact entry = layer != nullptr ? Exact(layer->weight[i]) : Exact(1);
      weight[i] = has(arena_.maximized, i) ? entry : -entry;
      if (has(arena_.guarded(), i)) weight[n + i] = entry > 0 ? -entry : Exact(-least_guard);
      result.support |= entry > 0 ? Mask{1} << i : 0;
      largest = std::max(largest, weight[i]);
    }
    result.id = section_.add_weight(std::move(weight));
    result.blank_factor = section_.add_factor(largest);
    return result;
  }

  void add_blank(State s) {
    const Mask unpayable = arena_.maximized & ~arena_.payable[index(s)];
    const WeightId weight = restricted(nullptr, unpayable).id;
    section_.cuts.push_back({s, weight, 0});
    for (const Action a : blank_actions(game_, s, Player::minimizer)) {
      for (const Transition t : game_.transitions(a)) {
        if ((unpayable & ~arena_.stopping[index(s)]) != 0)
          section_.parts.terms.push_back({blank(agenda_, t.target, game_)});
      }
      section_.parts.end_step(a, FactorId::one, weight);
    }
  }

  void add(Ref<Real> cut) {
    const Layer<Real>& layer = *cut.layer;
    const Node v = layer.nodes[cut.place];
    section_.cuts.push_back(
        {arena_.state[v], restricted(&layer, arena_.live[v]).id, Exact(layer.bounds[cut.place])});
    if (!arena_.is_minimizer[v]) {
      for (const Choice c : arena_.web.choices(v)) add_part(layer, v, c, FactorId::one);
      return;
    }
    for (const auto& [part, factor] : layer.shares[cut.place]) {
      const Node u = part.layer->nodes[part.place];
      add_part(*part.layer, u, arena_.web.first_choice[u], add_factor(section_, factor));
    }
  }

  void add_part(const Layer<Real>& layer, Node v, Choice c, FactorId factor) {
    const Restriction own = restricted(&layer, arena_.live[v]);
    const Mask going_on = own.support & arena_.maximized & ~arena_.stopping[index(arena_.state[v])];
    const std::span<const Transition> transitions = game_.transitions(arena_.action[c]);
    std::vector<checks::Term>& terms = section_.parts.terms;
    for (std::size_t k = 0; k < transitions.size(); ++k) {
      const Node u = arena_.web.successors(c)[k];
      if ((going_on & ~arena_.live[u]) != 0)
        terms.push_back({blank(agenda_, transitions[k].target, game_), own.blank_factor});
      if (u == finished) continue;
      const std::uint32_t place = layer.place_of(u);
      if ((own.support & arena_.live[u]) == 0 && layer.bounds[place] >= 0) continue;
      if (!layer.is_rim[place] || arena_.is_minimizer[u]) {
        terms.push_back({number({&layer, place})});
        continue;
      }
      for (const auto& share : layer.shares[place])
        terms.push_back({number(share.of), add_factor(section_, share.factor)});
    }
    section_.parts.end_step(arena_.action[c], factor, own.id);
  }

  const Arena& arena_;
  const Game& game_;
  Agenda<Real> agenda_;
  Section section_;
  std::map<std::pair<const Layer<Real>*, Mask>, Restriction> restrictions_;
  typename decltype(restrictions_)::iterator last_ = restrictions_.end();
};

}  // namespace

template <typename Real>
Section promise_section(const Arena& arena, const std::vector<Ref<Real>>& promises) {
  return PromiseWriter<Real>(arena).write(promises);
}

template <typename Real>
Section cut_section(const Arena& arena, const std::vector<Ref<Real>>& cuts) {
  return CutWriter<Real>(arena).write(cuts);
}

template Section promise_section(const Arena&, const std::vector<Ref<double>>&);
template Section promise_section(const Arena&, const std::vector<Ref<Exact>>&);
template Section cut_section(const Arena&, const std::vector<Ref<double>>&);
template Section cut_section(const Arena&, const std::vector<Ref<Exact>>&);

}  // namespace mobvi::fast::detail
