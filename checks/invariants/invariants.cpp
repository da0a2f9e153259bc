#include "mobvi/checks/invariants/invariants.hpp"

#include <algorithm>

#include "mobvi/checks/invariants/region_checks.hpp"
#include "mobvi/reference/graphs/qualitative.hpp"
#include "mobvi/reference/mo_bvi.hpp"

namespace mobvi::checks {
namespace {

/// Where a check stands.
struct Place {
  std::uint64_t iteration;
  State state;

  void require_subset(const char* invariant, const Set& x, const Set& y, const std::string& detail) const {
    if (auto witness = point_outside(x, y))
      throw ViolationError({invariant, iteration, state, *witness, detail});
  }

  void require_shape(const Set& x, const std::string& name, bool regular) const {
    if (regular) {
      require_subset("shape/regular", regular_hull(x), x,
                     name + " is not closed, convex and downward closed");
    }
    require_subset("shape/unit-box", x, Set::unit_box(x.dimension()), name + " leaves the unit box");
  }
};

/// The states whose set is not a copy of the one before; all of them in the first iteration.
StateMask changes(const StateSets& before, const StateSets& now, bool first) {
  StateMask changed(now.size());
  for (std::size_t s = 0; s < now.size(); ++s) changed[s] = first || !now[s].is_copy_of(before[s]);
  return changed;
}

bool leads_to(const Game& game, State s, const StateMask& states) {
  return std::ranges::any_of(game.actions(s), [&](Action a) {
    return std::ranges::any_of(game.transitions(a), [&](Transition t) { return states[index(t.target)]; });
  });
}

/// Without B(U) ⊆ U, an upper bound that is too small can meet L before L has grown past it, and the run
/// would end with a wrong answer. The graph shows the plainest such case: U is flat where A is not.
void require_room(const Game& game, const Iteration& iteration, const StateMask& changed) {
  for (std::size_t i = 0; i < game.dimension(); ++i) {
    const Point axis = unit_vector(game.dimension(), i);
    const StateMask positive = positive_states(game, i);
    for (const State s : game.states()) {
      if (!changed[index(s)] || !positive[index(s)] || sgn(iteration.upper[index(s)].along(axis)) > 0)
        continue;
      // Iterating B from {0} gives a positive value at s within as many steps as there are states.
      Bound lower(game, iteration.lower);
      while (sgn(lower(s).along(axis)) == 0) lower.assign(bellman(lower));
      throw ViolationError({"soundness/lower-in-upper", iteration.number, s,
                            times(lower(s).along(axis), axis),
                            "U lacks a point that L has or is about to gain"});
    }
  }
}

}  // namespace

InvariantChecker::InvariantChecker(const Game& game, const Repairs& repairs)
    : game_(&game), repairs_(repairs) {}

void InvariantChecker::observe(const Iteration& iteration) {
  const Game& game = *game_;
  const StateMask new_lower = changes(iteration.previous_lower, iteration.lower, iteration.number == 1);
  const StateMask new_upper = changes(iteration.previous_upper, iteration.upper, iteration.number == 1);

  for (const State s : game.states()) {
    const std::size_t i = index(s);
    const Place place{iteration.number, s};
    const Set& lower = iteration.lower[i];
    const Set& upper = iteration.upper[i];
    if (new_lower[i]) place.require_shape(lower, "L", true);
    if (new_upper[i]) place.require_shape(upper, "U", repairs_.whole_best_exit);
    if (new_lower[i] || new_upper[i]) {
      place.require_subset("soundness/lower-in-upper", lower, upper, "a point of L is not in U");
    }
    place.require_subset("monotonicity/lower-grows", iteration.previous_lower[i], lower, "L lost a point");
    place.require_subset("monotonicity/deflation-shrinks", upper, iteration.undeflated_upper[i],
                         "deflation added a point to U");
    place.require_subset("monotonicity/upper-shrinks", upper, iteration.previous_upper[i],
                         "U gained a point");
  }

  if (repairs_.outside_mecs && repairs_.whole_best_exit) {
    for (const State s : game.states()) {
      if (!new_upper[index(s)] && !leads_to(game, s, new_upper)) continue;
      Place{iteration.number, s}.require_subset("soundness/upper-inductive",
                                                bellman(game, iteration.upper, s), iteration.upper[index(s)],
                                                "a point of B(U) is not in U");
    }
  } else {
    require_room(game, iteration, new_upper);
  }

  checked_mecs_.resize(iteration.mecs.size());
  for (std::size_t m = 0; m < iteration.mecs.size(); ++m) {
    const MecAnalysis& analysis = *iteration.mecs[m];
    const auto has_new_choice = [&](State s) {
      return game.player(s) == Player::minimizer && leads_to(game, s, new_lower);
    };
    if (checked_mecs_[m] == iteration.mecs[m] && std::ranges::none_of(analysis.mec, has_new_choice)) continue;
    if (auto violation = check_analysis(game, iteration.lower, analysis)) {
      violation->iteration = iteration.number;
      throw ViolationError(*violation);
    }
    checked_mecs_[m] = iteration.mecs[m];
  }
}

Result solve_checked(const Game& game, const Goal& goal, const Repairs& repairs,
                     const std::vector<Observer*>& observers) {
  InvariantChecker checker(game, repairs);
  std::vector<Observer*> all{&checker};
  all.insert(all.end(), observers.begin(), observers.end());
  return mo_bvi(game, goal, repairs, all);
}

}  // namespace mobvi::checks
