// The rules have the names that docs/proofs.md gives them. Nothing here searches.
#include "mobvi/checks/proofs/kernel.hpp"

#include <algorithm>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::checks {
namespace {

using Steps = std::span<const Step>;
using Terms = std::span<const Term>;

class Kernel {
 public:
  Kernel(const PayoffGame& game, const Section& section)
      : game_(game.game), payoffs_(game.payoffs), n_(payoffs_.size()), section_(section), rewards_(n_) {
    for (const Rational& p : game_.probabilities()) probabilities_.emplace_back(p);
    for (std::size_t i = 0; i < n_; ++i) {
      for (const Rational& r : payoffs_[i].rewards.table) {
        require(sgn(r) >= 0, "shape/reward", "a reward is negative");
        rewards_[i].emplace_back(r);
      }
    }
  }

  void check_all() {
    check_shape();
    for_each("promise", section_.promises.size(), [&] { check_promise(); });
    for_each("cut", section_.cuts.size(), [&] { check_cut(); });
  }

 private:
  void require(bool holds, const char* rule, const char* otherwise) const {
    if (!holds) throw ProofRefused(rule, place_, state_, otherwise, item_);
  }

  template <typename Check>
  void for_each(const char* item, std::size_t count, const Check& check_one) {
    item_ = item;
    for (place_ = 0; place_ < count; ++place_) {
      if (place_ % 256 == 0) throw_if_stopped();
      check_one();
    }
  }

  bool is_max(std::size_t i) const { return payoffs_[i].sense == Sense::max; }
  bool stops(std::size_t i) const { return payoffs_[i].stops[index(state_)]; }
  const Exact& reward(std::size_t i, Action a) const {
    return rewards_[i][payoffs_[i].rewards.places[index(a)]];
  }
  const Pledge& pledge(std::size_t promise, std::size_t i) const {
    return section_.pledges[promise * n_ + i];
  }
  bool is_weight(WeightId id) const { return static_cast<std::size_t>(id) < section_.weights.size(); }

  /// Afterwards every index can be followed, and every number has its proper sign.
  void check_shape() {
    const std::vector<Exact>& factors = section_.factors;
    require(!factors.empty() && factors[0] == 1, "shape/factor", "the first factor is not 1");
    for (const Exact& factor : factors)
      require(factor.sign() > 0, "shape/factor", "a factor is not positive");
    require(section_.pledges.size() == section_.promises.size() * n_, "shape/index", "pledges are missing");
    check_indices(section_.moves, section_.promises.size());
    check_indices(section_.parts, section_.cuts.size());
    for_each("weight", section_.weights.size(), [&] {
      const Weight& weight = section_.weights[place_];
      require(weight.size() == 2 * n_, "shape/weight", "the weight has the wrong length");
      Exact& mass = masses_.emplace_back();
      for (std::size_t i = 0; i < n_; ++i) {
        const Exact& guard = weight[n_ + i];
        require(is_max(i) ? weight[i] >= 0 && guard == 0 : weight[i] <= 0 && guard <= 0, "shape/weight",
                "a sign in the weight is at odds with its payoff's sense");
        if (!is_max(i)) mass -= weight[i] + guard;
      }
    });
    for_each("promise", section_.promises.size(), [&] {
      enter(section_.promises[place_]);
      for (std::size_t i = 0; i < n_; ++i) {
        const auto& value = pledge(place_, i).value;
        require(value ? value->sign() >= 0 : !is_max(i), "shape/pledge", "a pledge is negative or infinite");
      }
    });
    for_each("cut", section_.cuts.size(), [&] {
      enter(section_.cuts[place_].state);
      require(is_weight(section_.cuts[place_].weight), "shape/index", "there is no such weight");
    });
  }

  void enter(State s) {
    require(index(s) < game_.state_count(), "shape/index", "there is no such state");
    state_ = s;
  }

  void check_indices(const Witnesses& all, std::size_t count) const {
    const auto is_factor = [&](FactorId id) {
      return static_cast<std::size_t>(id) < section_.factors.size();
    };
    bool fit = all.steps_end.size() == count && std::ranges::is_sorted(all.steps_end) &&
               std::ranges::is_sorted(all.steps, {}, &Step::terms_end) &&
               (count == 0 || all.steps_end.back() <= all.steps.size());
    for (const Step& step : all.steps)
      fit = fit && is_factor(step.factor) && step.terms_end <= all.terms.size();
    for (const Term& term : all.terms) fit = fit && is_factor(term.factor) && term.place < count;
    require(fit, "shape/index", "a witness refers to something that its section lacks");
  }

  /// One player picks among the steps, and they count together. The other player may take any action, so
  /// there is a step for each, and it counts alone.
  template <typename CheckGroup>
  void for_each_group(Steps steps, Player picker, const CheckGroup& check_group) const {
    const IdRange<Action> actions = game_.actions(state_);
    if (game_.player(state_) == picker) {
      for (const Step& step : steps) {
        require(step.action >= actions[0] && step.action <= actions[actions.size() - 1], "shape/action",
                "the state has no such action");
      }
      return check_group(steps);
    }
    require(std::ranges::equal(steps, actions, {}, &Step::action), "shape/every-action",
            "the steps are not the state's actions, each once and in order");
    for (const Step& step : steps) check_group(Steps(&step, 1));
  }

  /// Calls visit(probability, terms) for each successor, with the terms that lie at it.
  template <typename StateOf, typename Visit>
  void for_each_successor(Action a, Terms terms, const StateOf& state_of, const Visit& visit) const {
    for (const Transition transition : game_.transitions(a)) {
      std::size_t count = 0;
      while (count < terms.size() && state_of(terms[count].place) == transition.target) ++count;
      visit(probabilities_[index(transition.probability)], terms.first(count));
      terms = terms.subspan(count);
    }
    require(terms.empty(), "shape/successor",
            "a term is out of order, or lies at no successor of its action");
  }

  Exact times(FactorId factor, const Exact& x) const {
    return factor == FactorId::one ? x : section_[factor] * x;
  }

  void check_promise() {
    state_ = section_.promises[place_];
    for_each_group(section_.moves.steps_of(place_), Player::maximizer, [&](Steps moves) {
      Exact total;
      for (const Step& move : moves) total += section_[move.factor];
      require(total == 1, "promise/moves", "the probabilities of the moves do not sum to 1");
      for (std::size_t i = 0; i < n_; ++i) check_pledge(moves, i);
    });
  }

  /// The probability that a successor's terms lack goes to the empty promise: 0 in each maximized payoff, and
  /// infinite in each minimized one.
  void check_pledge(Steps moves, std::size_t i) const {
    const Pledge& own = pledge(place_, i);
    const bool looks_ahead = own.value && !stops(i);
    const auto state_of = [&](std::size_t promise) { return section_.promises[promise]; };
    Exact offered;
    bool progress = stops(i);
    for (const Step& move : moves) {
      Exact worth = reward(i, move.action);
      progress = progress || worth.sign() > 0;
      for_each_successor(
          move.action, section_.moves.terms_of(move), state_of, [&](const Exact& p, Terms terms) {
            Exact total;
            for (const Term term : terms) total += section_[term.factor];
            const auto order = total <=> 1;
            require(std::is_lteq(order), "promise/memory",
                    "the probabilities at a successor sum to more than 1");
            if (!looks_ahead) return;
            require(is_max(i) || std::is_eq(order), "promise/finite",
                    "a finite cost rests on the empty promise");
            progress = progress || std::is_lt(order);
            for (const Term term : terms) {
              const Pledge& next = pledge(term.place, i);
              require(next.value.has_value(), "promise/finite", "a finite cost rests on an infinite one");
              worth += p * times(term.factor, *next.value);
              progress = progress || next.value->sign() == 0 || next.rank < own.rank;
            }
          });
      offered += times(move.factor, worth);
    }
    if (!own.value) return;
    require(is_max(i) ? *own.value <= offered : *own.value >= offered, "promise/value",
            "it promises more than its moves offer");
    require(!is_max(i) || own.value->sign() == 0 || progress, "promise/rank",
            "its moves neither pay nor lead to a lower rank");
  }

  void check_cut() {
    const Cut& cut = section_.cuts[place_];
    state_ = cut.state;
    stops_any_ =
        std::ranges::any_of(payoffs_, [&](const Payoff& payoff) { return payoff.stops[index(state_)]; });
    for_each_group(section_.parts.steps_of(place_), Player::minimizer, [&](Steps parts) {
      for (const Step& part : parts)
        require(is_weight(part.weight), "shape/index", "there is no such weight");
      require(covers(
                  parts, [](const Step& part) { return part.weight; }, cut.weight, false),
              "cut/split", "the parts' weights do not add up to the cut's");
      Exact bound;
      for (const Step& part : parts) bound += times(part.factor, bound_of(part));
      require(bound <= cut.bound, "cut/bound", "its bound is less than its parts give");
      require(cut.bound.sign() >= 0 || makes_progress(parts), "cut/rank",
              "its parts neither pay a cost nor lead to a lower rank");
    });
  }

  /// Whether Σ factor·weight ≥ the goal in every entry. After a step, the payoffs that stop count as 0.
  template <typename Item, typename WeightOf>
  bool covers(std::span<const Item> items, const WeightOf& weight_of, WeightId goal, bool after_step) const {
    const bool masked = after_step && stops_any_;
    if (!masked && items.size() == 1 && items[0].factor == FactorId::one && weight_of(items[0]) == goal)
      return true;
    for (std::size_t k = 0; k < 2 * n_; ++k) {
      Exact sum;
      for (const Item& item : items) sum += times(item.factor, section_[weight_of(item)][k]);
      if (masked && stops(k % n_) ? sum.sign() < 0 : sum < section_[goal][k]) return false;
    }
    return true;
  }

  /// An upper bound on the part's weight times the values after its action.
  Exact bound_of(const Step& part) const {
    Exact bound;
    for (std::size_t i = 0; i < n_; ++i) {
      if (reward(i, part.action).sign() != 0) bound += section_[part.weight][i] * reward(i, part.action);
    }
    const auto state_of = [&](std::size_t cut) { return section_.cuts[cut].state; };
    const auto weight_of = [&](Term term) { return section_.cuts[term.place].weight; };
    for_each_successor(part.action, section_.parts.terms_of(part), state_of,
                       [&](const Exact& p, Terms terms) {
                         require(covers(terms, weight_of, part.weight, true), "cut/cover",
                                 "the cuts at a successor do not cover the part's weight");
                         for (const Term term : terms)
                           bound += p * times(term.factor, section_.cuts[term.place].bound);
                       });
    return bound;
  }

  /// A negative bound says that costs are paid. So they must be paid now, or some of the weight on costs must
  /// leave the negative cuts of this rank and above.
  bool makes_progress(Steps parts) const {
    const Cut& cut = section_.cuts[place_];
    const auto state_of = [&](std::size_t other) { return section_.cuts[other].state; };
    const auto mass = [&](const Cut& of) -> const Exact& {
      return masses_[static_cast<std::size_t>(of.weight)];
    };
    Exact carried;
    for (const Step& part : parts) {
      for (std::size_t k = 0; k < 2 * n_; ++k) {
        if (section_[part.weight][k].sign() < 0 && reward(k % n_, part.action).sign() > 0) return true;
      }
      for_each_successor(part.action, section_.parts.terms_of(part), state_of,
                         [&](const Exact& p, Terms terms) {
                           for (const Term term : terms) {
                             const Cut& next = section_.cuts[term.place];
                             if (next.bound.sign() >= 0 || next.rank < cut.rank) continue;
                             carried += times(part.factor, p * times(term.factor, mass(next)));
                           }
                         });
    }
    return carried < mass(cut);
  }

  const Game& game_;
  const std::vector<Payoff>& payoffs_;
  std::size_t n_;
  const Section& section_;
  std::vector<Exact> probabilities_;
  std::vector<std::vector<Exact>> rewards_;
  /// For each weight, the size of its negative entries together.
  std::vector<Exact> masses_;

  /// What is being checked.
  const char* item_ = "";
  std::size_t place_ = 0;
  State state_ = game_.initial();
  bool stops_any_ = false;
};

}  // namespace

void check(const PayoffGame& game, const Section& section, Conclusion& conclusion) {
  Kernel(game, section).check_all();

  const std::size_t n = game.payoffs.size();
  for (std::size_t k = 0; k < section.promises.size(); ++k) {
    if (section.promises[k] != game.game.initial()) continue;
    Point point;
    for (const Pledge& pledge : std::span(section.pledges).subspan(k * n, n)) {
      if (pledge.value) point.push_back(pledge.value->rational());
    }
    if (point.size() == n) conclusion.points.push_back(std::move(point));
  }
  for (const Cut& cut : section.cuts) {
    if (cut.state != game.game.initial()) continue;
    Point normal;
    for (std::size_t i = 0; i < n; ++i) normal.push_back(section[cut.weight][i].rational());
    conclusion.half_spaces.push_back({std::move(normal), cut.bound.rational()});
  }
}

}  // namespace mobvi::checks
