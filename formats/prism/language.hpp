// Models, expressions and properties in the PRISM language. All functions throw InputError or Stopped.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mobvi/formats/model.hpp"
#include "mobvi/reference/query.hpp"

namespace mobvi::formats::prism {

/// Parses a model and builds its reachable states.
Model read_model(const Source& source, const ReadOptions& options = {});

/// The states that satisfy a Boolean expression. Quoted labels work on a model of any format.
StateMask states_satisfying(const Model& model, const Source& expression, const Limits& limits = {});

struct Property {
  /// The name that the file gives it, or empty.
  std::string name;
  /// As written.
  std::string text;
  /// If set, why it cannot be answered, with its place; the members below are then empty.
  std::optional<std::string> refusal;
  /// The players between << and >>; nothing if there are no such brackets.
  std::optional<std::vector<std::string>> coalition;
  std::vector<Objective> objectives;
  Query query;
};

/// Reads one property or a whole properties file, for a model of any format.
std::vector<Property> read_properties(const Source& source, const Model& model,
                                      const ReadOptions& options = {});

}  // namespace mobvi::formats::prism
