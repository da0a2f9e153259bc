// Random games that aim at what is hard. docs/fuzzing.md describes the families.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "mobvi/reference/game.hpp"

namespace mobvi::fuzz {

constexpr std::size_t most_objectives = 4;

/// The name of the family that the seed belongs to.
std::string family_of(std::uint64_t seed);

/// The same game on every machine. Unless `objectives` is given, the seed chooses from 1 to most_objectives.
/// Throws std::invalid_argument for a number outside that range.
Game generate(std::uint64_t seed, std::optional<std::size_t> objectives = std::nullopt);

}  // namespace mobvi::fuzz
