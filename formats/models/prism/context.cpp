#include "mobvi/formats/models/prism/context.hpp"

#include <fmt/core.h>

#include <array>

#include "mobvi/formats/models/prism/language.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats::prism {

Context::Context(const Model& built, const Limits& limits) : model(built), compiler(limits) {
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

StateMask Context::states(const Expression& expression) {
  const std::array condition{compiler.compile(expression, Type::boolean, "a target")};
  if (const StateMask* label = compiler.program().mask_of(condition[0])) return *label;
  const Valuations none;
  return satisfying(compiler.program(), condition, model.game,
                    model.scope ? model.scope->valuations : none)[0];
}

Rational Context::number(const Expression& expression, std::string_view role) {
  const Enclosure& value = compiler.program().reals()[compiler.evaluate(expression, Type::real, role)];
  if (!value.is_exact()) throw Fault(expression.text, fmt::format("{} must be rational", role));
  return value.low;
}

InputError locate(const Fault& fault, const Source& source, const Model& model) {
  return locate(fault,
                model.scope && lies_in(fault.place, model.scope->source) ? model.scope->source : source);
}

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

StateMask states_satisfying(const Model& model, const Source& expression, const Limits& limits) {
  try {
    return Context(model, limits).states(parse_expression(expression.text, limits));
  } catch (const Fault& fault) {
    throw locate(fault, expression, model);
  }
}

}  // namespace mobvi::formats::prism
