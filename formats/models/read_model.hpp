// From a file in any format to a model, and from a model to a game.
#pragma once

#include "mobvi/formats/models/model.hpp"

namespace mobvi::formats {

/// Reads a model in any format; "-" is standard input. Throws InputError, or Stopped.
Model read_model(const std::string& path, const ReadOptions& options = {});

/// The file of the model at `path`, and for explicit files every other that is read with it if it exists.
std::vector<std::string> model_files(const std::string& path);

/// The game with these players (names or indices) as Maximizer and these objectives. No maximizers means the
/// file's own choice. Throws InputError.
Game make_game(const Model& model, const std::vector<std::string>& maximizers,
               std::vector<Objective> objectives, const Limits& limits = {});

/// One objective per --target: a label's name or an expression. No targets means the file's own objectives.
/// Throws InputError.
std::vector<Objective> find_objectives(const Model& model, const std::vector<std::string>& targets,
                                       const Limits& limits = {});

}  // namespace mobvi::formats
