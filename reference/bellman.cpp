#include "mobvi/reference/bellman.hpp"

#include <algorithm>
#include <stdexcept>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi {
namespace {

/// B(X)(s) from the sets X(s, a).
Set choose(Player player, const std::vector<Set>& action_sets) {
  if (player == Player::maximizer) return convex_hull(action_sets);
  Set common = action_sets.front();
  for (const Set& set : action_sets) common = intersection(common, set);
  return common;
}

}  // namespace

Set action_set(const Game& game, const StateSets& x, State s, Action a, const Rational& discount) {
  Set sum = Set::box(game.indicator(s));
  for (const Transition t : game.transitions(a)) {
    throw_if_stopped();
    sum = sum + Rational(discount * game.probability(t)) * x[index(t.target)];
  }
  return intersection(sum, Set::unit_box(game.dimension()));
}

Set bellman(const Game& game, const StateSets& x, State s, const Rational& discount) {
  std::vector<Set> action_sets;
  for (const Action a : game.actions(s)) action_sets.push_back(action_set(game, x, s, a, discount));
  return choose(game.player(s), action_sets);
}

Bound::Bound(const Game& game, StateSets sets, Rational discount)
    : game_(&game),
      sets_(std::move(sets)),
      discount_(std::move(discount)),
      action_sets_(game.action_count()),
      images_(game.state_count()) {
  if (sets_.size() != game.state_count()) throw std::invalid_argument("a bound needs one set per state");
}

const Set& Bound::operator()(State s, Action a) const {
  std::optional<Set>& known = action_sets_[index(a)];
  if (!known) known = action_set(*game_, sets_, s, a, discount_);
  return *known;
}

void Bound::assign(const StateSets& sets) {
  StateMask moved(sets_.size());
  for (std::size_t s = 0; s < sets_.size(); ++s) moved[s] = sets.at(s) != sets_[s];
  for (const State s : game_->states()) {
    if (moved[index(s)]) sets_[index(s)] = sets[index(s)];
    for (const Action a : game_->actions(s)) {
      if (std::ranges::any_of(game_->transitions(a), [&](Transition t) { return moved[index(t.target)]; })) {
        action_sets_[index(a)].reset();
        images_[index(s)].reset();
      }
    }
  }
}

StateSets bellman(const Bound& x) {
  const Game& game = x.game();
  StateSets image;
  image.reserve(game.state_count());
  for (const State s : game.states()) {
    std::optional<Set>& known = x.images_[index(s)];
    if (!known) {
      known = choose(game.player(s), action_sets(x, s));
      if (*known == x(s)) known = x(s);
    }
    image.push_back(*known);
  }
  return image;
}

std::vector<Set> action_sets(const Bound& x, State s) {
  std::vector<Set> sets;
  for (const Action a : x.game().actions(s)) sets.push_back(x(s, a));
  return sets;
}

}  // namespace mobvi
