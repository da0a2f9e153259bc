// Reading another tool's answers to queries of any kind, and which questions they answer.
#pragma once

#include <map>
#include <string_view>

#include "mobvi/checks/claims/statement.hpp"
#include "mobvi/formats/claims/claim.hpp"

namespace mobvi::formats {

/// What a file says of the question that one of its results answers. Whatever it leaves out is empty.
struct Heading {
  enum class Tool { other, prism, storm };

  /// Of the result in the source.
  std::size_t offset = 0;
  Tool tool = Tool::other;
  /// As the tool printed it, without its name.
  std::string property = {};
  std::map<std::string, std::string> model_constants = {};
  std::map<std::string, std::string> property_constants = {};
  /// In capitals, such as "MDP".
  std::string model_type = {};
  std::optional<std::uint64_t> states = std::nullopt;
  /// PRISM-games used its engine for several objectives.
  bool by_game_engine = false;
  /// It printed a Pareto set, for which it ignores the property's thresholds.
  bool ignores_thresholds = false;
  /// Why the result is not the property's value at the initial state.
  std::string caveat = {};
};

struct Headings {
  /// At least one, in the order that ClaimOptions::result counts.
  std::vector<Heading> results;
  /// The properties that a log names but has no result for.
  std::vector<std::string> unanswered = {};
};

/// Throws InputError for a log with no result.
Headings read_headings(const Source& source, const Limits& limits = {});

/// The objectives that a result is about.
struct Axes {
  std::vector<std::string> names;
  std::vector<checks::Sense> senses;
  /// Only if the objectives are this game's own. A result may then give bounds at any state.
  const Game* game = nullptr;
  /// For each objective, its coordinate in the file. If this is empty, the file's names or order decide.
  std::vector<std::size_t> places = {};
};

Axes axes_of(const Game& game);

struct Reading {
  /// As in ClaimFile.
  std::string format;
  checks::Statement statement = {};
  /// The bounds of a JSON file, if the axes have a game. The statement then has none.
  checks::Claim bounds = {};
  /// The file's names for our objectives, if they were matched by position.
  std::vector<std::string> other_names = {};
  std::vector<std::string> notes = {};
};

/// The result that the options choose, whichever question it answers. Throws InputError, or Stopped.
Reading read_result(const Source& source, const Axes& axes, const ClaimOptions& options = {});

}  // namespace mobvi::formats
