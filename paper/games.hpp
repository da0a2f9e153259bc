// The games of examples/, and what several figures ask about them.
#pragma once

#include <map>
#include <string>

#include "mobvi/reference/bellman.hpp"
#include "mobvi/reference/graphs/end_components.hpp"
#include "mobvi/reference/repairs.hpp"
#include "mobvi/reference/runs/result.hpp"
#include "mobvi/reference/sets/region.hpp"

namespace mobvi::paper {

/// examples/running.json or a file of examples/paper/, by its name without the extension.
Game example(const std::string& name);

State state(const Game& game, const std::string& name);

/// The same game, but each named state, which tosses a coin, reaches its first successor with this chance.
Game with_chances(const Game& game, const std::map<std::string, Rational>& chances);

/// Where B leads from `sets`. On the paper's games it gets there after a few steps.
StateSets fixpoint(const Game& game, StateSets sets);

/// A, the least fixpoint of B.
StateSets achievable(const Game& game);

/// Algorithm 1 from s with ε = 0, cut short long after every example that closes has closed.
Bounds solve(const Game& game, State s, const Repairs& repairs);

/// Algorithm 2, once.
StateSets deflated(const Game& game, const StateSets& lower, const StateSets& upper, const Repairs& repairs);

/// The regions that Algorithm 3 finds in `states`, each under the names of the best actions at s, as "a,c".
std::map<std::string, Region> named_regions(const Component& states, State s, const Bound& lower);

/// The name of the region that has this direction.
std::string region_of(const std::map<std::string, Region>& regions, const Point& direction);

}  // namespace mobvi::paper
