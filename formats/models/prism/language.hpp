// Models, expressions and properties in the PRISM language. All functions throw InputError or Stopped.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "mobvi/formats/models/model.hpp"
#include "mobvi/reference/runs/query.hpp"

namespace mobvi::formats::prism {

/// Parses a model and builds its reachable states. State 0 is initial, and the first two labels are "init"
/// and "deadlock".
Model read_model(const Source& source, const ReadOptions& options = {});

/// The variables of a model in another format.
struct StateVariables {
  /// Distinct identifiers.
  std::vector<std::string> names;
  std::vector<bool> is_bool;
  /// State by state.
  std::vector<std::int64_t> values;
};

/// For Model::scope, so that expressions can use the variables.
std::shared_ptr<const Scope> scope_of_variables(const StateVariables& variables);

/// The states that satisfy a Boolean expression. Quoted labels work on a model of any format.
StateMask states_satisfying(const Model& model, const Source& expression, const Limits& limits = {});

struct Property {
  /// The name that the file gives it, or empty.
  std::string name;
  /// As written, but on one line and without comments.
  std::string text;
  /// If set, why it cannot be answered, with its place; the members below are then empty.
  std::optional<std::string> refusal;
  /// The maximizing players, as Model::players has them; nothing if the property leaves that open. If it is
  /// empty, as for << >>, every state is Minimizer's.
  std::optional<std::vector<std::string>> coalition;
  std::vector<Objective> objectives;
  Query query;
  /// If not empty, a reading of the property that the user should be warned of.
  std::string note;
};

/// The constants that a properties file declares without a value, for ReadOptions::property_constants.
std::vector<std::string> open_constants(const Source& properties, const Limits& limits = {});

/// Reads one property or a whole properties file, for a model of any format. It refuses all but the paper's
/// objectives; queries::read_questions takes the others too.
std::vector<Property> read_properties(const Source& source, const Model& model,
                                      const ReadOptions& options = {});

}  // namespace mobvi::formats::prism
