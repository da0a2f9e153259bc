#include "mobvi/formats/models/prism/guard_index.hpp"

#include <map>

namespace mobvi::formats::prism {
namespace {

constexpr int deepest_tree = 16;
/// Fewer guards are quicker to evaluate than to look up.
constexpr std::size_t smallest_split = 4;

}  // namespace

GuardIndex::GuardIndex(std::span<const Guard> guards, std::size_t groups,
                       const std::vector<Variable>& variables, const Program& program) {
  std::vector<std::vector<Pinned>> grouped(groups);
  for (std::uint32_t i = 0; i < guards.size(); ++i) {
    Pinned pinned{i, {}};
    for (const NodeId conjunct : program.conjuncts(guards[i].condition)) {
      const Node& node = program[conjunct];
      if (node.op != Op::in_range) continue;
      const Range allowed = node.range & variables[node.slot].range;
      if (allowed.low == allowed.high) pinned.pins.emplace_back(node.slot, allowed.low);
    }
    grouped[guards[i].group].push_back(std::move(pinned));
  }
  for (std::vector<Pinned>& group : grouped) trees_.push_back(grow(std::move(group), 0));
}

GuardIndex::Tree GuardIndex::grow(std::vector<Pinned> guards, int depth) {
  Tree tree;
  std::map<std::uint32_t, std::size_t> counts;
  std::size_t most = 0;
  for (const Pinned& guard : guards) {
    for (const auto& pin : guard.pins) {
      if (++counts[pin.first] <= most) continue;
      most = counts[pin.first];
      tree.slot = pin.first;
    }
  }
  if (most < smallest_split || depth == deepest_tree) {
    for (const Pinned& guard : guards) tree.guards.push_back(guard.id);
    return tree;
  }
  std::map<Value, std::vector<Pinned>> by_value;
  std::vector<Pinned> others;
  for (Pinned& guard : guards) {
    const auto pin = std::ranges::find(guard.pins, tree.slot, &std::pair<std::uint32_t, Value>::first);
    std::vector<Pinned>& group = pin == guard.pins.end() ? others : by_value[pin->second];
    if (pin != guard.pins.end()) guard.pins.erase(pin);
    group.push_back(std::move(guard));
  }
  for (auto& [value, group] : by_value) {
    tree.keys.push_back(value);
    tree.branches.push_back(grow(std::move(group), depth + 1));
  }
  tree.branches.push_back(grow(std::move(others), depth + 1));
  return tree;
}

void GuardIndex::collect(const Tree& tree, std::span<const Value> values, std::vector<std::uint32_t>& found) {
  const Tree* rest = &tree;
  for (; !rest->branches.empty(); rest = &rest->branches.back()) {
    const Value value = values[rest->slot];
    const auto key = std::ranges::lower_bound(rest->keys, value);
    if (key != rest->keys.end() && *key == value)
      collect(rest->branches[key - rest->keys.begin()], values, found);
  }
  for (const std::uint32_t guard : rest->guards) found.push_back(guard);
}

}  // namespace mobvi::formats::prism
