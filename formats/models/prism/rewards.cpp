#include "mobvi/formats/models/prism/rewards.hpp"

#include <fmt/core.h>

#include <map>

#include "mobvi/formats/text/number.hpp"

namespace mobvi::formats::prism {

RewardCollector::RewardCollector(const RewardsSyntax& syntax, const System& system, Compiler& compiler,
                                 std::optional<Fault> fault)
    : place_(syntax.place),
      name_(syntax.name),
      program_(&compiler.program()),
      state_group_(system.actions.size()),
      fault_(std::move(fault)) {
  if (fault_) return;
  try {
    compile(syntax, system, compiler);
  } catch (const Fault& mistake) {
    fault_ = mistake;
  }
}

void RewardCollector::compile(const RewardsSyntax& syntax, const System& system, Compiler& compiler) {
  std::map<Text, std::uint32_t> groups;
  std::vector<std::string> labels;
  for (const ActionLabel& action : system.actions) {
    groups.emplace(action.name, static_cast<std::uint32_t>(labels.size()));
    labels.push_back(action.name);
  }
  std::vector<GuardIndex::Guard> guards;
  for (const RewardItemSyntax& item : syntax.items) {
    if (item.action && !groups.contains(*item.action)) {
      throw Fault(*item.action,
                  fmt::format("unknown action '{}'{}", *item.action, suggestion(*item.action, labels)));
    }
    items_.push_back({item.value.text, compiler.compile(item.guard, Type::boolean, "a guard"),
                      compiler.compile(item.value, Type::real, "a reward")});
    guards.push_back(
        {item.action ? groups[*item.action] : static_cast<std::uint32_t>(state_group_), items_.back().guard});
  }
  index_.emplace(guards, state_group_ + 1, system.variables, *program_);
}

Value RewardCollector::sum(std::size_t group, std::span<const Value> values) {
  Reals& reals = program_->reals();
  candidates_.clear();
  if (index_) index_->find_candidates(group, values, candidates_);
  Value total = Reals::zero;
  for (const std::uint32_t candidate : candidates_) {
    const Item& item = items_[candidate];
    if (program_->evaluate(item.guard) == 0) continue;
    const Value value = program_->evaluate(item.value);
    if (!reals.is_weight(value) && !reals[value].is_exact()) {
      throw Fault(item.place, fmt::format("a reward must be rational, but this one (about {}) comes from an "
                                          "irrational power or logarithm",
                                          to_decimal(reals[value].low)));
    }
    total = total == Reals::zero ? value : reals.apply(RealOp::add, total, value);
  }
  return total;
}

Value RewardCollector::mean(std::span<const std::uint32_t> labels, std::span<const Value> values) {
  if (labels.empty()) return Reals::zero;
  const Value first = sum(labels[0], values);
  if (labels.size() == 1) return first;
  Reals& reals = program_->reals();
  Value total = first;
  for (const std::uint32_t label : labels.subspan(1)) {
    const Value next = sum(label, values);
    // A mean must not hide a negative reward from the query that would refuse it.
    if (!reals.is_weight(next) || !reals.is_weight(first)) return reals.is_weight(first) ? next : first;
    is_averaged_ = is_averaged_ || next != first;
    total = reals.apply(RealOp::add, total, next);
  }
  return reals.apply(RealOp::multiply, total,
                     reals.apply(RealOp::fraction, 1, static_cast<Value>(labels.size())));
}

void RewardCollector::append(Column& column, Value value) {
  RewardValues& values = column.values;
  ++column.size;
  if (values.table.empty()) {
    if (value == Reals::zero) return;
    values = {{0}, std::vector<std::uint32_t>(column.size - 1)};
    column.known = {1};
  }
  const auto place = static_cast<std::size_t>(value);
  if (place >= column.known.size()) column.known.resize(place + 1);
  if (column.known[place] == 0) {
    values.table.push_back(program_->reals()[value].low);
    column.known[place] = static_cast<std::uint32_t>(values.table.size());
  }
  values.places.push_back(column.known[place] - 1);
}

void RewardCollector::fail(const Fault& fault) {
  fault_ = fault;
  fault_state_ = static_cast<State>(states_seen_ - 1);
}

void RewardCollector::add_state(std::span<const Value> values) {
  if (fault_) return;
  ++states_seen_;
  try {
    append(states_, sum(state_group_, values));
  } catch (const Fault& fault) {
    fail(fault);
  } catch (const ArithmeticError& error) {
    fail({place_, error.what()});
  }
}

void RewardCollector::add_action(std::span<const std::uint32_t> labels, std::span<const Value> values) {
  if (fault_) return;
  try {
    append(actions_, mean(labels, values));
  } catch (const Fault& fault) {
    fail(fault);
  } catch (const ArithmeticError& error) {
    fail({place_, error.what()});
  }
}

RewardStructure RewardCollector::finish(const Scope& scope) && {
  if (!fault_)
    return {std::string(name_), std::move(states_.values), std::move(actions_.values), is_averaged_};
  const Fault fault = fault_state_ ? in_state(*fault_, scope.valuations.name(*fault_state_)) : *fault_;
  return {std::string(name_), {}, {}, false, locate(fault, scope.source).what()};
}

std::vector<RewardCollector> reward_collectors(const std::vector<RewardsSyntax>& structures,
                                               const System& system, Compiler& compiler,
                                               const ReadOptions& options) {
  std::map<Text, Text> last_use;
  for (const RewardsSyntax& syntax : structures) last_use[syntax.name] = syntax.name;
  std::vector<RewardCollector> collectors;
  for (const RewardsSyntax& syntax : structures) {
    std::optional<Fault> fault = syntax.fault;
    if (const Text last = last_use[syntax.name]; !last.empty() && last.data() != syntax.name.data()) {
      fault = Fault(last, fmt::format("there is already a reward structure \"{}\"", last));
    }
    if (options.wants_rewards && !options.wants_rewards(collectors.size(), std::string(syntax.name))) {
      fault = Fault({}, "this reward structure was not asked for when the model was read");
    }
    collectors.emplace_back(syntax, system, compiler, std::move(fault));
  }
  return collectors;
}

}  // namespace mobvi::formats::prism
