// The Bellman operator B (Section 2.6 of the paper).
#pragma once

#include <optional>
#include <vector>

#include "mobvi/reference/game.hpp"
#include "mobvi/reference/sets/set.hpp"

namespace mobvi {

/// A function from states to sets, such as L or U, indexed by index(s).
using StateSets = std::vector<Set>;

/// X(s, a). A discount γ multiplies the successors' sum, which gives the operator B_γ of certificates.
Set action_set(const Game& game, const StateSets& x, State s, Action a, const Rational& discount = 1);

/// B(X)(s), computed afresh.
Set bellman(const Game& game, const StateSets& x, State s, const Rational& discount = 1);

/// A function X that remembers X(s, a) and B(X)(s) for as long as the successors' sets stay the same.
/// The game must outlive it.
class Bound {
 public:
  Bound(const Game& game, StateSets sets, Rational discount = 1);

  const Game& game() const { return *game_; }
  const StateSets& sets() const { return sets_; }
  /// X(s) and X(s, a).
  const Set& operator()(State s) const { return sets_[index(s)]; }
  const Set& operator()(State s, Action a) const;

  /// X ← sets. A state whose new set equals its old one keeps the old copy.
  void assign(const StateSets& sets);

  friend StateSets bellman(const Bound& x);

 private:
  const Game* game_;
  StateSets sets_;
  Rational discount_;
  mutable std::vector<std::optional<Set>> action_sets_;
  mutable std::vector<std::optional<Set>> images_;
};

/// X(s, a) for each a in Av(s), in order.
std::vector<Set> action_sets(const Bound& x, State s);

/// B(X).
StateSets bellman(const Bound& x);

}  // namespace mobvi
