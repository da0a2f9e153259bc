// Evaluating compiled expressions in a state.
#include <fmt/core.h>

#include "mobvi/formats/models/prism/program.hpp"

namespace mobvi::formats::prism {
namespace {

[[noreturn]] void overflow() { throw ArithmeticError("this integer does not fit in 64 bits"); }

Value checked_sum(Value x, Value y) {
  Value result = 0;
  if (__builtin_add_overflow(x, y, &result)) overflow();
  return result;
}

Value checked_product(Value x, Value y) {
  Value result = 0;
  if (__builtin_mul_overflow(x, y, &result)) overflow();
  return result;
}

Value checked_power(Value base, Value exponent) {
  if (exponent < 0) {
    throw ArithmeticError("an integer has no negative power; write the base as a double, as in pow(2.0, -1)");
  }
  Value result = 1;
  for (; exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1) result = checked_product(result, base);
    if (exponent > 1) base = checked_product(base, base);
  }
  return result;
}

Value modulo(Value x, Value divisor) {
  if (divisor <= 0) throw ArithmeticError(fmt::format("mod needs a positive divisor, not {}", divisor));
  const Value remainder = x % divisor;
  return remainder < 0 ? remainder + divisor : remainder;
}

[[gnu::noinline]] bool contains(const std::vector<Range>& ranges, Value x) {
  const auto found = std::ranges::lower_bound(ranges, x, {}, &Range::high);
  return found != ranges.end() && found->low <= x;
}

}  // namespace

// Kept out of line so that the frames of the recursion stay small.
[[gnu::noinline]] Value Program::combine(const Node& node, Value x, Value y) {
  try {
    switch (node.op) {
      case Op::less:
        return x < y ? 1 : 0;
      case Op::equal:
        return x == y ? 1 : 0;
      case Op::sum:
        return checked_sum(x, y);
      case Op::product:
        return checked_product(x, y);
      case Op::minimum:
        return std::min(x, y);
      case Op::maximum:
        return std::max(x, y);
      case Op::power:
        return checked_power(x, y);
      case Op::modulo:
        return modulo(x, y);
      default:
        return reals_.apply(node.real_op, x, y);
    }
  } catch (const ArithmeticError& error) {
    throw Fault(node.place, error.what());
  }
}

Value Program::evaluate_compound(const Node& node) {
  const NodeId* operand = operands_.data() + node.first_operand;
  const NodeId* const end = operand + node.operand_count;
  switch (node.op) {
    case Op::in_set:
      return contains(sets_[node.slot].ranges, values_[sets_[node.slot].variable]) ? 1 : 0;
    case Op::label:
      return (*labels_[node.slot])[index(state_)] ? 1 : 0;
    case Op::shared: {
      Result& result = results_[node.slot];
      if (result.visit != visit_) {
        result.value = evaluate(*operand);
        result.visit = visit_;
      }
      return result.value;
    }
    case Op::conditional:
      // A loop, since tables are written as chains of any length.
      while (evaluate(operand[0]) == 0) {
        const Node& otherwise = (*this)[operand[2]];
        if (otherwise.op != Op::conditional) return evaluate(operand[2]);
        operand = operands_.data() + otherwise.first_operand;
      }
      return evaluate(operand[1]);
    case Op::negation:
      return 1 - evaluate(*operand);
    case Op::all:
      while (operand != end && evaluate(*operand) != 0) ++operand;
      return operand == end ? 1 : 0;
    case Op::any:
      while (operand != end && evaluate(*operand) == 0) ++operand;
      return operand == end ? 0 : 1;
    default: {
      Value result = evaluate(*operand);
      while (++operand != end) result = combine(node, result, evaluate(*operand));
      return result;
    }
  }
}

}  // namespace mobvi::formats::prism
