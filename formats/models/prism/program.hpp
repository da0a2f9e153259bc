// Compiled expressions: typed, simplified, and with slots in place of names.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <span>
#include <unordered_map>
#include <vector>

#include "mobvi/formats/models/prism/reals.hpp"
#include "mobvi/formats/models/prism/syntax.hpp"

namespace mobvi::formats::prism {

enum class NodeId : std::uint32_t {};

/// Closed, and empty if low > high.
struct Range {
  Value low = std::numeric_limits<Value>::min();
  Value high = std::numeric_limits<Value>::max();

  bool contains(Value x) const { return low <= x && x <= high; }
  Range operator&(Range other) const { return {std::max(low, other.low), std::min(high, other.high)}; }
};

enum class Op : std::uint8_t {
  constant,
  /// A constant that was given no value.
  missing,
  variable,
  /// Whether a variable lies in a range, or in one of many.
  in_range,
  in_set,
  label,
  /// A formula, which is evaluated once per state however often it occurs.
  shared,
  conditional,
  negation,
  all,
  any,
  /// On integers. Those from `sum` on fold any number of operands from the left, as does `real`.
  less,
  equal,
  sum,
  product,
  minimum,
  maximum,
  power,
  modulo,
  real
};

struct Node {
  Op op = Op::constant;
  Type type = Type::boolean;
  RealOp real_op = RealOp::add;
  /// The variable; or the place of the set, label or formula's result in its table.
  std::uint32_t slot = 0;
  std::uint32_t first_operand = 0;
  std::uint32_t operand_count = 0;
  /// A constant's value is `range.low`.
  Range range;
  /// How far its evaluation recurses.
  std::uint32_t depth = 1;
  /// It reads only variables below this slot, so 0 means that it is the same in all states.
  std::uint32_t reach = 0;
  /// Whether a node of Op::missing is below it.
  bool incomplete = false;
  Text place;
};

/// A table of expressions. Building folds constants, but leaves an operation that fails, such as 1/0, to fail
/// if it is ever evaluated. All members throw Fault.
class Program {
 public:
  explicit Program(const Limits& limits);

  NodeId constant(Type type, Value value);
  NodeId missing(Type type, Text name);
  NodeId variable(Type type, std::uint32_t slot, Text place);
  /// The mask must outlive the program.
  NodeId label(const StateMask& mask, Text place);
  NodeId shared(NodeId formula);
  NodeId conditional(NodeId condition, NodeId then, NodeId otherwise, Text place);
  NodeId negation(NodeId operand, Text place);
  NodeId all(std::span<const NodeId> operands, Text place);
  NodeId any(std::span<const NodeId> operands, Text place);
  NodeId less(NodeId left, NodeId right, Text place);
  NodeId equal(NodeId left, NodeId right, Text place);
  NodeId integer(Op op, std::span<const NodeId> operands, Text place);
  NodeId real(RealOp op, std::span<const NodeId> operands, Text place);

  const Node& operator[](NodeId id) const { return nodes_[static_cast<std::size_t>(id)]; }
  std::span<const NodeId> operands(const Node& node) const {
    return {operands_.data() + node.first_operand, node.operand_count};
  }
  /// Parts of a condition whose conjunction it is.
  std::vector<NodeId> conjuncts(NodeId condition) const;
  /// The states of a condition that is just a label, and otherwise null.
  const StateMask* mask_of(NodeId id) const {
    return (*this)[id].op == Op::label ? labels_[(*this)[id].slot] : nullptr;
  }
  Reals& reals() { return reals_; }

  /// Makes `evaluate` read these values, until the next call. Call it again whenever they change.
  void enter(std::span<const Value> values, State state) {
    values_ = values;
    state_ = state;
    ++visit_;
  }
  /// The node must not be incomplete.
  Value evaluate(NodeId id) {
    const Node& node = (*this)[id];
    if (node.op == Op::in_range) return node.range.contains(values_[node.slot]) ? 1 : 0;
    if (node.op == Op::constant) return node.range.low;
    if (node.op == Op::variable) return values_[node.slot];
    return evaluate_compound(node);
  }

 private:
  struct Result {
    std::uint64_t visit = 0;
    Value value = 0;
  };
  struct Set {
    std::uint32_t variable;
    /// Disjoint and ascending.
    std::vector<Range> ranges;
  };

  NodeId add(Node node, std::span<const NodeId> operands = {});
  NodeId fold(const Node& node, std::span<const NodeId> operands);
  NodeId in_range(std::uint32_t slot, Range range, Text place);
  NodeId junction(Op op, std::span<const NodeId> operands, Text place);
  std::vector<NodeId> gather_sets(std::span<const NodeId> disjuncts, Text place);
  Value evaluate_compound(const Node& node);
  Value combine(const Node& node, Value x, Value y);

  Limits limits_;
  Reals reals_;
  std::vector<Node> nodes_;
  std::vector<NodeId> operands_;
  /// By type. Generated models repeat a few numbers millions of times.
  std::array<std::unordered_map<Value, NodeId>, 3> constants_;
  std::vector<Set> sets_;
  std::vector<const StateMask*> labels_;
  std::vector<Result> results_;
  std::span<const Value> values_;
  State state_{};
  std::uint64_t visit_ = 1;
};

}  // namespace mobvi::formats::prism
