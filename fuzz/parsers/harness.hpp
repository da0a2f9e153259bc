// What the parser targets share. A reader may refuse its input with an InputError; anything else is a
// finding.
#pragma once

#include <cstdint>
#include <functional>

#include "mobvi/formats/models/model.hpp"

namespace mobvi::fuzz {

/// Limits so low that no input takes long.
formats::ReadOptions small_limits();

/// Decodes the bytes and hands them to `read`. Returns what libFuzzer expects.
int feed(const std::uint8_t* data, std::size_t size, const std::function<void(const formats::Source&)>& read);

/// A small game in the PRISM language, with players p1 and p2 and labels "a" and "b".
const formats::Model& sample_model();
/// The same with p1 as Maximizer and both labels as objectives.
const Game& sample_game();

/// Aborts unless the model's game and rewards come back the same through JSON and through explicit files.
void require_round_trips(const formats::Model& model);

}  // namespace mobvi::fuzz
