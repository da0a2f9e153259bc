#include "mobvi/formats/models/prism/operators.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "mobvi/formats/text/number.hpp"

namespace mobvi::formats::prism {
namespace {

constexpr std::array<std::string_view, 8> functions{"min",   "max", "floor", "ceil",
                                                    "round", "pow", "mod",   "log"};

/// One use of an operator or function.
class Application {
 public:
  Application(Program& program, Text name, std::span<const NodeId> operands)
      : program_(program), name_(name), operands_(operands) {}

  bool all_are(Type type) const {
    return std::ranges::all_of(operands_, [&](NodeId x) { return program_[x].type == type; });
  }

  void require(Type type) const {
    for (const NodeId operand : operands_) {
      const Type found = program_[operand].type;
      if (found == type || (found == Type::integer && type == Type::real)) continue;
      throw Fault(name_, fmt::format("'{}' needs {}, but has an operand of type {}", name_,
                                     type == Type::real ? "numbers" : fmt::format("type {}", type_name(type)),
                                     type_name(found)));
    }
  }

  void require_count(std::size_t count) const {
    if (operands_.size() == count) return;
    throw Fault(name_, fmt::format("'{}' takes {}, not {}", name_,
                                   count == 1 ? "one argument" : "two arguments", operands_.size()));
  }

  NodeId on_reals(RealOp op) const {
    require(Type::real);
    std::vector<NodeId> reals;
    reals.reserve(operands_.size());
    for (const NodeId operand : operands_) reals.push_back(to_real(program_, operand));
    return program_.real(op, reals, name_);
  }

  NodeId arithmetic(Op integer_op, RealOp real_op) const {
    return all_are(Type::integer) ? program_.integer(integer_op, operands_, name_) : on_reals(real_op);
  }

  /// Two integers that compare as the operands do.
  std::pair<NodeId, NodeId> comparable() const {
    if (all_are(Type::integer)) return {operands_[0], operands_[1]};
    return {on_reals(RealOp::compare), program_.constant(Type::integer, 0)};
  }

  NodeId less(bool reversed) const {
    const auto [left, right] = comparable();
    return reversed ? program_.less(right, left, name_) : program_.less(left, right, name_);
  }

  NodeId equal() const {
    if (all_are(Type::boolean)) return program_.equal(operands_[0], operands_[1], name_);
    if (program_[operands_[0]].type == Type::boolean || program_[operands_[1]].type == Type::boolean) {
      throw Fault(name_, fmt::format("'{}' cannot compare a number with a bool", name_));
    }
    const auto [left, right] = comparable();
    return program_.equal(left, right, name_);
  }

 private:
  Program& program_;
  Text name_;
  std::span<const NodeId> operands_;
};

NodeId negated(Program& program, NodeId number, Text place) {
  const std::array factors{number, program.constant(Type::integer, -1)};
  return Application(program, place, factors).arithmetic(Op::product, RealOp::multiply);
}

NodeId conditional(Program& program, Text place, std::span<const NodeId> operands) {
  const Type then = program[operands[1]].type;
  const Type otherwise = program[operands[2]].type;
  if (program[operands[0]].type != Type::boolean) throw Fault(place, "'?' needs a bool before it");
  if (then == otherwise) return program.conditional(operands[0], operands[1], operands[2], place);
  if (then == Type::boolean || otherwise == Type::boolean) {
    throw Fault(place, "one branch of '?' is a number and the other a bool");
  }
  return program.conditional(operands[0], to_real(program, operands[1]), to_real(program, operands[2]),
                             place);
}

NodeId rounded(Program& program, Text name, NodeId number) {
  if (program[number].type == Type::integer) return number;
  const Value offset = name == "round" ? program.reals().apply(RealOp::fraction, 1, 2) : Reals::zero;
  const std::array terms{name == "ceil" ? negated(program, number, name) : number,
                         program.constant(Type::real, offset)};
  const NodeId result = program.real(RealOp::floor_of_sum, terms, name);
  return name == "ceil" ? negated(program, result, name) : result;
}

}  // namespace

std::string_view type_name(Type type) {
  if (type == Type::boolean) return "bool";
  return type == Type::integer ? "int" : "double";
}

NodeId number_literal(Program& program, Text text, const Limits& limits) {
  Value value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, problem] = std::from_chars(text.data(), end, value);
  if (problem == std::errc() && stop == end) return program.constant(Type::integer, value);
  // Integers past 64 bits end up here too, so that the long fractions of an exact export can be read.
  try {
    return program.constant(Type::real, program.reals().intern(exactly(parse_rational(text, limits))));
  } catch (const std::runtime_error& error) {
    throw Fault(text, error.what());
  }
}

NodeId to_real(Program& program, NodeId number) {
  if (program[number].type == Type::real) return number;
  const Text place = program[number].place;
  return program.real(RealOp::fraction, std::array{number, program.constant(Type::integer, 1)}, place);
}

NodeId apply_operator(Program& program, const Term& term, std::span<const NodeId> operands) {
  const Text place = term.text;
  const Application application(program, place, operands);
  switch (term.symbol) {
    case Symbol::conditional:
      return conditional(program, place, operands);
    case Symbol::implies:
      application.require(Type::boolean);
      return program.any(std::array{program.negation(operands[0], place), operands[1]}, place);
    case Symbol::iff:
      application.require(Type::boolean);
      return application.equal();
    case Symbol::disjunction:
      application.require(Type::boolean);
      return program.any(operands, place);
    case Symbol::conjunction:
      application.require(Type::boolean);
      return program.all(operands, place);
    case Symbol::negation:
      application.require(Type::boolean);
      return program.negation(operands[0], place);
    case Symbol::equal:
      return application.equal();
    case Symbol::unequal:
      return program.negation(application.equal(), place);
    case Symbol::less:
    case Symbol::greater:
      return application.less(term.symbol == Symbol::greater);
    case Symbol::less_equal:
    case Symbol::greater_equal:
      return program.negation(application.less(term.symbol == Symbol::less_equal), place);
    case Symbol::sum:
      return application.arithmetic(Op::sum, RealOp::add);
    case Symbol::product:
      return application.arithmetic(Op::product, RealOp::multiply);
    case Symbol::quotient:
      if (application.all_are(Type::integer)) return program.real(RealOp::fraction, operands, place);
      return application.on_reals(RealOp::divide);
    case Symbol::power:
      return application.arithmetic(Op::power, RealOp::power);
    case Symbol::modulo:
      application.require(Type::integer);
      return program.integer(Op::modulo, operands, place);
    default:
      return negated(program, operands[0], place);
  }
}

bool is_function(Text name) { return std::ranges::find(functions, name) != functions.end(); }

NodeId apply_function(Program& program, Text name, std::span<const NodeId> operands) {
  const Application application(program, name, operands);
  if (name == "min") return application.arithmetic(Op::minimum, RealOp::minimum);
  if (name == "max") return application.arithmetic(Op::maximum, RealOp::maximum);
  if (name == "floor" || name == "ceil" || name == "round") {
    application.require_count(1);
    application.require(Type::real);
    return rounded(program, name, operands[0]);
  }
  if (!is_function(name)) {
    throw Fault(name,
                fmt::format("unknown function '{}'{}", name,
                            suggestion(name, std::vector<std::string>(functions.begin(), functions.end()))));
  }
  application.require_count(2);
  if (name == "pow") return application.arithmetic(Op::power, RealOp::power);
  if (name == "log") return application.on_reals(RealOp::logarithm);
  application.require(Type::integer);
  return program.integer(Op::modulo, operands, name);
}

}  // namespace mobvi::formats::prism
