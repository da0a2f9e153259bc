#include "mobvi/formats/models/prism/aims.hpp"

#include <fmt/core.h>

#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats::prism {
namespace {

std::string structure_name(const Model& model, std::size_t place) {
  const std::string& name = model.rewards[place].name;
  return name.empty() ? fmt::format("R{{{}}}", place + 1) : name;
}

std::size_t find_structure(const RewardsReference& reference, Context& context) {
  const std::vector<RewardStructure>& all = context.model.rewards;
  if (all.empty()) throw Fault(reference.place, "the model has no reward structure");
  if (reference.number) {
    const Value number =
        context.compiler.evaluate(*reference.number, Type::integer, "a reward structure's number");
    if (number >= 1 && static_cast<std::size_t>(number) <= all.size())
      return static_cast<std::size_t>(number - 1);
    throw Fault(reference.place,
                fmt::format("there is no reward structure {}: they count from 1 to {}", number, all.size()));
  }
  if (!reference.name) return 0;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (all[i].name == *reference.name) return i;
    names.push_back(structure_name(context.model, i));
  }
  throw Fault(reference.place,
              fmt::format("unknown reward structure \"{}\"; the model has {}{}", *reference.name,
                          listed(names), suggestion(*reference.name, names)));
}

void refuse_negative(const Model& model, std::size_t place, Text use) {
  const RewardStructure& rewards = model.rewards[place];
  const auto is_negative = [](const Rational& x) { return sgn(x) < 0; };
  if (std::ranges::none_of(rewards.states.table, is_negative) &&
      std::ranges::none_of(rewards.actions.table, is_negative))
    return;
  for (const State s : model.game.states()) {
    for (const Action a : model.game.actions(s)) {
      const Rational& least = std::min(rewards.states[index(s)], rewards.actions[index(a)]);
      if (!is_negative(least)) continue;
      throw Fault(use,
                  fmt::format("negative rewards are not supported, and {} gives {} in state {}",
                              in_quotes(structure_name(model, place)), to_string(least), model.game.name(s)));
    }
  }
}

std::size_t usable_structure(const RewardsReference& reference, Context& context) {
  const std::size_t place = find_structure(reference, context);
  if (const auto& fault = context.model.rewards[place].fault) throw InputError(*fault);
  refuse_negative(context.model, place, reference.place);
  return place;
}

Window window_of(const WindowSyntax& syntax, Context& context) {
  Window window;
  if (syntax.rewards) {
    const std::size_t place = usable_structure(*syntax.rewards, context);
    if (context.model.rewards[place].is_averaged) {
      throw Fault(syntax.place,
                  fmt::format("a bound on {} is not supported, because chance decides what some steps earn",
                              in_quotes(structure_name(context.model, place))));
    }
    window.counted = place;
  }
  for (const Comparison& limit : syntax.limits) {
    const Rational value = context.number(limit.value, "a bound");
    if (sgn(value) < 0) throw Fault(limit.value.text, "a bound cannot be negative");
    if (!syntax.rewards && value.get_den() != 1)
      throw Fault(limit.value.text, "a step bound must be a whole number");
    (limit.is_upper ? window.upper : window.lower) = Threshold{value, limit.strict};
  }
  if (window.lower && window.upper && window.lower->value > window.upper->value) {
    throw Fault(syntax.place, "this interval is empty");
  }
  return window;
}

std::string target_name(const Expression& target) {
  const bool lone_label = target.terms.size() == 1 && target.terms[0].symbol == Symbol::label;
  return lone_label ? std::string(target.terms[0].text) : one_line(target.text);
}

/// G b is not (true U !b), and a W b is not (!b U !a & !b).
void set_goal(Aim& aim, const ObjectiveSyntax& syntax, Context& context) {
  const bool has_left = syntax.path == Path::until || syntax.path == Path::weak_until;
  aim.allowed = has_left ? context.states(syntax.left) : StateMask(context.model.game.state_count(), true);
  aim.goal = {target_name(syntax.right), context.states(syntax.right)};
  aim.is_complement = syntax.path == Path::globally || syntax.path == Path::weak_until;
  if (!aim.is_complement) return;
  aim.goal.targets.flip();
  if (!has_left) return;
  const StateMask left = std::exchange(aim.allowed, aim.goal.targets);
  for (std::size_t s = 0; s < left.size(); ++s) {
    if (left[s]) aim.goal.targets[s] = false;
  }
}

}  // namespace

Aim aim_of(const ObjectiveSyntax& syntax, checks::Sense sense, Context& context) {
  Aim aim;
  aim.sense = sense;
  if (syntax.rewards) aim.earned = usable_structure(*syntax.rewards, context);
  for (const WindowSyntax& window : syntax.windows) aim.windows.push_back(window_of(window, context));
  if (syntax.path != Path::cumulative) set_goal(aim, syntax, context);

  if (syntax.is_probability) {
    const bool is_plain = syntax.path == Path::eventually && aim.windows.empty();
    aim.name = is_plain ? aim.goal.name : one_line(syntax.path_text);
    aim.is_reachability = is_plain && sense == checks::Sense::max;
    return aim;
  }
  aim.quantity = syntax.path == Path::eventually ? Quantity::until_goal : Quantity::until_goal_so_far;
  if (syntax.path == Path::cumulative) aim.quantity = Quantity::total;
  aim.name = aim.earned ? structure_name(context.model, *aim.earned) : "steps";
  if (syntax.path_text != "C") aim.name += fmt::format(" [{}]", one_line(syntax.path_text));
  return aim;
}

}  // namespace mobvi::formats::prism
