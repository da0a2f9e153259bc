#include "mobvi/queries/translate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "mobvi/formats/models/prism/statements.hpp"
#include "mobvi/formats/text/text.hpp"
#include "mobvi/queries/missed_goals.hpp"
#include "mobvi/queries/product.hpp"

namespace mobvi::queries {
namespace {

using checks::ActionRewards;
using checks::Payoff;
using checks::Sense;
using formats::in_quotes;
using formats::prism::Aim;
using formats::prism::Earnings;
using formats::prism::Quantity;

Sense other(Sense sense) { return sense == Sense::max ? Sense::min : Sense::max; }

/// Each action's reward together with its state's, but 0 in the states of `unpaid`, which may be empty.
ActionRewards rewards_of(const formats::Model& model, Earnings earnings, const StateMask& unpaid) {
  const Game& game = model.game;
  const formats::RewardStructure steps{"",
                                       {{1}, std::vector<std::uint32_t>(earnings ? 0 : game.state_count())}};
  const formats::RewardStructure& structure = earnings ? model.rewards[*earnings] : steps;
  const auto place_in = [](const formats::RewardValues& values, std::size_t i) -> std::uint64_t {
    return values.places.empty() ? 0 : values.places[i];
  };
  ActionRewards rewards{{0}, std::vector<std::uint32_t>(game.action_count())};
  std::map<Rational, std::uint32_t> by_sum{{0, 0}};
  std::unordered_map<std::uint64_t, std::uint32_t> by_places;
  for (const State s : game.states()) {
    if (!unpaid.empty() && unpaid[index(s)]) continue;
    for (const Action a : game.actions(s)) {
      const auto [known, is_new] = by_places.try_emplace(place_in(structure.states, index(s)) << 32 |
                                                         place_in(structure.actions, index(a)));
      if (is_new) {
        const Rational sum = structure.states[index(s)] + structure.actions[index(a)];
        known->second = by_sum.try_emplace(sum, static_cast<std::uint32_t>(by_sum.size())).first->second;
        if (known->second == rewards.table.size()) rewards.table.push_back(sum);
      }
      rewards.places[index(a)] = known->second;
    }
  }
  return rewards;
}

/// As if the objective had no bounds.
Payoff payoff_of(const Aim& aim, const formats::Model& model) {
  const StateMask& goal = aim.goal.targets;
  if (aim.quantity != Quantity::probability) {
    return {aim.sense, rewards_of(model, aim.earned, goal),
            goal.empty() ? StateMask(model.game.state_count()) : goal};
  }
  Payoff payoff = checks::reaching(model.game, goal, aim.is_complement ? other(aim.sense) : aim.sense);
  for (std::size_t s = 0; s < goal.size(); ++s) {
    if (!aim.allowed[s]) payoff.stops[s] = true;
  }
  return payoff;
}

/// Gives a missed goal the worth that was asked for, through the task's flags and side conditions.
void settle_missed_goal(Task& task, const std::vector<Aim>& aims, std::size_t i, MissedGoal missed_goal,
                        std::vector<std::string>& warnings) {
  const Aim& aim = aims[i];
  const StateMask& goal = aim.goal.targets;
  std::vector<Payoff>& payoffs = task.played.payoffs;
  const bool is_lone_maximum = aims.size() == 1 && aim.sense == Sense::max;
  if (missed_goal == MissedGoal::infinite && is_lone_maximum)
    task.is_infinite = can_force_miss(task.game, goal);
  const std::optional<State> idle = free_miss(task.game, payoffs[i]);
  if (!idle) return;

  const std::string miss =
      fmt::format("a play can miss the goal of {} from state {}", in_quotes(aim.name), task.game.name(*idle));
  if (missed_goal == MissedGoal::so_far) {
    warnings.push_back(miss +
                       "; it keeps the reward so far, while --missed-goal infinite would follow PRISM");
    return;
  }
  if (aim.sense == Sense::max && !is_lone_maximum) {
    throw formats::InputError(
        miss +
        ", which makes the reward infinite; a maximized reward like that is not supported "
        "beside other objectives, but --missed-goal so-far keeps the reward so far, as Storm does");
  }
  warnings.push_back(miss +
                     "; as in PRISM that makes the reward infinite, while --missed-goal so-far would keep "
                     "the reward so far");
  if (task.is_infinite) return;
  if (is_lone_maximum) {
    task.is_dual = true;
    task.played.game = with_sides_swapped(task.game);
    payoffs[i].sense = Sense::min;
  }
  task.measures[i].has_side_condition = true;
  const auto conditions = std::span(payoffs).subspan(aims.size());
  if (std::ranges::find(conditions, goal, &Payoff::stops) == conditions.end())
    payoffs.push_back(checks::reaching(task.game, goal));
}

/// Objectives that count the same thing share a counter, and their order does not change the product.
void apply_bounds(Task& task, const std::vector<Aim>& aims, const formats::Model& model,
                  const formats::Limits& limits) {
  std::set<Earnings> counted;
  for (const Aim& aim : aims) {
    for (const formats::prism::Window& window : aim.windows) counted.insert(window.counted);
  }
  if (counted.empty()) return;
  std::vector<ActionRewards> counters;
  counters.reserve(counted.size());
  for (const Earnings& earnings : counted) counters.push_back(rewards_of(model, earnings, {}));

  std::vector<BoundedPayoff> payoffs;
  payoffs.reserve(task.played.payoffs.size());
  for (Payoff& payoff : task.played.payoffs) payoffs.push_back({std::move(payoff)});
  for (std::size_t i = 0; i < aims.size(); ++i) {
    if (aims[i].quantity == Quantity::probability && !aims[i].windows.empty()) {
      payoffs[i].goal = aims[i].goal.targets;
      payoffs[i].allowed = aims[i].allowed;
    }
    for (const formats::prism::Window& window : aims[i].windows) {
      const auto counter =
          static_cast<std::size_t>(std::distance(counted.begin(), counted.find(window.counted)));
      payoffs[i].bounds.push_back({counter, window.lower, window.upper});
    }
  }
  Product unfolded = product(task.played.game, counters, payoffs, limits);
  task.played = std::move(unfolded.played);
  task.origins = std::move(unfolded.origins);
}

}  // namespace

Task translate(const formats::prism::Statement& statement, const formats::Model& model, const Game& game,
               const Request& request, std::vector<std::string>& warnings) {
  const std::vector<Aim>& aims = statement.aims;
  std::optional<Query> query;
  if (kind(statement.query) != QueryKind::frontier) query = statement.query;
  if (std::ranges::all_of(aims, &Aim::is_reachability)) {
    std::vector<Objective> objectives;
    objectives.reserve(aims.size());
    for (const Aim& aim : aims) objectives.push_back(aim.goal);
    return reachability_task(game.with_objectives(std::move(objectives)), query);
  }

  Task task{game, {game, {}}, {}, {}, query};
  for (const Aim& aim : aims) {
    task.measures.push_back({aim.name, aim.sense, aim.quantity == Quantity::probability, aim.is_complement});
    task.played.payoffs.push_back(payoff_of(aim, model));
  }
  for (std::size_t i = 0; i < aims.size(); ++i) {
    if (aims[i].quantity == Quantity::until_goal)
      settle_missed_goal(task, aims, i, request.missed_goal, warnings);
  }
  apply_bounds(task, aims, model, request.reading.limits);
  return task;
}

}  // namespace mobvi::queries
