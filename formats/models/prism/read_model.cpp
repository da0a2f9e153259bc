#include <fmt/core.h>

#include "mobvi/formats/models/prism/explore.hpp"
#include "mobvi/formats/models/prism/language.hpp"
#include "mobvi/formats/models/prism/scope.hpp"

namespace mobvi::formats::prism {
namespace {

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

Model build_model(const std::shared_ptr<Scope>& scope, const ReadOptions& options) {
  ModelSyntax syntax = parse_model(scope->source.text, options.limits);
  refuse_unknown_constants(syntax.declarations, options);
  Compiler compiler(options.limits);
  compiler.declare(syntax.declarations, options.constants);
  System system = compile_system(syntax, compiler);
  syntax.modules.clear();
  const std::vector<NodeId> conditions = compile_labels(syntax.declarations.labels, compiler);

  scope->valuations = Valuations(system.variables);
  StateSpace space = explore(scope->source, system, compiler.program(), scope->valuations, options);
  StateMask initial(space.game.state_count());
  initial[0] = true;
  std::vector<Objective> labels{{"init", std::move(initial)}, {"deadlock", std::move(space.deadlocks)}};
  std::vector<StateMask> masks = satisfying(compiler.program(), conditions, space.game, scope->valuations);
  for (std::size_t i = 0; i < masks.size(); ++i) {
    labels.push_back({std::string(syntax.declarations.labels[i].name), std::move(masks[i])});
  }

  scope->declarations = std::move(syntax.declarations);
  scope->given = options.constants;
  return {scope->source.name,
          system.type,
          std::move(space.game),
          std::move(system.players),
          std::move(space.owners),
          std::move(labels),
          scope,
          std::move(space.warnings)};
}

}  // namespace

Model read_model(const Source& source, const ReadOptions& options) {
  const auto scope = std::make_shared<Scope>();
  scope->source = source;
  try {
    return build_model(scope, options);
  } catch (const Fault& fault) {
    throw locate(fault, scope->source);
  }
}

}  // namespace mobvi::formats::prism
