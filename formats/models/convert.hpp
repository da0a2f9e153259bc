// Writing a model in another format; docs/models.md describes each.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "mobvi/formats/models/model.hpp"
#include "mobvi/formats/text/output_file.hpp"

namespace mobvi::formats {

enum class ModelFormat { json, explicit_files, prism, prism_games_rewards };

/// "json", "explicit", "prism" and "prism-games-rewards".
std::vector<std::string> model_format_names();
/// Throws InputError for any other name.
ModelFormat model_format(std::string_view name);
/// Of the main file: ".json", ".tra" or ".prism".
std::string extension(ModelFormat format);

struct Conversion {
  /// For write_files. The first is the one to give to a reader.
  std::vector<FileText> files;
  std::vector<std::string> warnings;
};

/// The game as a model in which player 0 maximizes and player 1 minimizes, with its objectives as labels.
Model model_of(const Game& game);
/// The same for a game. An MDP or chain has one player, whatever the game says of the sides. Throws
/// std::invalid_argument if a state of a chain has several actions.
Model model_of(const Game& game, ModelType type);

/// `path` names the main file; a format with several files adds their extensions to it, less any ".tra".
/// JSON and the reward encoding take the sides from `model.game`, and the others keep the model's players.
/// Every format keeps the rewards, but for a structure with a fault. Throws InputError, or Stopped.
Conversion convert(const Model& model, ModelFormat format, const std::string& path,
                   const Limits& limits = {});

/// write_files, and for explicit files it then deletes the reward files of an earlier conversion that the new
/// ones do not replace. Returns a warning for each other file that would be read as their rewards.
std::vector<std::string> write_conversion(const Conversion& conversion);

}  // namespace mobvi::formats
