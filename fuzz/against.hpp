// The case that tests someone else's solver on one game; docs/test-your-solver.md describes it.
#pragma once

#include <filesystem>

#include "mobvi/formats/claims/claim.hpp"
#include "mobvi/formats/models/convert.hpp"
#include "mobvi/fuzz/dialect.hpp"
#include "mobvi/fuzz/process_pool.hpp"

namespace mobvi::fuzz {

struct ProgramTest {
  /// Within a word, {game} stands for the game's path, {stem} for that path without its extension, {props}
  /// for the file with its property, and {claim} for a file to write the answer to. Without {claim} the
  /// answer is the standard output.
  std::vector<std::string> command;
  formats::ModelFormat format = formats::ModelFormat::json;
  formats::ClaimOptions claim;
  Rational tolerance{1, 1000};
  /// By the clock, because a program may hang without using the processor.
  Seconds patience{10};
  formats::ModelType type = formats::ModelType::game;
  Dialect dialect = Dialect::mobvi;
};

/// The words of --against. Throws formats::InputError unless they name a program and the game.
std::vector<std::string> parse_command(std::string_view text);

/// Writes the case into a new folder under `scratch`, runs the program and judges its answer as cross-check
/// does. The case is refused if mobvi or the dialect cannot take it. Throws formats::InputError if the
/// program cannot be started.
Outcome test_program(const Case& c, const ProgramTest& test, const std::filesystem::path& scratch,
                     const Checkpoint& checkpoint);

}  // namespace mobvi::fuzz
