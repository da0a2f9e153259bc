// Short ways to write points, sets and games in tests.
#pragma once

#include <cstdint>
#include <ostream>
#include <string>

#include "mobvi/reference/game.hpp"
#include "mobvi/reference/sets/set.hpp"

namespace mobvi {
/// How GoogleTest shows a set.
std::ostream& operator<<(std::ostream& out, const Set& set);
}  // namespace mobvi

namespace mobvi::test {

/// "1/2 1".
Point point(const std::string& text);

/// dwc(conv(·)) of "1 0, 0 1/2".
Set below(const std::string& text);

/// States are separated by ";", and the first is initial. A state is its name, "max" or "min", a word of
/// zeros and ones that says which objectives it is a target of, and then its actions, each after a "|":
///   "s max 00 | s:1/2 goal:1/2 | goal;  goal max 10 | goal"
Game game(const std::string& text);

State state(const Game& game, const std::string& name);

/// Figures 2 and 3 of the paper, as in examples/running.json.
Game running_example();

/// A small game rich in end components, the same for a seed on every machine.
Game random_game(std::uint64_t seed, std::size_t objectives, std::size_t inner_states = 4);

}  // namespace mobvi::test
