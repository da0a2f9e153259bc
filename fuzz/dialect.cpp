#include "mobvi/fuzz/dialect.hpp"

#include <algorithm>

#include "mobvi/formats/models/convert.hpp"

namespace mobvi::fuzz {
namespace {

using checks::Formula;
using checks::Operator;

/// No reward bound, and not Storm's T.
bool is_in_prisms_language(const Formula& formula) {
  const auto& windows = formula.windows;
  return (formula.is_probability() || formula.rewards) &&
         (windows.empty() || (windows.size() == 1 && !windows[0].rewards));
}

bool suits_multi(const Formula& formula) {
  if (formula.threshold && formula.threshold->strict) return false;
  if (formula.kind == Operator::total) return true;
  return formula.is_probability() &&
         (formula.windows.empty() || (formula.kind == Operator::eventually && formula.windows[0].from == 0));
}

bool is_plain_total(const Formula& formula) {
  return formula.kind == Operator::total && formula.windows.empty();
}

/// PRISM's multi takes no state rewards, and a step earns the same either way.
void move_rewards_to_actions(Case& c) {
  for (Rewards& rewards : c.mix.rewards) {
    for (const State s : c.game.states()) {
      for (const Action a : c.game.actions(s)) rewards.actions[index(a)] += rewards.states[index(s)];
      rewards.states[index(s)] = 0;
    }
  }
}

/// The tools read a fraction's parts as 32-bit integers.
void shorten_thresholds(Case& c) {
  for (Formula& formula : c.mix.formulas) {
    if (!formula.threshold) continue;
    Rational& value = formula.threshold->value;
    const Integer scale = value < 1000 ? 1'000'000 : 1;
    if (value.get_den() > scale) value = ratio(Integer(Rational(value * scale)), scale);
  }
}

/// With -pareto, PRISM-games draws the frontier of a conjunction whatever its thresholds are.
std::string conjunction_text(const Case& c) {
  std::string text;
  for (Formula formula : c.mix.formulas) {
    if (!formula.threshold) formula.threshold = Threshold{0};
    text += (text.empty() ? "(" : " & ") + formula_text(c, formula);
  }
  return text + ')';
}

}  // namespace

bool can_ask(Dialect dialect, const Case& c) {
  const std::vector<Formula>& formulas = c.mix.formulas;
  if (c.mix.keeps_so_far) return false;
  if (dialect == Dialect::mobvi || formulas.empty()) return true;
  if (!std::ranges::all_of(formulas, is_in_prisms_language)) return false;
  if (formulas.size() == 1) {
    const Formula& only = formulas[0];
    // PRISM has no least total reward, and PRISM-games sends a threshold on one to its engine for
    // conjunctions.
    if (is_plain_total(only) && (only.threshold || only.sense == checks::Sense::min)) return false;
    // PRISM-games takes Fc for only some action rewards, and no bound that starts after the first step.
    if (only.kind == Operator::reward_so_far) return false;
    return dialect == Dialect::prism || only.windows.empty() ||
           (only.windows[0].from == 0 && only.windows[0].to);
  }
  const auto open =
      std::ranges::count_if(formulas, [](const Formula& formula) { return !formula.threshold; });
  if (dialect == Dialect::prism) return open <= 2 && std::ranges::all_of(formulas, suits_multi);
  return open != 1 && std::ranges::all_of(formulas, is_plain_total);
}

Posed pose(Case c, Dialect dialect, formats::ModelType type) {
  if (dialect != Dialect::mobvi) shorten_thresholds(c);
  if (dialect == Dialect::prism) {
    move_rewards_to_actions(c);
    // Its multi wants =? before the thresholds.
    std::ranges::stable_partition(c.mix.formulas, [](const Formula& formula) { return !formula.threshold; });
  }
  formats::Model model = c.is_mixed() ? model_of(c) : formats::model_of(c.game);
  if (type != formats::ModelType::game) {
    formats::Model alone = formats::model_of(model.game, type);
    alone.labels = std::move(model.labels);
    alone.rewards = std::move(model.rewards);
    model = std::move(alone);
  }
  if (!c.is_mixed()) c.mix.formulas = property_of(c).formulas;
  const bool is_conjunction = dialect == Dialect::prism_games && c.dimension() > 1;
  const std::string coalition = type == formats::ModelType::game ? "<<1>> " : "";
  return {std::move(model), coalition + (is_conjunction ? conjunction_text(c) : property_text(c))};
}

}  // namespace mobvi::fuzz
