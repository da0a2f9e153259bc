// The fast engine for general payoffs. It only searches: what it finds comes with a proof for the kernel.
#pragma once

#include <memory>

#include "mobvi/fast/verdict.hpp"

namespace mobvi::fast {

/// When a search has done enough.
struct Wish {
  /// If set, once their verdict is settled. Otherwise, once the gap around the frontier is below ε.
  std::optional<Thresholds> thresholds = std::nullopt;
  Rational epsilon{1, 1000};
  /// So many payoffs at the end are probabilities that must be 1, and are no part of the frontier.
  std::size_t side_conditions = 0;
  /// Whether the gap is the paper's, along rays, or else the additive one.
  bool is_radial = false;
  /// Whether the inner bound must be discounted, as that of a certificate is.
  bool is_discounted = false;
  /// Whether the proof should cover the states that the initial state's bounds do not depend on.
  bool everywhere = false;
};

enum class Progress {
  /// Another round may help.
  open,
  /// The wish is met, by the search's own estimate.
  done,
  /// The thresholds are too close to the frontier to be told from it.
  too_close,
  /// Finer rounds have stopped narrowing the gap.
  stalled
};

/// A payoff that is infinite at the initial state, as the graph shows.
struct Endless {
  std::size_t payoff;
  /// A state on a loop that pays it.
  State state;
};

class Search {
 public:
  /// At most 32 payoffs. 0 threads means one per core; no result depends on that. May throw Stopped.
  Search(const checks::PayoffGame& game, Wish wish, unsigned threads);
  ~Search();

  /// A maximized payoff that Maximizer can make infinite. No half-space bounds it, so the search cannot end.
  std::optional<Endless> endless_gain() const;
  /// A minimized payoff that is infinite if Maximizer keeps the others finite.
  std::optional<Endless> endless_cost() const;

  /// One round. If it throws Stopped, what it had found is kept.
  Progress advance();
  /// Asks for a smaller gap than the wish does, if `done` proved too hopeful.
  Progress insist();

  /// What the proof shows about the initial state, without the points and half-spaces that add nothing.
  checks::Conclusion conclusion() const;
  checks::Proof proof() const;
  /// The γ for which a discounted inner bound has L ⊆ B_γ(L).
  Rational discount() const;
  /// The gap by the search's own estimate, for a progress line.
  double rough_gap() const;

 private:
  class Rounds;
  std::unique_ptr<Rounds> rounds_;
};

}  // namespace mobvi::fast
