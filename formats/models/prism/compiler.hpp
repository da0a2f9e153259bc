// Resolving names: constants, formulas, variables and labels.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <unordered_map>

#include "mobvi/formats/models/prism/program.hpp"

namespace mobvi::formats::prism {

/// Each old name with the new.
using Renaming = std::unordered_map<Text, Text>;

Text renamed(Text name, const Renaming* renaming);

/// The values of --const.
using GivenConstants = std::map<std::string, std::string>;

/// Compiles each definition when it is first used, so declarations may come in any order. Whatever is
/// declared must outlive the compiler. All members throw Fault, after which the compiler can still be used.
class Compiler {
 public:
  explicit Compiler(const Limits& limits) : limits_(limits), program_(limits) {}

  /// Declares the constants and formulas, but not the labels.
  void declare(const Declarations& declarations, const GivenConstants& given);
  /// Variables get their slots in this order.
  void declare_variable(Text name, Type type);
  void declare_label(const Definition& label);
  /// Does nothing if the name is taken.
  void offer_label(std::string_view name, const StateMask& mask);

  /// Finds the mistakes in constants and formulas that nothing uses.
  void check(const Declarations& declarations);

  /// `role` names the expression in a type error, as in "a guard". An integer serves as a real, and a
  /// real as an integer wherever it is whole.
  NodeId compile(const Expression& expression, Type type, std::string_view role,
                 const Renaming* renaming = nullptr);
  /// For an expression that may not depend on the state.
  Value evaluate(const Expression& expression, Type type, std::string_view role,
                 const Renaming* renaming = nullptr);

  bool is_formula(Text name) const;
  std::uint32_t variable_slot(Text name) const;
  Program& program() { return program_; }

 private:
  enum class Kind : std::uint8_t { constant, formula, variable, label };
  struct Entry {
    Kind kind;
    Text name;
    Type type = Type::boolean;
    /// Null if `node` is all there is to it.
    const Expression* definition = nullptr;
    NodeId node{};
    /// The compiled definition under each renaming.
    std::map<const Renaming*, NodeId> compiled{};
    bool in_progress = false;
  };
  struct Frame;

  void add(const Entry& entry);
  NodeId given_value(const ConstantSyntax& constant, const std::string& text);
  Entry& find(const Term& term, const Renaming* renaming);
  NodeId translate(const Expression& expression, const Renaming* renaming);
  void step(std::vector<Frame>& frames, std::vector<NodeId>& stack);
  NodeId finish_definition(const Entry& entry, NodeId node);
  NodeId convert(NodeId node, Type type, Text place, std::string_view role);
  void require_complete(NodeId id) const;

  Limits limits_;
  Program program_;
  std::unordered_map<Text, Entry> names_;
  std::unordered_map<Text, Entry> labels_;
  std::vector<Text> missing_;
  std::uint32_t variable_count_ = 0;
};

}  // namespace mobvi::formats::prism
