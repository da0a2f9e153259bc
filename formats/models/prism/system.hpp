// A model's modules, renamed and compiled.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mobvi/formats/models/prism/compiler.hpp"
#include "mobvi/formats/models/prism/valuations.hpp"

namespace mobvi::formats::prism {

struct Assignment {
  Text place;
  std::uint32_t slot;
  NodeId value;
};

struct Update {
  Text place;
  NodeId probability;
  std::vector<Assignment> assignments;
};

struct Command {
  Text place;
  std::uint32_t module;
  /// Its place in System::actions.
  std::uint32_t action;
  std::optional<std::uint32_t> owner;
  NodeId guard;
  std::vector<Update> updates;
};

struct ActionLabel {
  std::string name;
  /// How many modules must synchronise on it.
  std::size_t modules = 0;
};

/// The place of the empty label.
inline constexpr std::uint32_t unlabelled = 0;

struct System {
  ModelType type = ModelType::mdp;
  std::vector<std::string> players;
  /// By slot: the globals, then each module's own.
  std::vector<Variable> variables;
  std::vector<Value> initial;
  std::vector<ActionLabel> actions;
  std::size_t module_count = 0;
  /// By action, then by module, then as written.
  std::vector<Command> commands;
};

/// The compiler must know the model's constants and formulas; this declares the variables. Throws Fault.
System compile_system(const ModelSyntax& syntax, const Declarations& declarations, Compiler& compiler);

/// The one state that satisfies init ... endinit. Throws Fault if there is none, or more than one.
std::vector<Value> only_state(const Expression& condition, const std::vector<Variable>& variables,
                              Compiler& compiler);

}  // namespace mobvi::formats::prism
