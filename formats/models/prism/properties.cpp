// Expressions and properties over a model that is already built.
#include <fmt/core.h>

#include <array>
#include <charconv>

#include "mobvi/formats/models/prism/language.hpp"
#include "mobvi/formats/models/prism/scope.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats::prism {
namespace {

using Bound = ReachSyntax::Bound;

/// A model's names, ready for expressions. Its members throw Fault.
class Context {
 public:
  Context(const Model& model, const Limits& limits) : compiler(limits), model_(model) {
    if (model.scope) {
      compiler.declare(model.scope->declarations, model.scope->given);
      for (const Variable& variable : model.scope->valuations.variables()) {
        compiler.declare_variable(variable.name, variable.type);
      }
    }
    for (const Objective& label : model.game.objectives()) compiler.offer_label(label.name, label.targets);
    for (const Objective& label : model.labels) compiler.offer_label(label.name, label.targets);
    initial_.resize(model.game.state_count());
    initial_[index(model.game.initial())] = true;
    compiler.offer_label("init", initial_);
  }

  StateMask states(const Expression& expression) {
    const std::array condition{compiler.compile(expression, Type::boolean, "a target")};
    const Valuations none;
    return satisfying(compiler.program(), condition, model_.game,
                      model_.scope ? model_.scope->valuations : none)[0];
  }

  Compiler compiler;

 private:
  const Model& model_;
  StateMask initial_;
};

/// A fault may lie in one of the model's formulas or constants.
InputError locate(const Fault& fault, const Source& source, const Model& model) {
  return prism::locate(
      fault, model.scope && lies_in(fault.place, model.scope->source) ? model.scope->source : source);
}

/// Without comments and line breaks, for a table or a name.
std::string one_line(Text text) {
  std::string line;
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const Text rest = text.substr(i);
    const bool comment = !quoted && (rest.starts_with("//") || rest.starts_with("/*"));
    if (comment) {
      const Text closing = rest[1] == '/' ? "\n" : "*/";
      i += std::min(rest.find(closing, 2), rest.size()) + closing.size() - 1;
    }
    if (comment || (!quoted && is_space(text[i]))) {
      if (!line.ends_with(' ')) line += ' ';
    } else {
      quoted = text[i] != '\n' && quoted != (text[i] == '"');
      line += text[i];
    }
  }
  return std::string(trimmed(line));
}

std::string objective_name(const Expression& target) {
  const bool lone_label = target.terms.size() == 1 && target.terms[0].symbol == Symbol::label;
  return lone_label ? std::string(target.terms[0].text) : one_line(target.text);
}

std::string find_player(Text member, const Model& model) {
  const std::vector<std::string>& players = model.players;
  if (is_digit(member.front())) {
    std::size_t number = 0;
    std::from_chars(member.data(), member.data() + member.size(), number);
    if (number >= 1 && number <= players.size()) return players[number - 1];
    throw Fault(member,
                fmt::format("there is no player {}: as in PRISM, a coalition counts the players from 1 to {}",
                            member, players.size()));
  }
  if (std::ranges::find(players, member) != players.end()) return std::string(member);
  if (model.type != ModelType::game) {
    throw Fault(member,
                fmt::format("unknown player '{}': this model is not a game and needs no coalition", member));
  }
  throw Fault(member, fmt::format("unknown player '{}'; the players are {}{}", member, listed(players),
                                  suggestion(member, players)));
}

std::vector<std::string> find_players(const std::vector<Text>& members, const Model& model) {
  if (std::ranges::find(members, "*") != members.end()) return model.players;
  std::vector<std::string> players;
  players.reserve(members.size());
  for (const Text member : members) players.push_back(find_player(member, model));
  return players;
}

std::optional<Threshold> threshold_of(const ReachSyntax& objective, const Model& model, Compiler& compiler) {
  if (objective.bound == Bound::maximum) return std::nullopt;
  if (objective.bound == Bound::minimum || objective.bound == Bound::value) {
    if (model.type == ModelType::chain) return std::nullopt;
    throw Fault(objective.place, objective.bound == Bound::minimum
                                     ? "minimizing (Pmin) is not supported"
                                     : "P=? is for Markov chains; write Pmax=? for a model with choices");
  }
  const Text place = objective.threshold.text;
  const Enclosure& value =
      compiler.program().reals()[compiler.evaluate(objective.threshold, Type::real, "a threshold")];
  if (!value.is_exact()) throw Fault(place, "a threshold must be rational");
  if (value.low < 0 || value.low > 1) throw Fault(place, "a threshold must lie between 0 and 1");
  return Threshold{value.low, objective.bound == Bound::above};
}

Query query_of(const PropertySyntax& syntax, const Model& model, Compiler& compiler, const Limits& limits) {
  const std::size_t count = syntax.objectives.size();
  if (count > limits.max_objectives) {
    throw Fault(syntax.text, fmt::format("{} objectives are more than {}; --max-objectives sets this limit",
                                         count, limits.max_objectives));
  }
  Query query;
  std::size_t maxima = 0;
  for (const ReachSyntax& objective : syntax.objectives) {
    if (query.thresholds.emplace_back(threshold_of(objective, model, compiler))) continue;
    ++maxima;
    if (count > 1 && !syntax.multi) {
      throw Fault(objective.place, "only thresholds can be joined by '&'; write multi(Pmax=? [...], ...)");
    }
  }
  if (maxima > 1 && maxima < count) {
    throw Fault(syntax.text, "thresholds beside more than one Pmax=? are not supported");
  }
  return query;
}

Property resolve(const PropertySyntax& syntax, const Model& model, Context& context, const Limits& limits) {
  if (syntax.fault) throw Fault(*syntax.fault);
  Property property;
  property.query = query_of(syntax, model, context.compiler, limits);
  if (syntax.coalition) {
    property.coalition = find_players(*syntax.coalition, model);
  } else if (model.type == ModelType::mdp && !syntax.multi && property.query.thresholds[0]) {
    property.coalition.emplace();
    property.note =
        "as in PRISM, a bare threshold on an MDP must hold under every strategy; to ask whether some "
        "strategy "
        "meets it, write multi(...) or <<1>>";
  }
  for (const ReachSyntax& objective : syntax.objectives) {
    property.objectives.push_back({objective_name(objective.target), context.states(objective.target)});
  }
  return property;
}

}  // namespace

StateMask states_satisfying(const Model& model, const Source& expression, const Limits& limits) {
  try {
    return Context(model, limits).states(parse_expression(expression.text, limits));
  } catch (const Fault& fault) {
    throw locate(fault, expression, model);
  }
}

std::vector<std::string> open_constants(const Source& properties, const Limits& limits) {
  try {
    const PropertiesSyntax syntax = parse_properties(properties.text, limits);
    std::vector<std::string> names;
    for (const ConstantSyntax& constant : syntax.declarations.constants) {
      if (!constant.value) names.emplace_back(constant.name);
    }
    return names;
  } catch (const Fault& fault) {
    throw prism::locate(fault, properties);
  }
}

std::vector<Property> read_properties(const Source& source, const Model& model, const ReadOptions& options) {
  try {
    const PropertiesSyntax file = parse_properties(source.text, options.limits);
    if (file.properties.empty()) throw Fault({}, "there is no property");
    Context context(model, options.limits);
    context.compiler.declare(file.declarations, options.constants);
    for (const Definition& label : file.declarations.labels) context.compiler.declare_label(label);
    std::vector<Property> properties;
    for (const PropertySyntax& syntax : file.properties) {
      Property& property = properties.emplace_back();
      try {
        property = resolve(syntax, model, context, options.limits);
      } catch (const Fault& fault) {
        property.refusal = locate(fault, source, model).what();
      }
      property.name = syntax.name;
      property.text = one_line(syntax.text);
    }
    return properties;
  } catch (const Fault& fault) {
    throw locate(fault, source, model);
  }
}

}  // namespace mobvi::formats::prism
