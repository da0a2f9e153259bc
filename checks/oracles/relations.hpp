// Changes to a game whose effect on its bounds is known without solving it. docs/testing.md lists them.
#pragma once

#include <functional>
#include <optional>

#include "mobvi/reference/runs/result.hpp"

namespace mobvi::checks {

/// How closely two runs of a solver must agree.
enum class Agreement {
  /// Neither run's lower bound may leave the other's upper bound. Any sound solver passes.
  enclosures,
  /// Also, runs of the same length must have matching bounds, as exact iteration does.
  iterates
};

/// Solves the game and five variants: objectives permuted, one dropped, states renamed and reordered, an
/// action duplicated, and a state handed to Maximizer. Returns the first broken relation. May throw Stopped.
std::optional<Violation> check_relations(const Game& game, const std::function<Result(const Game&)>& solve,
                                         Agreement agreement);

}  // namespace mobvi::checks
