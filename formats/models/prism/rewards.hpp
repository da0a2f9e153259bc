// Reward structures, evaluated while the states are built.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "mobvi/formats/models/prism/guard_index.hpp"
#include "mobvi/formats/models/prism/scope.hpp"
#include "mobvi/formats/models/prism/system.hpp"

namespace mobvi::formats::prism {

/// Gathers the values of one structure. It throws no Fault, since a mistake in a structure matters only to a
/// query that uses it: it keeps the first, and then does nothing more.
class RewardCollector {
 public:
  /// With a fault, it compiles nothing.
  RewardCollector(const RewardsSyntax& syntax, const System& system, Compiler& compiler,
                  std::optional<Fault> fault);

  /// For each state in turn, once the program has entered it.
  void add_state(std::span<const Value> values);
  /// For each of that state's actions: the labels of the choices that it mixes evenly. The self-loop of a
  /// deadlock has none, and earns nothing.
  void add_action(std::span<const std::uint32_t> labels, std::span<const Value> values);

  RewardStructure finish(const Scope& scope) &&;

 private:
  struct Item {
    Text place;
    NodeId guard;
    NodeId value;
  };
  /// The values of all states, or of all actions.
  struct Column {
    RewardValues values;
    std::size_t size = 0;
    /// For each place in Reals, 1 more than its place in the table, or 0.
    std::vector<std::uint32_t> known;
  };

  void compile(const RewardsSyntax& syntax, const System& system, Compiler& compiler);
  Value sum(std::size_t group, std::span<const Value> values);
  Value mean(std::span<const std::uint32_t> labels, std::span<const Value> values);
  void append(Column& column, Value value);
  void fail(const Fault& fault);

  Text place_;
  Text name_;
  Program* program_;
  std::vector<Item> items_;
  /// A group for each action label, and a last one for the states.
  std::optional<GuardIndex> index_;
  std::size_t state_group_;
  Column states_;
  Column actions_;
  bool is_averaged_ = false;
  std::optional<Fault> fault_;
  std::optional<State> fault_state_;
  std::size_t states_seen_ = 0;
  std::vector<std::uint32_t> candidates_;
};

std::vector<RewardCollector> reward_collectors(const std::vector<RewardsSyntax>& structures,
                                               const System& system, Compiler& compiler,
                                               const ReadOptions& options);

}  // namespace mobvi::formats::prism
