#include "mobvi/fuzz/shrink.hpp"

#include <algorithm>
#include <array>

#include "mobvi/fuzz/draft.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fuzz {
namespace {

using checks::Formula;
using checks::Operator;

/// 0 for 0, and 1 for 1.
std::size_t length_of(const Rational& x) {
  if (x == 0) return 0;
  return mpz_sizeinbase(x.get_num_mpz_t(), 2) + mpz_sizeinbase(x.get_den_mpz_t(), 2) - 1;
}

std::size_t size_of(const Mix& mix) {
  std::size_t size = mix.rewards.size() + (mix.keeps_so_far ? 1 : 0);
  for (const Rewards& rewards : mix.rewards) {
    for (const Rational& reward : rewards.states) size += length_of(reward);
    for (const Rational& reward : rewards.actions) size += length_of(reward);
  }
  for (const Formula& formula : mix.formulas) {
    size += formula.kind == Operator::eventually || formula.kind == Operator::total ? 0 : 1;
    if (formula.threshold) size += (formula.threshold->strict ? 2 : 1) + length_of(formula.threshold->value);
    for (const checks::Window& window : formula.windows)
      size += 1 + Integer(window.from + window.to.value_or(0)).get_ui();
  }
  return size;
}

/// Every step lowers this in lexicographic order, so shrinking ends.
std::array<std::size_t, 9> size_of(const Case& c) {
  const Game& game = c.game;
  std::size_t minimizers = 0;
  std::size_t targets = 0;
  std::size_t bits = 0;
  for (const State s : game.states()) {
    minimizers += game.player(s) == Player::minimizer ? 1 : 0;
    for (std::size_t i = 0; i < game.dimension(); ++i) targets += game.is_target(s, i) ? 1 : 0;
    for (const Action a : game.actions(s)) {
      for (const Transition t : game.transitions(a)) {
        bits += mpz_sizeinbase(Integer(game.probability(t).get_den() - 1).get_mpz_t(), 2);
      }
    }
  }
  return {game.state_count(),      c.dimension(), game.dimension(), game.action_count(),
          game.transition_count(), minimizers,    targets,          bits,
          size_of(c.mix)};
}

template <typename T>
void erase_at(std::vector<T>& items, std::size_t place) {
  items.erase(items.begin() + static_cast<std::ptrdiff_t>(place));
}

/// Takes a label or a kind of reward out of the numbering. False if this is the one.
bool renumber(std::optional<std::size_t>& place, std::size_t dropped) {
  if (place == dropped) return false;
  if (place > dropped) --*place;
  return true;
}

/// The drafts that are one step from a given one, the boldest first.
class Steps {
 public:
  Steps(const Case& c, Objectives objectives) : from_(draft_of(c)) {
    const std::size_t states = from_.states.size();
    for (std::size_t s = 0; s < states; ++s) copy().initial = s;
    if (objectives == Objectives::may_drop && c.dimension() > 1) {
      for (std::size_t i = 0; i < c.dimension(); ++i)
        c.is_mixed() ? erase_at(copy().formulas, i) : drop_label(i);
    }
    if (c.is_mixed()) {
      for (std::size_t i = 0; c.game.dimension() > 1 && i < c.game.dimension(); ++i) drop_label(i);
      for (std::size_t kind = 0; kind < from_.reward_kinds; ++kind) drop_rewards(kind);
      simplify_property();
    }
    for (std::size_t s = 0; s < states; ++s) drop_actions(s);
    for (std::size_t s = 0; s < states; ++s) drop_successors(s);
    for (std::size_t s = states; s-- > 0;) {
      for (std::size_t into = 0; into < states; ++into) {
        if (into != s && (states <= few_states || leads_to(s, into))) merge(s, into);
      }
    }
    for (std::size_t s = 0; s < states; ++s) simplify(s);
    for (std::size_t s = 0; s < states; ++s) simplify_rewards(s);
  }

  const std::vector<Draft>& all() const { return steps_; }

 private:
  /// With more, to try every pair would take too long.
  static constexpr std::size_t few_states = 24;

  bool leads_to(std::size_t s, std::size_t t) const {
    return std::ranges::any_of(from_.states[s].actions,
                               [&](const Weights& weights) { return weights.contains(t); });
  }

  Draft& copy() { return steps_.emplace_back(from_); }

  void drop_label(std::size_t i) {
    Draft draft = from_;
    for (DraftState& state : draft.states) erase_at(state.target_of, i);
    for (Formula& formula : draft.formulas) {
      if (!renumber(formula.left.label, i) || !renumber(formula.right.label, i)) return;
    }
    steps_.push_back(std::move(draft));
  }

  void drop_rewards(std::size_t kind) {
    Draft draft = from_;
    --draft.reward_kinds;
    for (DraftState& state : draft.states) {
      erase_at(state.earns, kind);
      for (Point& earned : state.actions_earn) erase_at(earned, kind);
    }
    for (Formula& formula : draft.formulas) {
      if (!renumber(formula.rewards, kind)) return;
      for (checks::Window& window : formula.windows) {
        if (!renumber(window.rewards, kind)) return;
      }
    }
    steps_.push_back(std::move(draft));
  }

  void simplify_property() {
    copy().keeps_so_far = false;
    for (Formula& formula : copy().formulas) formula.threshold.reset();
    for (std::size_t i = 0; i < from_.formulas.size(); ++i) {
      const Formula& formula = from_.formulas[i];
      if (formula.is_probability() || formula.rewards) {
        Formula& plain = copy().formulas[i];
        plain.kind = formula.is_probability() ? Operator::eventually : Operator::total;
        plain.left = {};
        if (!formula.is_probability()) plain.right = {};
      }
      for (std::size_t k = 0; k < formula.windows.size(); ++k) {
        const checks::Window& window = formula.windows[k];
        erase_at(copy().formulas[i].windows, k);
        if (window.from > 1) copy().formulas[i].windows[k].from -= 1;
        if (window.to && *window.to >= window.from + 1) *copy().formulas[i].windows[k].to -= 1;
      }
      if (!formula.threshold) continue;
      copy().formulas[i].threshold->strict = false;
      for (const int parts : {1, 4, 100}) {
        Rational& value = copy().formulas[i].threshold->value;
        value = ratio(Integer(Rational(value * parts + Rational(1, 2))), parts);
      }
    }
  }

  void simplify_rewards(std::size_t s) {
    const DraftState& state = from_.states[s];
    for (std::size_t kind = 0; kind < from_.reward_kinds; ++kind) {
      for (const int plain : {0, 1}) {
        if (length_of(state.earns[kind]) > length_of(plain)) copy().states[s].earns[kind] = plain;
        for (std::size_t a = 0; a < state.actions.size(); ++a) {
          if (length_of(state.actions_earn[a][kind]) > length_of(plain))
            copy().states[s].actions_earn[a][kind] = plain;
        }
      }
    }
  }

  void drop_actions(std::size_t s) {
    DraftState& absorbing = copy().states[s];
    absorbing = {absorbing.player, absorbing.target_of, {Weights{{s, 1}}}};
    const std::size_t actions = from_.states[s].actions.size();
    for (std::size_t a = 0; actions > 1 && a < actions; ++a) {
      DraftState& state = copy().states[s];
      erase_at(state.actions, a);
      erase_at(state.actions_earn, a);
    }
  }

  void drop_successors(std::size_t s) {
    for (std::size_t a = 0; a < from_.states[s].actions.size(); ++a) {
      const Weights& weights = from_.states[s].actions[a];
      if (weights.size() == 1) continue;
      for (const auto& [successor, weight] : weights) copy().states[s].actions[a].erase(successor);
    }
  }

  void merge(std::size_t s, std::size_t into) {
    Draft& draft = copy();
    if (draft.initial == s) draft.initial = into;
    for (DraftState& state : draft.states) {
      for (Weights& weights : state.actions) {
        if (const auto removed = weights.extract(s)) weights[into] += removed.mapped();
      }
    }
  }

  void simplify(std::size_t s) {
    const DraftState& state = from_.states[s];
    copy().states[s].player = Player::maximizer;
    for (std::size_t i = 0; i < state.target_of.size(); ++i) copy().states[s].target_of[i] = false;
    for (std::size_t a = 0; a < state.actions.size(); ++a) {
      for (const int parts : {1, 4, 10, 100, 1000}) {
        for (auto& [successor, weight] : copy().states[s].actions[a]) {
          weight = std::max(Integer(1), Integer(Rational(weight * parts + Rational(1, 2))));
        }
      }
    }
  }

  Draft from_;
  std::vector<Draft> steps_;
};

}  // namespace

Shrunk shrink(const Game& game, const std::function<bool(const Game&)>& fails, Objectives objectives) {
  return shrink_case(
      {game}, [&](const Case& c) { return fails(c.game); }, objectives);
}

Shrunk shrink_case(const Case& c, const std::function<bool(const Case&)>& fails, Objectives objectives) {
  Case current = c;
  Steps steps(current, objectives);
  try {
    // After a success go on from the same place: the steps before it have just been tried in vain.
    std::size_t next = 0;
    for (std::size_t in_vain = 0; in_vain < steps.all().size();) {
      next %= steps.all().size();
      const Case candidate = build_case(steps.all()[next]);
      if (size_of(candidate) < size_of(current) && fails(candidate)) {
        current = candidate;
        steps = Steps(current, objectives);
        in_vain = 0;
      } else {
        ++next;
        ++in_vain;
      }
    }
  } catch (const Stopped&) {
    return {current.game, false, current.mix};
  }
  return {current.game, true, current.mix};
}

}  // namespace mobvi::fuzz
