// Solving init ... endinit by backtracking, since the product of all ranges is far too large to list.
#include <fmt/core.h>

#include "mobvi/formats/models/prism/system.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats::prism {
namespace {

constexpr std::size_t most_trials = 20'000'000;

/// The conjuncts of a condition, by the last variable that each reads.
struct Constraints {
  std::vector<Range> ranges;
  /// Entry i can be evaluated once the first i variables have values.
  std::vector<std::vector<NodeId>> tests;
};

Constraints constraints_of(NodeId condition, const std::vector<Variable>& variables, const Program& program) {
  Constraints constraints{{}, std::vector<std::vector<NodeId>>(variables.size() + 1)};
  for (const Variable& variable : variables) constraints.ranges.push_back(variable.range);
  std::uint32_t reach = 0;
  for (const NodeId conjunct : program.conjuncts(condition)) {
    const Node& node = program[conjunct];
    if (node.op == Op::in_range) {
      constraints.ranges[node.slot] = constraints.ranges[node.slot] & node.range;
    } else {
      // Never before an earlier conjunct, which may be what keeps this one from dividing by zero.
      reach = std::max(reach, node.reach);
      constraints.tests[reach].push_back(conjunct);
    }
  }
  return constraints;
}

/// At most two.
std::vector<std::vector<Value>> solutions(const Constraints& constraints, Program& program, Text place) {
  const std::vector<Range>& ranges = constraints.ranges;
  std::vector<std::vector<Value>> found;
  if (std::ranges::any_of(ranges, [](Range range) { return range.low > range.high; })) return found;
  std::vector<Value> values(ranges.size());
  std::size_t assigned = 0;
  for (std::size_t trial = 0; trial < most_trials; ++trial) {
    throw_if_stopped();
    program.enter(values, State{});
    if (std::ranges::all_of(constraints.tests[assigned],
                            [&](NodeId test) { return program.evaluate(test); })) {
      if (assigned < ranges.size()) {
        values[assigned] = ranges[assigned].low;
        ++assigned;
        continue;
      }
      found.push_back(values);
    }
    while (assigned > 0 && values[assigned - 1] == ranges[assigned - 1].high) --assigned;
    if (assigned == 0 || found.size() == 2) return found;
    ++values[assigned - 1];
  }
  throw Fault(place,
              fmt::format("{} trials did not single out the state that init ... endinit describes; write it "
                          "as a conjunction, as in x=0 & y=1",
                          most_trials));
}

}  // namespace

std::vector<Value> only_state(const Expression& condition, const std::vector<Variable>& variables,
                              Compiler& compiler) {
  const NodeId node = compiler.compile(condition, Type::boolean, "init ... endinit");
  const auto found =
      solutions(constraints_of(node, variables, compiler.program()), compiler.program(), condition.text);
  if (found.empty()) throw Fault(condition.text, "no state satisfies init ... endinit");
  if (found.size() > 1) {
    const Valuations valuations(variables);
    throw Fault(
        condition.text,
        fmt::format("several initial states are not supported, and both {} and {} satisfy init ... endinit",
                    valuations.name(found[0]), valuations.name(found[1])));
  }
  return found[0];
}

}  // namespace mobvi::formats::prism
