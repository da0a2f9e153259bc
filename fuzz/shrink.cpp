#include "mobvi/fuzz/shrink.hpp"

#include <algorithm>
#include <array>

#include "mobvi/fuzz/draft.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fuzz {
namespace {

/// Every step lowers this in lexicographic order, so shrinking ends.
std::array<std::size_t, 7> size_of(const Game& game) {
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
  return {game.state_count(),
          game.dimension(),
          game.action_count(),
          game.transition_count(),
          minimizers,
          targets,
          bits};
}

template <typename T>
void erase_at(std::vector<T>& items, std::size_t place) {
  items.erase(items.begin() + static_cast<std::ptrdiff_t>(place));
}

/// The drafts that are one step from a given one, the boldest first.
class Steps {
 public:
  Steps(const Game& game, Objectives objectives) : from_(draft_of(game)) {
    const std::size_t states = from_.states.size();
    for (std::size_t s = 0; s < states; ++s) copy().initial = s;
    if (objectives == Objectives::may_drop && game.dimension() > 1) {
      for (std::size_t i = 0; i < game.dimension(); ++i) {
        for (DraftState& state : copy().states) erase_at(state.target_of, i);
      }
    }
    for (std::size_t s = 0; s < states; ++s) drop_actions(s);
    for (std::size_t s = 0; s < states; ++s) drop_successors(s);
    for (std::size_t s = states; s-- > 0;) {
      for (std::size_t into = 0; into < states; ++into) {
        if (into != s) merge(s, into);
      }
    }
    for (std::size_t s = 0; s < states; ++s) simplify(s);
  }

  const std::vector<Draft>& all() const { return steps_; }

 private:
  Draft& copy() { return steps_.emplace_back(from_); }

  void drop_actions(std::size_t s) {
    copy().states[s].actions = {Weights{{s, 1}}};
    const std::size_t actions = from_.states[s].actions.size();
    for (std::size_t a = 0; actions > 1 && a < actions; ++a) erase_at(copy().states[s].actions, a);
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
  Game current = game;
  Steps steps(current, objectives);
  try {
    // After a success go on from the same place: the steps before it have just been tried in vain.
    std::size_t next = 0;
    for (std::size_t in_vain = 0; in_vain < steps.all().size();) {
      next %= steps.all().size();
      const Game candidate = build(steps.all()[next]);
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
    return {current, false};
  }
  return {current, true};
}

}  // namespace mobvi::fuzz
