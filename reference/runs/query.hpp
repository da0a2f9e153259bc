// Questions about the frontier, and what a pair of bounds proves about them.
#pragma once

#include <optional>
#include <vector>

#include "mobvi/reference/runs/result.hpp"

namespace mobvi {

/// P ≥ value, or P > value.
struct Threshold {
  Rational value;
  bool strict = false;
};

/// One entry per objective: a threshold, or nothing for an objective to maximize. With no thresholds and
/// several objectives, it asks for the frontier.
struct Query {
  std::vector<std::optional<Threshold>> thresholds;
};

enum class QueryKind {
  /// Several objectives to maximize.
  frontier,
  /// Thresholds only.
  achievability,
  /// One objective to maximize, under thresholds on the others.
  numerical
};

/// Throws std::invalid_argument for a query that is empty or has thresholds beside several maxima.
QueryKind kind(const Query& query);

struct Interval {
  Rational lower;
  Rational upper;
};

struct Answer {
  /// Whether all thresholds can be met at once; nothing if the bounds do not decide it.
  std::optional<bool> achievable;
  /// For a numerical query whose thresholds can be met: an enclosure of the supremum.
  std::optional<Interval> value;
};

/// What the bounds prove. The upper bound may be irregular.
Answer answer(const Query& query, const Bounds& bounds);

/// Whether the answer is decided and its interval, if any, is narrower than ε.
bool is_settled(const Answer& answer, const Rational& epsilon);

/// Decides a single P ≥ 1 or P > 0 on the graph; nothing for any other query.
std::optional<bool> decide_on_graph(const Game& game, const Query& query);

}  // namespace mobvi
