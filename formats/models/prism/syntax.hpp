// Models and properties as written, with no name resolved. The parsers throw Fault.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "mobvi/checks/proofs/payoffs.hpp"
#include "mobvi/formats/models/model.hpp"
#include "mobvi/formats/models/prism/fault.hpp"

namespace mobvi::formats::prism {

/// PRISM's `double` is `real` here, since it is not rounded.
enum class Type : std::uint8_t { boolean, integer, real };

enum class Symbol : std::uint8_t {
  number,
  truth,
  name,
  label,
  call,
  conditional,
  implies,
  iff,
  disjunction,
  conjunction,
  negation,
  equal,
  unequal,
  less,
  less_equal,
  greater,
  greater_equal,
  sum,
  product,
  quotient,
  power,
  modulo,
  minus
};

struct Term {
  Symbol symbol;
  std::uint32_t arity;
  Text text;
};

/// Postfix order needs no recursion to build, walk or destroy. A chain of |, &, + or * is one term, and
/// a - b is a + (-b).
struct Expression {
  std::vector<Term> terms;
  Text text;
};

struct ConstantSyntax {
  Text name;
  Type type = Type::integer;
  std::optional<Expression> value;
};

/// A formula or a label.
struct Definition {
  Text name;
  Expression value;
};

struct Declarations {
  std::vector<ConstantSyntax> constants;
  std::vector<Definition> formulas;
  std::vector<Definition> labels;
};

struct VariableSyntax {
  Text name;
  Type type = Type::integer;
  std::optional<Expression> low;
  std::optional<Expression> high;
  std::optional<Expression> initial;
};

struct UpdateSyntax {
  std::optional<Expression> probability;
  std::vector<Definition> assignments;
};

struct CommandSyntax {
  /// The opening bracket.
  Text place;
  Text action;
  Expression guard;
  std::vector<UpdateSyntax> updates;
};

struct ModuleSyntax {
  Text name;
  std::vector<VariableSyntax> variables;
  std::vector<CommandSyntax> commands;
  /// For a renamed module: the one that it copies, and each old name with the new.
  Text base;
  std::vector<std::pair<Text, Text>> renames;
};

struct PlayerSyntax {
  Text name;
  std::vector<Text> modules;
  std::vector<Text> actions;
};

struct RewardItemSyntax {
  /// Nothing for the reward of a state, and empty for that of unlabelled choices.
  std::optional<Text> action;
  Expression guard;
  Expression value;
};

struct RewardsSyntax {
  Text place;
  Text name;
  std::vector<RewardItemSyntax> items;
  /// A mistake that matters only to a query that uses the structure.
  std::optional<Fault> fault;
};

struct ModelSyntax {
  std::optional<ModelType> type;
  Declarations declarations;
  std::vector<VariableSyntax> globals;
  std::vector<ModuleSyntax> modules;
  std::vector<PlayerSyntax> players;
  std::optional<Expression> initial;
  std::vector<RewardsSyntax> rewards;
};

/// A reward structure: by its name, by its number from 1, or else the first.
struct RewardsReference {
  Text place;
  std::optional<Text> name = std::nullopt;
  std::optional<Expression> number = std::nullopt;
};

/// A relation and the number on its right.
struct Comparison {
  Expression value;
  bool is_upper = false;
  bool strict = false;
};

/// Limits on the steps taken, or on the reward gathered.
struct WindowSyntax {
  Text place;
  std::optional<RewardsReference> rewards;
  std::vector<Comparison> limits;
};

enum class Path : std::uint8_t { eventually, globally, until, weak_until, cumulative, eventually_so_far };

/// One P, R or T operator.
struct ObjectiveSyntax {
  Text place;
  bool is_probability = true;
  /// For R only.
  std::optional<RewardsReference> rewards;
  std::optional<checks::Sense> extremum;
  /// Nothing for =?.
  std::optional<Comparison> threshold;

  Path path = Path::eventually;
  Text path_text;
  std::vector<WindowSyntax> windows;
  /// The operands before and after the path's operator, if it has them.
  Expression left;
  Expression right;
};

struct PropertySyntax {
  Text name;
  Text text;
  /// Why it did not parse; the members below are then meaningless.
  std::optional<Fault> fault;
  std::optional<std::vector<Text>> coalition;
  bool multi = false;
  std::vector<ObjectiveSyntax> objectives;
};

struct PropertiesSyntax {
  Declarations declarations;
  std::vector<PropertySyntax> properties;
};

ModelSyntax parse_model(Text text, const Limits& limits);
Expression parse_expression(Text text, const Limits& limits);
/// As much of the text as makes an expression. In a `bound`, as in F<=k (x=1), only functions take arguments.
Expression parse_leading_expression(Text text, bool bound, const Limits& limits);
/// Throws for a broken constant or label, but not for a broken property.
PropertiesSyntax parse_properties(Text text, const Limits& limits);

}  // namespace mobvi::formats::prism
