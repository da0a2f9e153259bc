// Building and simplifying expressions.
#include "mobvi/formats/models/prism/program.hpp"

#include <fmt/core.h>

#include <array>
#include <map>
#include <set>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats::prism {
namespace {

constexpr Range everything;

/// Evaluation recurses, so the size of the stack caps what --max-nesting can allow.
constexpr std::size_t deepest_evaluation = 4000;

/// Renaming multiplies a module's text, so a short file can ask for any number of nodes.
constexpr std::size_t most_nodes = 50'000'000;

/// From this many tests of one variable on, a binary search is faster.
constexpr std::size_t smallest_set = 8;

Node make_node(Op op, Type type, Text place, std::size_t slot = 0) {
  Node node;
  node.op = op;
  node.type = type;
  node.place = place;
  node.slot = static_cast<std::uint32_t>(slot);
  return node;
}

std::vector<Range> disjoint_union(std::vector<Range> ranges) {
  std::ranges::sort(ranges, {}, &Range::low);
  std::vector<Range> result;
  for (const Range range : ranges) {
    if (!result.empty() && range.low <= result.back().high) {
      result.back().high = std::max(result.back().high, range.high);
    } else {
      result.push_back(range);
    }
  }
  return result;
}

}  // namespace

Program::Program(const Limits& limits) : limits_(limits), reals_(limits.max_digits) {}

NodeId Program::add(Node node, std::span<const NodeId> operands) {
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const Node& operand = (*this)[operands[i]];
    const bool same_level = node.op == Op::shared || (node.op == Op::conditional && i == 2);
    node.depth = std::max(node.depth, operand.depth + (same_level ? 0 : 1));
    node.reach = std::max(node.reach, operand.reach);
    node.incomplete = node.incomplete || operand.incomplete;
  }
  if (node.depth > std::min(limits_.max_nesting, deepest_evaluation)) {
    throw Fault(node.place, fmt::format("with its formulas expanded, this expression is nested more than {} "
                                        "deep; --max-nesting sets this limit, up to {}",
                                        node.depth - 1, deepest_evaluation));
  }
  if (nodes_.size() >= most_nodes || operands_.size() >= most_nodes) {
    throw Fault(node.place, fmt::format("the model's expressions have more than {} parts", most_nodes));
  }
  node.first_operand = static_cast<std::uint32_t>(operands_.size());
  node.operand_count = static_cast<std::uint32_t>(operands.size());
  operands_.insert(operands_.end(), operands.begin(), operands.end());
  nodes_.push_back(node);
  return static_cast<NodeId>(nodes_.size() - 1);
}

NodeId Program::fold(const Node& node, std::span<const NodeId> operands) {
  const NodeId id = add(node, operands);
  if (!std::ranges::all_of(operands, [&](NodeId x) { return (*this)[x].op == Op::constant; })) return id;
  try {
    const Value value = evaluate(id);
    nodes_.pop_back();
    operands_.resize(operands_.size() - operands.size());
    return constant(node.type, value);
  } catch (const Fault&) {
    return id;
  }
}

NodeId Program::constant(Type type, Value value) {
  auto& known = constants_[static_cast<std::size_t>(type)];
  if (const auto found = known.find(value); found != known.end()) return found->second;
  Node node = make_node(Op::constant, type, {});
  node.range = {value, value};
  return known.emplace(value, add(node)).first->second;
}

NodeId Program::missing(Type type, Text name) {
  Node node = make_node(Op::missing, type, name);
  node.incomplete = true;
  return add(node);
}

NodeId Program::variable(Type type, std::uint32_t slot, Text place) {
  if (type == Type::boolean) return in_range(slot, {1, everything.high}, place);
  Node node = make_node(Op::variable, type, place, slot);
  node.reach = slot + 1;
  return add(node);
}

NodeId Program::in_range(std::uint32_t slot, Range range, Text place) {
  Node node = make_node(Op::in_range, Type::boolean, place, slot);
  node.range = range;
  node.reach = slot + 1;
  return add(node);
}

NodeId Program::label(const StateMask& mask, Text place) {
  Node node = make_node(Op::label, Type::boolean, place, labels_.size());
  node.reach = std::numeric_limits<std::uint32_t>::max();
  labels_.push_back(&mask);
  return add(node);
}

NodeId Program::shared(NodeId formula) {
  const Node& inner = (*this)[formula];
  if (inner.operand_count == 0 || inner.op == Op::shared) return formula;
  results_.emplace_back();
  Node node = make_node(Op::shared, inner.type, inner.place, results_.size() - 1);
  // A formula costs a stack frame, which the else-branch that leads to it does not count.
  if (inner.op == Op::conditional) node.depth = inner.depth + 1;
  return add(node, std::array{formula});
}

NodeId Program::conditional(NodeId condition, NodeId then, NodeId otherwise, Text place) {
  if ((*this)[condition].op == Op::constant) return evaluate(condition) != 0 ? then : otherwise;
  return add(make_node(Op::conditional, (*this)[then].type, place), std::array{condition, then, otherwise});
}

NodeId Program::negation(NodeId operand, Text place) {
  const Node& inner = (*this)[operand];
  if (inner.op == Op::negation) return operands(inner)[0];
  if (inner.op == Op::in_range) {
    const bool unbounded_below = inner.range.low == everything.low;
    const bool unbounded_above = inner.range.high == everything.high;
    if (unbounded_below && !unbounded_above) {
      return in_range(inner.slot, {inner.range.high + 1, everything.high}, place);
    }
    if (unbounded_above && !unbounded_below) {
      return in_range(inner.slot, {everything.low, inner.range.low - 1}, place);
    }
  }
  return fold(make_node(Op::negation, Type::boolean, place), std::array{operand});
}

NodeId Program::junction(Op op, std::span<const NodeId> operands, Text place) {
  const Value neutral = op == Op::all ? 1 : 0;
  std::vector<NodeId> kept;
  for (const NodeId operand : operands) {
    if ((*this)[operand].op != Op::constant) {
      kept.push_back(operand);
    } else if (evaluate(operand) != neutral) {
      return operand;
    }
  }
  if (kept.empty()) return constant(Type::boolean, neutral);
  return kept.size() == 1 ? kept[0] : add(make_node(op, Type::boolean, place), kept);
}

NodeId Program::all(std::span<const NodeId> operands, Text place) {
  std::vector<NodeId> merged;
  for (const NodeId operand : operands) {
    const Node& next = (*this)[operand];
    const Node* last = merged.empty() ? nullptr : &(*this)[merged.back()];
    if (last != nullptr && last->op == Op::in_range && next.op == Op::in_range && last->slot == next.slot) {
      merged.back() = in_range(next.slot, last->range & next.range, place);
    } else {
      merged.push_back(operand);
    }
  }
  return junction(Op::all, merged, place);
}

NodeId Program::any(std::span<const NodeId> operands, Text place) {
  if (operands.size() < smallest_set) return junction(Op::any, operands, place);
  return junction(Op::any, gather_sets(operands, place), place);
}

// Generated models list thousands of states in a label, which would make labelling quadratic.
std::vector<NodeId> Program::gather_sets(std::span<const NodeId> disjuncts, Text place) {
  std::map<std::uint32_t, std::vector<Range>> tests;
  std::vector<NodeId> others;
  for (const NodeId id : disjuncts) {
    const Node& node = (*this)[id];
    if (node.op != Op::in_range) {
      others.push_back(id);
    } else if (node.range.low <= node.range.high) {
      tests[node.slot].push_back(node.range);
    }
  }
  std::vector<NodeId> result;
  for (auto& [slot, ranges] : tests) {
    Node node = make_node(Op::in_set, Type::boolean, place, sets_.size());
    node.reach = slot + 1;
    sets_.push_back({slot, disjoint_union(std::move(ranges))});
    result.push_back(add(node));
  }
  result.insert(result.end(), others.begin(), others.end());
  return result;
}

NodeId Program::less(NodeId left, NodeId right, Text place) {
  const Node& x = (*this)[left];
  const Node& y = (*this)[right];
  if (x.op == Op::variable && y.op == Op::constant && y.range.low > everything.low) {
    return in_range(x.slot, {everything.low, y.range.low - 1}, place);
  }
  if (x.op == Op::constant && y.op == Op::variable && x.range.low < everything.high) {
    return in_range(y.slot, {x.range.low + 1, everything.high}, place);
  }
  return fold(make_node(Op::less, Type::boolean, place), std::array{left, right});
}

NodeId Program::equal(NodeId left, NodeId right, Text place) {
  if ((*this)[left].op == Op::constant) std::swap(left, right);
  const Node& x = (*this)[left];
  const Node& y = (*this)[right];
  if (y.op == Op::constant && y.type == Type::boolean) return y.range.low != 0 ? left : negation(left, place);
  if (y.op == Op::constant && x.op == Op::variable) return in_range(x.slot, y.range, place);
  return fold(make_node(Op::equal, Type::boolean, place), std::array{left, right});
}

NodeId Program::integer(Op op, std::span<const NodeId> operands, Text place) {
  return fold(make_node(op, Type::integer, place), operands);
}

NodeId Program::real(RealOp op, std::span<const NodeId> operands, Text place) {
  const bool integral = op == RealOp::compare || op == RealOp::whole || op == RealOp::floor_of_sum;
  Node node = make_node(Op::real, integral ? Type::integer : Type::real, place);
  node.real_op = op;
  return fold(node, operands);
}

std::vector<NodeId> Program::conjuncts(NodeId condition) const {
  throw_if_stopped();
  std::vector<NodeId> result;
  std::vector<NodeId> open{condition};
  std::set<NodeId> formulas;
  while (!open.empty()) {
    const NodeId id = open.back();
    open.pop_back();
    const Node& node = (*this)[id];
    if (node.op == Op::all || (node.op == Op::shared && formulas.insert(id).second)) {
      const auto parts = operands(node);
      open.insert(open.end(), parts.rbegin(), parts.rend());
    } else if (node.op != Op::shared) {
      result.push_back(id);
    }
  }
  return result;
}

}  // namespace mobvi::formats::prism
