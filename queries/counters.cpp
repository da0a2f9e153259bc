#include "mobvi/queries/counters.hpp"

#include <fmt/core.h>

#include <queue>

#include "mobvi/formats/text/source.hpp"
#include "mobvi/queries/predecessors.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::queries {
namespace {

/// A longer way is as good as this one, since every bound is smaller.
constexpr Count farthest = no_count - 1;

/// The least count that is above the limit if that is `strict`, and otherwise at least the limit.
Count first_count_from(const Rational& limit, bool strict, const Rational& unit) {
  const Rational units = limit / unit;
  Integer count = units.get_num() / units.get_den();
  if (strict || units.get_den() != 1) ++count;
  if (count >= farthest) {
    throw formats::InputError(fmt::format("the bound {} is too large to be counted in steps of {}",
                                          to_string(limit), to_string(unit)));
  }
  return count.get_si();
}

}  // namespace

Counter::Counter(const checks::ActionRewards& rewards) : rewards_(&rewards) {
  Integer numerator = 0;
  Integer denominator = 1;
  for (const Rational& reward : rewards.table) {
    numerator = gcd(numerator, reward.get_num());
    denominator = lcm(denominator, reward.get_den());
  }
  unit_ = numerator == 0 ? Rational(1) : Rational(numerator) / denominator;
  for (const Rational& reward : rewards.table) {
    const Rational units = reward / unit_;
    steps_.push_back(units < farthest ? units.get_num().get_si() : farthest);
  }
}

CountRange Counter::watch(const Bound& bound) {
  CountRange range;
  if (bound.lower) range.least = first_count_from(bound.lower->value, bound.lower->strict, unit_);
  if (bound.upper) range.most = first_count_from(bound.upper->value, !bound.upper->strict, unit_) - 1;
  top_ = std::max({top_, range.least, bound.upper ? range.most + 1 : 0});
  return range;
}

std::vector<Count> Counter::distances(const Game& game, const StateMask& allowed,
                                      const StateMask& goal) const {
  const Predecessors predecessors(
      game, [&](State s, Action /*a*/) { return allowed[index(s)] && !goal[index(s)]; });
  std::vector<Count> distance(game.state_count(), no_count);
  using Entry = std::pair<Count, State>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  for (const State s : game.states()) {
    if (!goal[index(s)]) continue;
    distance[index(s)] = 0;
    open.emplace(0, s);
  }
  while (!open.empty()) {
    throw_if_stopped();
    const auto [far, target] = open.top();
    open.pop();
    if (far > distance[index(target)]) continue;
    for (const auto& [s, a] : predecessors(target)) {
      const Count further = std::min(farthest, far + step(a));
      if (further >= distance[index(s)]) continue;
      distance[index(s)] = further;
      open.emplace(further, s);
    }
  }
  return distance;
}

}  // namespace mobvi::queries
