#include "mobvi/fuzz/stall.hpp"

#include <algorithm>

#include "mobvi/reference/runs/result.hpp"
#include "mobvi/reference/sets/gap.hpp"

namespace mobvi::fuzz {
namespace {

/// How far below what a converging run would show a measurement must lie.
constexpr int safety_factor = 1000;

/// The set itself, or for a union the closed, downward-closed hull of each piece.
std::vector<Set> regular_parts(const Set& x) {
  if (x.is_regular()) return {x};
  std::vector<Set> parts;
  for (const Polyhedron& piece : x.pieces()) parts.push_back(Set::below(piece.corners()));
  return parts;
}

/// The least λ ≥ 0 for which the point lies below the regular set plus λ·1.
Rational distance(const Set& set, const Point& x) {
  const Point ones(x.size(), 1);
  Rational largest;
  for (const Facet& facet : set.facets()) {
    const Rational excess = dot(facet.normal, x) - facet.bound;
    if (excess > 0) largest = std::max<Rational>(largest, excess / dot(facet.normal, ones));
  }
  return largest;
}

/// How far the corners of `outer` lie beyond `inner`.
Rational distance(const Set& inner, const Set& outer) {
  const std::vector<Set> near_parts = regular_parts(inner);
  Rational largest;
  for (const Set& far_part : regular_parts(outer)) {
    for (const Point& x : far_part.vertices()) {
      Rational nearest = 1;
      for (const Set& part : near_parts) nearest = std::min(nearest, distance(part, x));
      largest = std::max(largest, nearest);
    }
  }
  return largest;
}

bool moved_less(const StateSets& inner, const StateSets& outer, const Rational& limit) {
  return std::ranges::equal(inner, outer,
                            [&](const Set& x, const Set& y) { return x == y || distance(x, y) < limit; });
}

/// If U lies within λ of L and in the face of the orthant that L spans, the gap is at most λ times this:
/// L holds the point with 1/Σ(1/L[eᵢ]) in every coordinate of that face.
Rational gap_per_distance(const Set& lower) {
  Rational sum;
  for (std::size_t i = 0; i < lower.dimension(); ++i) {
    const Rational extent = lower.along(unit_vector(lower.dimension(), i));
    if (extent > 0) sum += 1 / extent;
  }
  return std::max<Rational>(1, sum * lower.dimension());
}

}  // namespace

StallDetector::StallDetector(const Game& game, Rational epsilon)
    : game_(&game),
      epsilon_(std::move(epsilon)),
      window_(game.state_count() + 1),
      least_path_probability_(1) {
  for (const State s : game.states()) {
    Rational least = 1;
    for (const Action a : game.actions(s)) {
      for (const Transition t : game.transitions(a)) least = std::min(least, game.probability(t));
    }
    least_path_probability_ *= least;
  }
}

void StallDetector::observe(const Iteration& iteration) {
  if (is_closed_to(iteration.gap, epsilon_)) return;
  const Set& lower = iteration.lower[index(game_->initial())];
  const Set& upper = iteration.upper[index(game_->initial())];
  const auto stall = [&](const char* kind, const char* detail) {
    const Point witness = point_outside(upper, lower).value_or(Point(lower.dimension()));
    return ViolationError({kind, iteration.number, game_->initial(), witness, detail});
  };

  if (iteration.lower == iteration.previous_lower && iteration.upper == iteration.previous_upper) {
    throw stall("stall/fixpoint", "the witness stays between L and U, because no bound at any state moves");
  }
  if (iteration.number % window_ != 0) return;
  if (iteration.number > window_) {
    // After one window L is positive on every axis on which A is, so it spans the right face.
    const Rational apart = distance(lower, upper);
    if (safety_factor * apart * gap_per_distance(lower) < epsilon_) {
      throw stall("stall/open-gap", "the witness keeps the gap open, although L and U have all but met");
    }
    // A loop that is left with probability p closes about the share p of the distance each time round.
    const Rational limit = apart * least_path_probability_ / safety_factor;
    if (moved_less(earlier_lower_, iteration.lower, limit) &&
        moved_less(iteration.upper, earlier_upper_, limit)) {
      throw stall("stall/limit", "the witness stays between L and U, which approach different limits");
    }
  }
  earlier_lower_ = iteration.lower;
  earlier_upper_ = iteration.upper;
}

}  // namespace mobvi::fuzz
