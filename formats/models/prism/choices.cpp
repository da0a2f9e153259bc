#include "mobvi/formats/models/prism/choices.hpp"

#include <fmt/core.h>

#include <array>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats::prism {
namespace {

/// A game numbers its states and transitions in 32 bits.
constexpr std::size_t most_of_anything = 4'000'000'000;

void pick_first(std::span<const Slice> slices, std::vector<std::size_t>& picks) {
  picks.clear();
  for (const Slice slice : slices) picks.push_back(slice.begin);
}

/// Steps through the product of the slices like an odometer; false after the last combination.
bool pick_next(std::span<const Slice> slices, std::vector<std::size_t>& picks) {
  for (std::size_t i = slices.size(); i-- > 0;) {
    if (++picks[i] < slices[i].end) return true;
    picks[i] = slices[i].begin;
  }
  return false;
}

GuardIndex index_of(const System& system, const Program& program) {
  std::vector<GuardIndex::Guard> guards;
  guards.reserve(system.commands.size());
  for (const Command& command : system.commands) guards.push_back({command.module, command.guard});
  return {guards, system.module_count, system.variables, program};
}

}  // namespace

TooLarge::TooLarge(std::string_view limit, std::size_t value)
    : Fault({}, fmt::format("the model has more than {0} {1}; --max-{1} sets this limit", value, limit)) {}

ChoiceFinder::ChoiceFinder(const System& system, Program& program, Valuations& valuations,
                           const ReadOptions& options)
    : system_(&system),
      program_(&program),
      valuations_(&valuations),
      limits_(options.limits),
      numbering_(valuations),
      index_(index_of(system, program)),
      fitter_(program, options.strict),
      target_(valuations.width()) {
  limits_.max_states = std::min(limits_.max_states, most_of_anything);
  limits_.max_transitions = std::min(limits_.max_transitions, most_of_anything);
  numbering_.number(valuations.pack(system.initial));
}

void ChoiceFinder::expand(State s, std::span<const Value> values, bool to_be_left) {
  choices.clear();
  branches.clear();
  effects_.clear();
  writes_.clear();
  const std::span<const Word> packed = (*valuations_)[s];
  source_.assign(packed.begin(), packed.end());
  program_->enter(values, s);
  if (!to_be_left) return;

  const std::vector<Command>& commands = system_->commands;
  enabled_.clear();
  for (std::size_t module = 0; module < system_->module_count; ++module)
    index_.find_candidates(module, values, enabled_);
  std::erase_if(enabled_, [&](std::uint32_t c) { return program_->evaluate(commands[c].guard) == 0; });
  std::ranges::sort(enabled_);
  for (std::size_t first = 0, end = 0; first < enabled_.size(); first = end) {
    const Command& command = commands[enabled_[first]];
    end = first + 1;
    if (command.action == unlabelled) {
      add_choice(command, std::array{effects_of(command)});
      continue;
    }
    while (end < enabled_.size() && commands[enabled_[end]].action == command.action) ++end;
    synchronise(std::span(enabled_).subspan(first, end - first));
  }
}

void ChoiceFinder::synchronise(std::span<const std::uint32_t> commands) {
  const auto command = [&](std::size_t i) -> const Command& { return system_->commands[commands[i]]; };
  const std::size_t needed = system_->actions[command(0).action].modules;
  if (commands.size() < needed) return;
  module_commands_.clear();
  for (std::size_t i = 0; i < commands.size(); ++i) {
    if (i == 0 || command(i).module != command(i - 1).module) module_commands_.push_back({i, i});
    ++module_commands_.back().end;
  }
  if (module_commands_.size() < needed) return;

  command_effects_.clear();
  for (std::size_t i = 0; i < commands.size(); ++i) command_effects_.push_back(effects_of(command(i)));
  // The product is exponential in the number of modules, so it is counted before it is listed.
  std::size_t count = 1;
  for (const Slice module : module_commands_) {
    const std::size_t effects = command_effects_[module.end - 1].end - command_effects_[module.begin].begin;
    count *= effects;
    if (count > limits_.max_transitions) throw TooLarge("transitions", limits_.max_transitions);
  }
  pick_first(module_commands_, picked_commands_);
  do {
    parts_.clear();
    for (const std::size_t picked : picked_commands_) parts_.push_back(command_effects_[picked]);
    add_choice(command(picked_commands_[0]), parts_);
  } while (pick_next(module_commands_, picked_commands_));
}

Slice ChoiceFinder::effects_of(const Command& command) {
  const std::size_t first = effects_.size();
  const std::size_t width = source_.size();
  fitter_.evaluate(command, probabilities_);
  for (std::size_t i = 0; i < probabilities_.size(); ++i) {
    if (probabilities_[i] == Reals::zero) continue;
    const std::size_t start = writes_.size();
    effects_.push_back({probabilities_[i], start});
    for (std::size_t word = 0; word < 2 * width; ++word) writes_.push_back(0);
    for (const Assignment& assignment : command.updates[i].assignments) {
      const Variable& variable = valuations_->variables()[assignment.slot];
      const Value value = program_->evaluate(assignment.value);
      if (!variable.range.contains(value)) {
        throw Fault(assignment.place,
                    fmt::format("this update sets '{}' to {}, outside its range [{}..{}]", variable.name,
                                value, variable.range.low, variable.range.high));
      }
      writes_[start + variable.word] |= variable.mask;
      writes_[start + width + variable.word] |= variable.pack(value);
    }
  }
  return {first, effects_.size()};
}

State ChoiceFinder::successor(const Command& first) {
  const std::size_t width = source_.size();
  for (std::size_t word = 0; word < width; ++word) {
    Word written = 0;
    Word target = source_[word];
    for (const std::size_t picked : picked_effects_) {
      const Word mask = writes_[effects_[picked].writes + word];
      const Word bits = writes_[effects_[picked].writes + width + word];
      if ((written & mask & (target ^ bits)) != 0) {
        throw Fault(first.place, fmt::format("the commands that synchronise on [{}] give a global variable "
                                             "different values",
                                             system_->actions[first.action].name));
      }
      written |= mask;
      target = (target & ~mask) | bits;
    }
    target_[word] = target;
  }
  const State s = numbering_.number(target_);
  if (index(s) >= limits_.max_states) throw TooLarge("states", limits_.max_states);
  return s;
}

void ChoiceFinder::add_choice(const Command& first, std::span<const Slice> parts) {
  const std::size_t start = branches.size();
  Reals& reals = program_->reals();
  pick_first(parts, picked_effects_);
  do {
    if (++steps_ % 1024 == 0) throw_if_stopped();
    Value probability = Reals::one;
    for (const std::size_t picked : picked_effects_) {
      const Value factor = effects_[picked].probability;
      if (factor == Reals::one) continue;
      probability = probability == Reals::one ? factor : reals.apply(RealOp::multiply, probability, factor);
    }
    branches.push_back({successor(first), probability});
  } while (pick_next(parts, picked_effects_));
  choices.push_back({&first, merge_branches(start)});
}

Slice ChoiceFinder::merge_branches(std::size_t first) {
  std::ranges::sort(std::span(branches).subspan(first), {}, &Branch::target);
  std::size_t end = first;
  for (std::size_t i = first; i < branches.size(); ++i) {
    if (end > first && branches[end - 1].target == branches[i].target) {
      Value& sum = branches[end - 1].probability;
      sum = program_->reals().apply(RealOp::add, sum, branches[i].probability);
    } else {
      branches[end++] = branches[i];
    }
  }
  branches.resize(end);
  return {first, end};
}

}  // namespace mobvi::formats::prism
