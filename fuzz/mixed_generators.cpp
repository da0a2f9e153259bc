#include "mobvi/fuzz/mixed_generators.hpp"

#include <algorithm>
#include <stdexcept>

#include "mobvi/checks/oracles/mixed.hpp"
#include "mobvi/fuzz/generators.hpp"
#include "mobvi/fuzz/workshop.hpp"

namespace mobvi::fuzz {
namespace {

using checks::Condition;
using checks::Formula;
using checks::Operator;
using checks::Sense;
using checks::Window;

constexpr std::size_t most_draws = 100'000;

const Family& family_for(std::uint64_t seed) {
  const std::size_t classic = classic_families().size();
  const std::size_t place = seed % (classic + further_families().size());
  return place < classic ? classic_families()[place] : further_families()[place - classic];
}

/// For each state and action, whether some strategies of both players repeat it for ever.
std::vector<std::vector<bool>> repeatable_actions(const Draft& draft) {
  std::vector<std::vector<bool>> kept;
  kept.reserve(draft.states.size());
  for (const DraftState& state : draft.states) kept.emplace_back(state.actions.size(), true);
  for (bool shrank = true; shrank;) {
    shrank = false;
    for (std::size_t s = 0; s < kept.size(); ++s) {
      std::vector<bool> returns(kept.size());
      returns[s] = true;
      const auto may_return = [&](const auto& successor) -> bool { return returns[successor.first]; };
      for (bool grew = true; grew;) {
        grew = false;
        for (std::size_t t = 0; t < kept.size(); ++t) {
          for (std::size_t a = 0; !returns[t] && a < kept[t].size(); ++a) {
            if (kept[t][a] && std::ranges::any_of(draft.states[t].actions[a], may_return))
              returns[t] = grew = true;
          }
        }
      }
      for (std::size_t a = 0; a < kept[s].size(); ++a) {
        if (!kept[s][a] || std::ranges::all_of(draft.states[s].actions[a], may_return)) continue;
        kept[s][a] = false;
        shrank = true;
      }
    }
  }
  return kept;
}

/// Adds labels, rewards and formulas to a finished graph.
class Decorator {
 public:
  explicit Decorator(Workshop& w) : w_(w), draft_(w.draft()) {}

  void add_formula(std::size_t i) {
    Formula formula;
    formula.sense = w_.chance(50) ? Sense::max : Sense::min;
    w_.chance(50) ? make_probability(formula, i) : make_reward(formula, i);
    // Each bound multiplies the states, so a case has few.
    const bool is_large = w_.end() > 16 || w_.dimension() > 2 || bounded_;
    const bool takes_bounds = formula.is_probability() || formula.kind == Operator::total;
    if (takes_bounds && w_.chance(is_large ? 10 : 30)) add_windows(formula);
    draft_.formulas.push_back(std::move(formula));
  }

 private:
  template <typename Holds>
  Condition new_label(const Holds& holds) {
    for (std::size_t s = 0; s < w_.end(); ++s) w_.state(s).target_of.push_back(holds(s));
    return {w_.state(0).target_of.size() - 1};
  }

  /// Most states. One in a few inner ones is not among them.
  Condition most_states() {
    if (w_.chance(40)) return {w_.pick(w_.dimension()), true};
    const std::size_t gap = w_.any_inner();
    return new_label([&](std::size_t s) { return s != gap && !w_.chance(w_.is_outcome(s) ? 25 : 4); });
  }

  void make_probability(Formula& formula, std::size_t i) {
    constexpr std::array kinds{Operator::eventually, Operator::eventually, Operator::globally,
                               Operator::globally,   Operator::until,      Operator::until,
                               Operator::weak_until};
    formula.kind = kinds[w_.pick(kinds.size())];
    formula.right = formula.kind == Operator::globally ? most_states() : Condition{i};
    if (formula.kind == Operator::until || formula.kind == Operator::weak_until) formula.left = most_states();
  }

  void make_reward(Formula& formula, std::size_t i) {
    constexpr std::array kinds{Operator::total, Operator::total, Operator::reward_until,
                               Operator::reward_until, Operator::reward_so_far};
    formula.kind = kinds[w_.pick(kinds.size())];
    const bool must_arrive = formula.kind == Operator::reward_until && !draft_.keeps_so_far;
    if (formula.kind != Operator::total) {
      // A goal that most plays miss would make most values infinite.
      const std::size_t extra = w_.chance(40) ? w_.any_inner() : 0;
      formula.right = w_.chance(must_arrive ? 15 : 60)
                          ? Condition{i}
                          : new_label([&](std::size_t s) { return w_.is_outcome(s) || s == extra; });
    }
    if (must_arrive && formula.sense == Sense::max && w_.chance(60)) formula.sense = Sense::min;
    if (formula.kind == Operator::reward_until && formula.sense == Sense::min && w_.chance(20)) return;
    if (draft_.reward_kinds > 0 && w_.chance(15)) {
      formula.rewards = w_.pick(draft_.reward_kinds);
      return;
    }
    formula.rewards = new_rewards(w_.chance(formula.sense == Sense::max ? 12 : 80), [&] { return amount(); });
  }

  Rational amount() {
    constexpr std::array<std::pair<int, int>, 6> rare{
        {{1, 2}, {7, 3}, {1, 10}, {25, 1}, {1000, 1}, {1, 1'000'000}}};
    if (w_.chance(85)) return 1 + w_.pick(3);
    const auto [numerator, denominator] = rare[w_.pick(rare.size())];
    return ratio(numerator, denominator);
  }

  /// Without `on_loops` no play earns for ever.
  template <typename Draw>
  std::size_t new_rewards(bool on_loops, const Draw& draw) {
    if (repeatable_.empty()) repeatable_ = repeatable_actions(draft_);
    const std::size_t density = w_.chance(25) ? 100 : 50;
    const bool on_outcomes = on_loops && w_.chance(10);
    for (std::size_t s = 0; s < w_.end(); ++s) {
      DraftState& state = w_.state(s);
      const auto earned = [&](bool repeats, std::size_t percent) {
        const bool may_earn = w_.is_outcome(s) ? on_outcomes && s == 0 : on_loops || !repeats;
        return may_earn && w_.chance(percent) ? draw() : Rational(0);
      };
      const auto& repeats = repeatable_[s];
      state.earns.push_back(earned(std::find(repeats.begin(), repeats.end(), true) != repeats.end(), 20));
      state.actions_earn.resize(repeats.size());
      for (std::size_t a = 0; a < repeats.size(); ++a)
        state.actions_earn[a].push_back(earned(repeats[a], density));
    }
    return draft_.reward_kinds++;
  }

  Window window(const Formula& formula, bool on_steps) {
    Window result;
    if (!on_steps) result.rewards = new_rewards(true, [&] { return ratio(1 + w_.pick(2), 1); });
    const bool from_the_start = formula.kind == Operator::total || formula.kind == Operator::weak_until;
    if (!from_the_start && w_.chance(30)) result.from = 1 + w_.pick(3);
    if (result.from == 0 || w_.chance(50)) result.to = result.from + w_.pick(5);
    return result;
  }

  void add_windows(Formula& formula) {
    bounded_ = true;
    const bool on_steps =
        formula.kind == Operator::weak_until || formula.kind == Operator::globally || w_.chance(60);
    formula.windows.push_back(window(formula, on_steps));
    if (!on_steps && formula.is_probability() && w_.chance(25)) {
      const bool second_on_steps = w_.chance(50);
      formula.windows.push_back(window(formula, second_on_steps));
    }
  }

  Workshop& w_;
  Draft& draft_;
  std::vector<std::vector<bool>> repeatable_;
  bool bounded_ = false;
};

/// Makes it a frontier, threshold or numerical query.
void choose_query(Workshop& w, std::vector<Formula>& formulas) {
  if (w.chance(50)) return;
  const std::size_t open = formulas.size() > 1 && w.chance(45) ? w.pick(formulas.size()) : formulas.size();
  for (std::size_t i = 0; i < formulas.size(); ++i) {
    if (i != open) formulas[i].threshold = Threshold{0, w.chance(15)};
  }
}

/// Whether a quick look finds nothing to trade off, or for one formula a value that the graph alone gives.
bool is_dull(const Case& c) {
  checks::oracle::Budget quick;
  quick.work = quick.minimizer_strategies = 0;
  quick.maximizer_strategies = 6;
  const checks::oracle::Knowledge known = learn(c.game, property_of(c), quick);
  const std::vector<Point>& corners = known.inner.back().set.vertices;
  return corners.empty() ||
         (corners.size() == 1 && (c.dimension() > 1 || corners[0][0] == 0 || corners[0][0] == 1));
}

/// Puts the thresholds at or near the best points that the oracles know.
void place_thresholds(Workshop& w, Case& c) {
  if (std::ranges::none_of(c.mix.formulas, [](const Formula& f) { return f.threshold.has_value(); })) return;
  const checks::oracle::Knowledge known = checks::oracle::learn(c.game, property_of(c));
  const std::vector<Point>& corners = known.inner.back().set.vertices;
  Point point(c.dimension(), Rational(1, 2));
  if (!corners.empty()) {
    const std::size_t first = w.pick(corners.size());
    const std::size_t second = w.chance(50) ? first : (first + 1) % corners.size();
    point = times(Rational(1, 2), plus(corners[first], corners[second]));
  }
  constexpr std::array<int, 8> thousandths{0, 0, 0, -100, -20, -3, 3, 20};
  const Rational shift = ratio(thousandths[w.pick(thousandths.size())], 1000);
  for (std::size_t i = 0; i < point.size(); ++i) {
    Formula& formula = c.mix.formulas[i];
    if (!formula.threshold) continue;
    const bool is_max = formula.sense == Sense::max;
    Rational& value = formula.threshold->value = std::min(point[i], Rational(1'000'000'000));
    if (shift != 0) {
      value += (is_max ? shift : -shift) * std::max(value, Rational(1));
      value = ratio(Integer(Rational(std::max(value, Rational(0)) * 10'000)), 10'000);
    }
    if (!formula.is_probability()) continue;
    value = std::min(value, Rational(1));
    if (w.chance(12)) formula.threshold = Threshold{is_max ? 1 : 0};
  }
}

}  // namespace

std::string mixed_family_of(std::uint64_t seed) { return family_for(seed).name; }

Case generate_mixed(std::uint64_t seed, const Wishes& wishes) {
  if (wishes.objectives && (*wishes.objectives < 1 || *wishes.objectives > most_objectives)) {
    throw std::invalid_argument("the generators make games with 1 to 4 objectives");
  }
  // So that a seed's graph is not the one that it has in the classic suite.
  std::mt19937_64 seeds(seed);
  // Most draws are dull, so a seed gets up to four more.
  std::size_t retries = seeds() % 5 == 0 ? 0 : 4;
  std::optional<std::size_t> objectives = wishes.objectives;
  for (std::size_t draw = 0; draw < most_draws; ++draw) {
    Workshop w(seeds(), objectives);
    objectives = w.dimension();
    family_for(seed).make(w);
    Draft& draft = w.draft();
    if (wishes.only_mdps) {
      for (DraftState& state : draft.states) state.player = Player::maximizer;
    }
    draft.keeps_so_far = !wishes.only_reachability && w.chance(25);
    Decorator decorator(w);
    for (std::size_t i = 0; i < w.dimension(); ++i) {
      if (wishes.only_reachability) {
        draft.formulas.push_back({Operator::eventually, Sense::max, {}, {i}});
      } else {
        decorator.add_formula(i);
      }
    }
    choose_query(w, draft.formulas);
    Case c = build_case(draft);
    if (wishes.admits && !wishes.admits(c)) {
      objectives = wishes.objectives;
      continue;
    }
    if (retries > 0 && is_dull(c)) {
      --retries;
      continue;
    }
    place_thresholds(w, c);
    return c;
  }
  throw std::invalid_argument("no case that the seed draws is admitted");
}

}  // namespace mobvi::fuzz
