// The format mobvi-game/1; docs/models.md describes it.
#pragma once

#include <string>

#include "mobvi/formats/models/model.hpp"

namespace mobvi::formats {

/// The model's game has the file's players and objectives. Throws InputError, or Stopped.
Model read_json_game(const Source& source, const ReadOptions& options = {});

/// One state a line. A name that repeats where the format forbids it gets a suffix such as "_2".
std::string write_json_game(const Game& game);
/// The model's game with its rewards, none of which may have a fault.
std::string write_json_game(const Model& model);

}  // namespace mobvi::formats
