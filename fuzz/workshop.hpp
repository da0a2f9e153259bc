// What the generators build games with.
//
// The standard fixes the output of std::mt19937_64, but neither its distributions nor the order in which
// arguments are evaluated. So numbers come from pick() alone, and no expression draws twice.
#pragma once

#include <array>
#include <optional>
#include <random>
#include <span>

#include "mobvi/fuzz/draft.hpp"

namespace mobvi::fuzz {

/// A game under construction: absorbing outcomes first, then the inner states, where the players choose.
class Workshop {
 public:
  Workshop(std::uint64_t seed, std::optional<std::size_t> objectives) : random_(seed) {
    constexpr std::array<std::size_t, 10> shares{1, 1, 2, 2, 2, 2, 2, 3, 3, 4};
    dimension_ = objectives.value_or(shares[pick(shares.size())]);
    // Outcome i is a target of objective i alone; then come a sink and an outcome of any objectives.
    for (std::size_t i = 0; i < dimension_ + 2; ++i) {
      draft_.states.push_back({Player::maximizer, std::vector<bool>(dimension_), {to(i)}});
      for (std::size_t j = 0; j < dimension_; ++j)
        state(i).target_of[j] = i > dimension_ ? chance(70) : i == j;
    }
    outcomes_ = draft_.initial = draft_.states.size();
  }

  std::size_t pick(std::size_t count) { return random_() % count; }
  bool chance(std::size_t percent) { return pick(100) < percent; }

  std::size_t dimension() const { return dimension_; }
  DraftState& state(std::size_t place) { return draft_.states[place]; }
  std::size_t first_inner() const { return outcomes_; }
  std::size_t end() const { return draft_.states.size(); }
  std::size_t any_inner() { return outcomes_ + pick(end() - outcomes_); }
  std::size_t any_outcome() { return pick(outcomes_); }
  bool is_outcome(std::size_t place) const { return place < outcomes_; }

  std::size_t add_state(Player player) {
    draft_.states.push_back({player, std::vector<bool>(dimension_), {}});
    return end() - 1;
  }
  std::size_t add_any_state() { return add_state(chance(40) ? Player::minimizer : Player::maximizer); }
  void add_action(std::size_t place, Weights weights) { state(place).actions.push_back(std::move(weights)); }
  void start_at(std::size_t place) { draft_.initial = place; }

  static Weights to(std::size_t place) { return {{place, 1}}; }

  /// Adds a small weight to one successor. Small weights make exact ties likely.
  void weigh(Weights& weights, std::size_t place) { weights[place] += 1 + pick(3); }

  /// A distribution over outcomes that gives something to one objective.
  Weights lottery(std::size_t favoured) {
    Weights weights;
    weigh(weights, favoured % dimension_);
    for (std::size_t more = pick(3); more > 0; --more) weigh(weights, any_outcome());
    return weights;
  }
  Weights lottery() { return lottery(pick(dimension_)); }

  /// The same distribution, except that the odds are `odds` to 1 to move to `place` instead.
  static Weights or_else(Weights weights, std::size_t place, const Rational& odds) {
    Rational total;
    for (const auto& [successor, weight] : weights) total += weight;
    weights[place] += total * odds;
    return weights;
  }

  /// A lottery that instead moves to `place` with a probability of at most 1/2.
  Weights retry(std::size_t place) {
    const Rational odds = ratio(1, 1 + pick(4));
    return or_else(lottery(), place, odds);
  }

  /// A way out of an end component. Exact iterates grow fast on random cycles, the more so with many
  /// objectives, so those get fewer exits that may return.
  Weights exit() { return chance(dimension_ <= 2 ? 35 : 15) ? retry(any_inner()) : lottery(); }

  /// A move to an inner state, or now and then to one of two at random.
  Weights step(std::size_t place) {
    Weights weights = to(place);
    if (chance(dimension_ <= 2 ? 20 : 8)) weights[any_inner()] += 1;
    return weights;
  }

  Draft& draft() { return draft_; }
  Game finish() const { return build(draft_); }

 private:
  std::mt19937_64 random_;
  std::size_t dimension_;
  std::size_t outcomes_;
  Draft draft_;
};

struct Family {
  const char* name;
  void (*make)(Workshop&);
};

/// Those of generate(), and those that the other suites add.
std::span<const Family> classic_families();
std::span<const Family> further_families();

}  // namespace mobvi::fuzz
