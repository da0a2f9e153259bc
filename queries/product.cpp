#include "mobvi/queries/product.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "mobvi/formats/models/prism/valuations.hpp"
#include "mobvi/queries/counters.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::queries {
namespace {

namespace prism = formats::prism;

/// A game numbers its states and transitions in 32 bits.
constexpr std::size_t most_of_anything = 4'000'000'000;

struct Watch {
  std::size_t counter;
  CountRange range;
  /// For a probability: how much the counter must still grow before the goal.
  std::vector<Count> distances;
};

/// A state of the product is a valuation: each counter's count, and last the state of the game.
class ProductBuilder {
 public:
  ProductBuilder(const Game& game, const std::vector<checks::ActionRewards>& counters,
                 const std::vector<BoundedPayoff>& payoffs, const formats::Limits& limits)
      : game_(game),
        payoffs_(payoffs),
        limits_(limits),
        counters_(counters.begin(), counters.end()),
        numbering_(valuations_) {
    for (const BoundedPayoff& bounded : payoffs) {
      std::vector<Watch>& watches = watches_.emplace_back();
      for (const Bound& bound : bounded.bounds) {
        Counter& counter = counters_[bound.counter];
        watches.push_back({bound.counter, counter.watch(bound), {}});
        if (bounded.goal) watches.back().distances = counter.distances(game, bounded.allowed, *bounded.goal);
      }
      checks::Payoff& lifted =
          lifted_.emplace_back(checks::Payoff{bounded.payoff.sense, {bounded.payoff.rewards.table, {}}, {}});
      std::vector<Rational>& table = lifted.rewards.table;
      zeros_.push_back(static_cast<std::uint32_t>(std::ranges::find(table, 0) - table.begin()));
      if (zeros_.back() == table.size()) table.emplace_back(0);
    }
    std::vector<prism::Variable> variables;
    variables.reserve(counters_.size() + 1);
    for (const Counter& counter : counters_)
      variables.push_back({"", prism::Type::integer, {0, counter.top()}});
    variables.push_back({"", prism::Type::integer, {0, static_cast<Count>(game.state_count())}});
    valuations_ = prism::Valuations(std::move(variables));
    for (const Rational& probability : game.probabilities())
      probabilities_.push_back(builder_.intern(probability));
  }

  Product run() && {
    const auto origins = std::make_shared<std::vector<State>>();
    builder_.name_states_by([origins, game = game_](State s) { return game.name((*origins)[index(s)]); });
    packed_.resize(valuations_.width());
    number(game_.initial());
    for (std::size_t i = 0; i < valuations_.size(); ++i) {
      throw_if_stopped();
      valuations_.unpack(static_cast<State>(i), counts_);
      origins->push_back(static_cast<State>(counts_.back()));
      add_state(origins->back());
    }
    return {{std::move(builder_).build(State{0}), std::move(lifted_)}, *origins};
  }

 private:
  void add_state(State s) {
    builder_.add_state({}, game_.player(s));
    matters_.assign(counters_.size(), false);
    for (std::size_t i = 0; i < payoffs_.size(); ++i) {
      const bool stops = payoffs_[i].goal ? pay_probability(i, s) : pay_reward(i, s);
      lifted_[i].stops.push_back(stops);
      if (stops) continue;
      for (const Watch& watch : watches_[i]) matters_[watch.counter] = true;
    }
    for (const Action a : game_.actions(s)) {
      builder_.add_action(game_.name(a));
      std::ranges::fill(packed_, 0);
      for (std::size_t c = 0; c < counters_.size(); ++c) {
        // Once all payoffs that watch a counter have stopped, any count will do, and the top one stays.
        const prism::Variable& variable = valuations_.variables()[c];
        packed_[variable.word] |=
            variable.pack(matters_[c] ? counters_[c].after(counts_[c], a) : counters_[c].top());
      }
      transitions_ += game_.transitions(a).size();
      refuse_beyond(transitions_, limits_.max_transitions, "transitions");
      for (const Transition t : game_.transitions(a)) {
        builder_.add_transition(number(t.target), probabilities_[index(t.probability)]);
      }
    }
  }

  /// These two append the payoff's rewards at the current state, and say whether it stops there.
  bool pay_probability(std::size_t i, State s) {
    const BoundedPayoff& bounded = payoffs_[i];
    bool is_won = bounded.goal && (*bounded.goal)[index(s)];
    bool is_lost = !bounded.allowed[index(s)];
    for (const Watch& watch : watches_[i]) {
      const Count count = counts_[watch.counter];
      const Count distance = watch.distances[index(s)];
      is_won = is_won && watch.range.contains(count);
      is_lost = is_lost || distance == no_count ||
                (watch.range.most != no_count && count + distance > watch.range.most);
    }
    for (const Action a : game_.actions(s)) pay(i, a, is_won);
    return is_won || is_lost;
  }

  bool pay_reward(std::size_t i, State s) {
    bool goes_on = false;
    for (const Action a : game_.actions(s)) {
      const bool fits = std::ranges::all_of(watches_[i], [&](const Watch& watch) {
        return watch.range.contains(counters_[watch.counter].after(counts_[watch.counter], a));
      });
      pay(i, a, fits);
      goes_on = goes_on || fits;
    }
    return !goes_on || payoffs_[i].payoff.stops[index(s)];
  }

  void pay(std::size_t i, Action a, bool is_due) {
    lifted_[i].rewards.places.push_back(is_due ? payoffs_[i].payoff.rewards.places[index(a)] : zeros_[i]);
  }

  /// The state of the product with this origin and the counts in `packed_`.
  State number(State origin) {
    const prism::Variable& variable = valuations_.variables().back();
    prism::Word& word = packed_[variable.word];
    word = (word & ~variable.mask) | variable.pack(static_cast<Count>(index(origin)));
    const State s = numbering_.number(packed_);
    refuse_beyond(valuations_.size(), limits_.max_states, "states");
    return s;
  }

  static void refuse_beyond(std::size_t count, std::size_t limit, std::string_view what) {
    if (count <= std::min(limit, most_of_anything)) return;
    throw formats::InputError(fmt::format(
        "with counters for the property's bounds, the model has more than {0} {1}; --max-{1} sets this limit",
        std::min(limit, most_of_anything), what));
  }

  const Game& game_;
  const std::vector<BoundedPayoff>& payoffs_;
  const formats::Limits& limits_;
  std::vector<Counter> counters_;
  /// For each payoff: its bounds, its form on the product, and the place of 0 in its table.
  std::vector<std::vector<Watch>> watches_;
  std::vector<checks::Payoff> lifted_;
  std::vector<std::uint32_t> zeros_;

  prism::Valuations valuations_;
  prism::StateNumbering numbering_;
  GameBuilder builder_;
  /// The product's own number for each of the game's probabilities.
  std::vector<ProbabilityId> probabilities_;
  std::size_t transitions_ = 0;

  std::vector<Count> counts_;
  std::vector<bool> matters_;
  std::vector<prism::Word> packed_;
};

}  // namespace

Product product(const Game& game, const std::vector<checks::ActionRewards>& counters,
                const std::vector<BoundedPayoff>& payoffs, const formats::Limits& limits) {
  return ProductBuilder(game, counters, payoffs, limits).run();
}

}  // namespace mobvi::queries
