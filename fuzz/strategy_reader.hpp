// A second reader of mobvi-strategy/1, which shares no code with the one that `mobvi verify` uses.
#pragma once

#include <string>

#include "mobvi/checks/oracles/arena.hpp"

namespace mobvi::fuzz {

struct WrittenStrategy {
  /// It leaves Maximizer no choice, and shows Minimizer the memory.
  checks::oracle::Controller controller;
  Point ensures;
};

/// The states of the game must have distinct names. Throws formats::InputError unless the text is a strategy
/// for this game and this many objectives.
WrittenStrategy read_written_strategy(const std::string& text, const Game& game, std::size_t objectives);

}  // namespace mobvi::fuzz
