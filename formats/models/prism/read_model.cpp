#include <fmt/core.h>

#include "mobvi/formats/models/prism/explore.hpp"
#include "mobvi/formats/models/prism/language.hpp"
#include "mobvi/formats/models/prism/scope.hpp"

namespace mobvi::formats::prism {
namespace {

constexpr std::size_t states_in_preview = 1024;

void refuse_unknown_constants(const Declarations& declarations, const ReadOptions& options) {
  std::vector<std::string> known = options.property_constants;
  for (const ConstantSyntax& constant : declarations.constants) known.emplace_back(constant.name);
  for (const auto& [name, value] : options.constants) {
    if (std::ranges::find(known, name) != known.end()) continue;
    throw Fault({}, fmt::format("--const: unknown constant '{}'{}", name, suggestion(name, known)));
  }
}

std::vector<NodeId> compile_labels(const std::vector<Definition>& labels, Compiler& compiler) {
  std::map<Text, std::string_view> taken{{"init", "built in"}, {"deadlock", "built in"}};
  std::vector<NodeId> conditions;
  for (const Definition& label : labels) {
    if (const auto [entry, is_new] = taken.emplace(label.name, "already defined"); !is_new) {
      throw Fault(label.name, fmt::format("the label \"{}\" is {}", label.name, entry->second));
    }
    conditions.push_back(compiler.compile(label.value, Type::boolean, "a label"));
  }
  return conditions;
}

/// The parts of a model, compiled, from which its states can be built more than once.
class ModelBuilder {
 public:
  ModelBuilder(const Source& source, const ReadOptions& options)
      : scope_(std::make_shared<Scope>()), options_(options), compiler_(options.limits) {
    scope_->source = source;
    scope_->given = options.constants;
  }

  Model run() && {
    try {
      compile();
      if (options_.preview) {
        ReadOptions small = options_;
        small.limits.max_states = std::min(small.limits.max_states, states_in_preview);
        auto [model, is_cut] = build(small, AtStateLimit::cut);
        if (!is_cut) return std::move(model);
        options_.preview(model);
      }
      return build(options_, AtStateLimit::refuse).first;
    } catch (const Fault& fault) {
      throw locate(fault, scope_->source);
    }
  }

 private:
  void compile() {
    syntax_ = parse_model(scope_->source.text, options_.limits);
    scope_->declarations = std::move(syntax_.declarations);
    refuse_unknown_constants(scope_->declarations, options_);
    compiler_.declare(scope_->declarations, options_.constants);
    system_ = compile_system(syntax_, scope_->declarations, compiler_);
    syntax_.modules.clear();
    conditions_ = compile_labels(scope_->declarations.labels, compiler_);
  }

  /// The model, and whether it was cut off.
  std::pair<Model, bool> build(const ReadOptions& options, AtStateLimit at_limit) {
    std::vector<RewardCollector> rewards = reward_collectors(syntax_.rewards, system_, compiler_, options);
    StateSpace space = explore(scope_, system_, compiler_.program(), rewards, options, at_limit);
    StateMask initial(space.game.state_count());
    initial[0] = true;
    std::vector<Objective> labels{{"init", std::move(initial)}, {"deadlock", std::move(space.deadlocks)}};
    std::vector<StateMask> masks =
        satisfying(compiler_.program(), conditions_, space.game, scope_->valuations);
    for (std::size_t i = 0; i < masks.size(); ++i) {
      labels.push_back({std::string(scope_->declarations.labels[i].name), std::move(masks[i])});
    }
    Model model{
        scope_->source.name, system_.type, std::move(space.game),    system_.players, std::move(space.owners),
        std::move(labels),   scope_,       std::move(space.warnings)};
    for (RewardCollector& collector : rewards) model.rewards.push_back(std::move(collector).finish(*scope_));
    return {std::move(model), space.is_cut};
  }

  std::shared_ptr<Scope> scope_;
  const ReadOptions& options_;
  Compiler compiler_;
  ModelSyntax syntax_;
  System system_;
  std::vector<NodeId> conditions_;
};

}  // namespace

Model read_model(const Source& source, const ReadOptions& options) {
  return ModelBuilder(source, options).run();
}

std::shared_ptr<const Scope> scope_of_variables(const StateVariables& variables) {
  const auto scope = std::make_shared<Scope>();
  for (const std::string& name : variables.names) scope->source.text += name;
  const std::size_t count = variables.names.size();
  std::vector<Variable> declared;
  for (std::size_t i = 0, offset = 0; i < count; offset += variables.names[i++].size()) {
    Range range{0, 1};
    for (std::size_t j = i; j < variables.values.size(); j += count) {
      range = {std::min(range.low, variables.values[j]), std::max(range.high, variables.values[j])};
    }
    declared.push_back({Text(scope->source.text).substr(offset, variables.names[i].size()),
                        variables.is_bool[i] ? Type::boolean : Type::integer, range});
  }
  scope->valuations = Valuations(std::move(declared));
  for (std::size_t first = 0; count > 0 && first < variables.values.size(); first += count) {
    scope->valuations.append(scope->valuations.pack(std::span(variables.values).subspan(first, count)));
  }
  return scope;
}

}  // namespace mobvi::formats::prism
