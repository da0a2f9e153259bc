#include "mobvi/formats/models/prism/command_index.hpp"

#include <map>

namespace mobvi::formats::prism {
namespace {

constexpr int deepest_tree = 16;
/// Fewer guards are quicker to evaluate than to look up.
constexpr std::size_t smallest_split = 4;

}  // namespace

CommandIndex::CommandIndex(const System& system, const Program& program) {
  std::vector<std::vector<Pinned>> modules(system.module_count);
  for (std::uint32_t i = 0; i < system.commands.size(); ++i) {
    Pinned pinned{i, {}};
    for (const NodeId conjunct : program.conjuncts(system.commands[i].guard)) {
      const Node& node = program[conjunct];
      if (node.op != Op::in_range) continue;
      const Range allowed = node.range & system.variables[node.slot].range;
      if (allowed.low == allowed.high) pinned.pins.emplace_back(node.slot, allowed.low);
    }
    modules[system.commands[i].module].push_back(std::move(pinned));
  }
  for (std::vector<Pinned>& commands : modules) trees_.push_back(grow(std::move(commands), 0));
}

CommandIndex::Tree CommandIndex::grow(std::vector<Pinned> commands, int depth) {
  Tree tree;
  std::map<std::uint32_t, std::size_t> counts;
  std::size_t most = 0;
  for (const Pinned& command : commands) {
    for (const auto& pin : command.pins) {
      if (++counts[pin.first] <= most) continue;
      most = counts[pin.first];
      tree.slot = pin.first;
    }
  }
  if (most < smallest_split || depth == deepest_tree) {
    for (const Pinned& command : commands) tree.commands.push_back(command.command);
    return tree;
  }
  std::map<Value, std::vector<Pinned>> by_value;
  std::vector<Pinned> others;
  for (Pinned& command : commands) {
    const auto pin = std::ranges::find(command.pins, tree.slot, &std::pair<std::uint32_t, Value>::first);
    std::vector<Pinned>& group = pin == command.pins.end() ? others : by_value[pin->second];
    if (pin != command.pins.end()) command.pins.erase(pin);
    group.push_back(std::move(command));
  }
  for (auto& [value, group] : by_value) {
    tree.keys.push_back(value);
    tree.branches.push_back(grow(std::move(group), depth + 1));
  }
  tree.branches.push_back(grow(std::move(others), depth + 1));
  return tree;
}

void CommandIndex::collect(const Tree& tree, std::span<const Value> values,
                           std::vector<std::uint32_t>& found) {
  const Tree* rest = &tree;
  for (; !rest->branches.empty(); rest = &rest->branches.back()) {
    const Value value = values[rest->slot];
    const auto key = std::ranges::lower_bound(rest->keys, value);
    if (key != rest->keys.end() && *key == value)
      collect(rest->branches[key - rest->keys.begin()], values, found);
  }
  for (const std::uint32_t command : rest->commands) found.push_back(command);
}

void CommandIndex::find_candidates(std::span<const Value> values, std::vector<std::uint32_t>& found) const {
  found.clear();
  for (const Tree& tree : trees_) collect(tree, values, found);
}

}  // namespace mobvi::formats::prism
