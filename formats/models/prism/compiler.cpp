#include "mobvi/formats/models/prism/compiler.hpp"

#include <fmt/core.h>

#include "mobvi/formats/models/prism/operators.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats::prism {
namespace {

template <typename Table>
std::vector<std::string> sorted_keys(const Table& table) {
  std::vector<std::string> keys;
  keys.reserve(table.size());
  for (const auto& entry : table) keys.emplace_back(entry.first);
  std::ranges::sort(keys);
  return keys;
}

}  // namespace

Text renamed(Text name, const Renaming* renaming) {
  if (renaming == nullptr) return name;
  const auto found = renaming->find(name);
  return found == renaming->end() ? name : found->second;
}

/// An expression that is being translated. A stack of these stands in for recursion, since definitions may
/// refer to each other in chains of any length.
struct Compiler::Frame {
  std::span<const Term> rest;
  const Renaming* renaming;
  /// What it defines, if anything.
  Entry* entry;
};

void Compiler::add(const Entry& entry) {
  const Text name = entry.name;
  const bool is_label = entry.kind == Kind::label;
  if (!(is_label ? labels_ : names_).try_emplace(name, entry).second) {
    throw Fault(name, is_label ? fmt::format("the label \"{}\" is already defined", name)
                               : fmt::format("the name '{}' is already in use", name));
  }
}

NodeId Compiler::given_value(const ConstantSyntax& constant, const std::string& text) {
  const auto refuse = [&](std::string_view cause) {
    return Fault(constant.name, fmt::format("--const {}={}: {}", constant.name, text, cause));
  };
  if (constant.value) throw refuse("the file already gives this constant a value");
  if (text.find(':') != std::string::npos) throw refuse("ranges of values (experiments) are not supported");
  if (constant.type == Type::boolean) {
    if (text != "true" && text != "false") throw refuse("a bool is true or false");
    return program_.constant(Type::boolean, text == "true" ? 1 : 0);
  }
  Rational value;
  try {
    value = parse_rational(text, limits_);
    if (constant.type == Type::real) {
      return program_.constant(Type::real, program_.reals().intern(exactly(value)));
    }
  } catch (const std::runtime_error& error) {
    throw refuse(error.what());
  }
  if (value.get_den() != 1) throw refuse("this constant is an int");
  if (!value.get_num().fits_slong_p()) throw refuse("this integer does not fit in 64 bits");
  return program_.constant(Type::integer, value.get_num().get_si());
}

void Compiler::declare(const Declarations& declarations, const GivenConstants& given) {
  for (const ConstantSyntax& constant : declarations.constants) {
    Entry entry{Kind::constant, constant.name, constant.type};
    if (const auto found = given.find(std::string(constant.name)); found != given.end()) {
      entry.node = given_value(constant, found->second);
    } else if (constant.value) {
      entry.definition = &*constant.value;
    } else {
      entry.node = program_.missing(constant.type, constant.name);
      missing_.push_back(constant.name);
    }
    add(entry);
  }
  for (const Definition& formula : declarations.formulas) {
    add({Kind::formula, formula.name, Type::boolean, &formula.value});
  }
}

void Compiler::declare_variable(Text name, Type type) {
  add({Kind::variable, name, type, nullptr, program_.variable(type, variable_count_++, name)});
}

void Compiler::declare_label(const Definition& label) {
  add({Kind::label, label.name, Type::boolean, &label.value});
}

void Compiler::offer_label(std::string_view name, const StateMask& mask) {
  if (!labels_.contains(name)) add({Kind::label, name, Type::boolean, nullptr, program_.label(mask, name)});
}

void Compiler::check(const Declarations& declarations) {
  const auto mention = [&](Text name) { translate({{{Symbol::name, 0, name}}, name}, nullptr); };
  for (const ConstantSyntax& constant : declarations.constants) mention(constant.name);
  for (const Definition& formula : declarations.formulas) mention(formula.name);
}

bool Compiler::is_formula(Text name) const {
  const auto found = names_.find(name);
  return found != names_.end() && found->second.kind == Kind::formula;
}

std::uint32_t Compiler::variable_slot(Text name) const {
  const auto found = names_.find(name);
  if (found == names_.end()) {
    throw Fault(name, fmt::format("unknown variable '{}'{}", name, suggestion(name, sorted_keys(names_))));
  }
  if (found->second.kind != Kind::variable) throw Fault(name, fmt::format("'{}' is not a variable", name));
  return program_[found->second.node].slot;
}

Compiler::Entry& Compiler::find(const Term& term, const Renaming* renaming) {
  if (term.symbol == Symbol::label) {
    if (const auto found = labels_.find(term.text); found != labels_.end()) return found->second;
    if (labels_.empty()) throw Fault(term.text, "labels can be used in properties, but not in the model");
    throw Fault(term.text, fmt::format("unknown label \"{}\"{}", term.text,
                                       suggestion(term.text, sorted_keys(labels_))));
  }
  const Text name = renamed(term.text, renaming);
  if (const auto found = names_.find(name); found != names_.end()) return found->second;
  std::string hint = fmt::format("; did you mean the label \"{}\", in double quotes?", name);
  if (!labels_.contains(name)) hint = suggestion(name, sorted_keys(names_));
  if (hint.empty()) hint = suggestion(name, sorted_keys(labels_));
  throw Fault(name, fmt::format("unknown name '{}'{}", name, hint));
}

NodeId Compiler::convert(NodeId node, Type type, Text place, std::string_view role) {
  const Type found = program_[node].type;
  if (found == type) return node;
  if (found == Type::integer && type == Type::real) return to_real(program_, node);
  if (found == Type::real && type == Type::integer) {
    const std::array operands{node, program_.constant(Type::real, Reals::zero)};
    const NodeId whole = program_.real(RealOp::whole, operands, place);
    // A constant that is not whole is a mistake even if nothing uses it.
    if (program_[node].op == Op::constant) program_.evaluate(whole);
    return whole;
  }
  throw Fault(place, fmt::format("{} must have type {}, not {}", role, type_name(type), type_name(found)));
}

NodeId Compiler::finish_definition(const Entry& entry, NodeId node) {
  const Text place = entry.definition->text;
  if (entry.kind == Kind::label) node = convert(node, Type::boolean, place, "a label");
  if (entry.kind == Kind::constant) {
    if (program_[node].reach > 0) throw Fault(place, "a constant cannot depend on the state");
    node = convert(node, entry.type, place, "the value of this constant");
  }
  return program_.shared(node);
}

void Compiler::step(std::vector<Frame>& frames, std::vector<NodeId>& stack) {
  Frame& frame = frames.back();
  const Term& term = frame.rest.front();
  frame.rest = frame.rest.subspan(1);
  if (term.symbol == Symbol::number) {
    stack.push_back(number_literal(program_, term.text, limits_));
  } else if (term.symbol == Symbol::truth) {
    stack.push_back(program_.constant(Type::boolean, term.text == "true" ? 1 : 0));
  } else if (term.arity > 0) {
    const auto operands = std::span(stack).last(term.arity);
    const NodeId result = term.symbol == Symbol::call
                              ? apply_function(program_, renamed(term.text, frame.renaming), operands)
                              : apply_operator(program_, term, operands);
    stack.resize(stack.size() - term.arity + 1);
    stack.back() = result;
  } else {
    Entry& entry = find(term, frame.renaming);
    // PRISM expands formulas before it renames, so a renaming reaches into them, but not into constants.
    const Renaming* renaming = entry.kind == Kind::formula ? frame.renaming : nullptr;
    if (entry.definition == nullptr) {
      stack.push_back(entry.node);
    } else if (const auto found = entry.compiled.find(renaming); found != entry.compiled.end()) {
      stack.push_back(found->second);
    } else if (entry.in_progress) {
      throw Fault(term.text, fmt::format("'{}' is defined in terms of itself", entry.name));
    } else {
      entry.in_progress = true;
      frames.push_back({entry.definition->terms, renaming, &entry});
    }
  }
}

NodeId Compiler::translate(const Expression& expression, const Renaming* renaming) {
  throw_if_stopped();
  std::vector<Frame> frames{{expression.terms, renaming, nullptr}};
  std::vector<NodeId> stack;
  try {
    while (!frames.empty()) {
      const Frame& frame = frames.back();
      if (!frame.rest.empty()) {
        step(frames, stack);
        continue;
      }
      if (frame.entry != nullptr) {
        stack.back() = finish_definition(*frame.entry, stack.back());
        frame.entry->compiled.emplace(frame.renaming, stack.back());
        frame.entry->in_progress = false;
      }
      frames.pop_back();
    }
  } catch (const Fault&) {
    for (const Frame& frame : frames) {
      if (frame.entry != nullptr) frame.entry->in_progress = false;
    }
    throw;
  }
  return stack.back();
}

void Compiler::require_complete(NodeId id) const {
  if (!program_[id].incomplete) return;
  while (program_[id].op != Op::missing) {
    const auto operands = program_.operands(program_[id]);
    id = *std::ranges::find_if(operands, [&](NodeId operand) { return program_[operand].incomplete; });
  }
  const Text name = program_[id].place;
  std::string others;
  for (const Text other : missing_) {
    if (other != name)
      others += fmt::format("{}{}", others.empty() ? " (also without a value: " : ", ", other);
  }
  throw Fault(name, fmt::format("the constant '{0}' has no value; give it one with --const {0}=...{1}{2}",
                                name, others, others.empty() ? "" : ")"));
}

NodeId Compiler::compile(const Expression& expression, Type type, std::string_view role,
                         const Renaming* renaming) {
  const NodeId node = convert(translate(expression, renaming), type, expression.text, role);
  require_complete(node);
  return node;
}

Value Compiler::evaluate(const Expression& expression, Type type, std::string_view role,
                         const Renaming* renaming) {
  const NodeId node = compile(expression, type, role, renaming);
  if (program_[node].reach > 0)
    throw Fault(expression.text, fmt::format("{} cannot depend on the state", role));
  return program_.evaluate(node);
}

}  // namespace mobvi::formats::prism
