// Reachability as total reward, the only form in which PRISM-games takes several objectives on a game.
#include <fmt/core.h>

#include <algorithm>

#include "mobvi/formats/models/writers.hpp"
#include "mobvi/formats/text/text.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats {
namespace {

/// A state, and the objectives whose targets were visited before it, as bits.
using Visit = std::pair<State, std::uint32_t>;

struct Product {
  /// Its targets are the first visits, so a play meets each at most once.
  Game game;
  /// What each state and each action is a copy of.
  std::vector<std::size_t> states;
  std::vector<std::size_t> actions;
};

/// The reachable part of the product.
Product first_visit_product(const Game& game, const Limits& limits) {
  std::vector<std::size_t> states;
  std::vector<std::size_t> actions;
  std::vector<Visit> visits{{game.initial(), 0}};
  std::map<Visit, State> numbers{{visits[0], State{0}}};
  std::vector<Objective> first_visits;
  for (const Objective& objective : game.objectives()) first_visits.push_back({objective.name, {}});
  GameBuilder builder;
  for (std::size_t next = 0; next < visits.size(); ++next) {
    throw_if_stopped();
    if (visits.size() > limits.max_states) {
      throw InputError(fmt::format(
          "the reward encoding has more than {} states; --max-states sets this limit", limits.max_states));
    }
    auto [s, seen] = visits[next];
    states.push_back(index(s));
    builder.add_state(fmt::format("(s={},seen={})", index(s), seen), game.player(s));
    for (std::size_t i = 0; i < game.dimension(); ++i) {
      first_visits[i].targets.push_back(game.is_target(s, i) && (seen >> i & 1) == 0);
      if (game.is_target(s, i)) seen |= 1U << i;
    }
    for (const Action a : game.actions(s)) {
      builder.add_action(game.name(a));
      actions.push_back(index(a));
      for (const Transition t : game.transitions(a)) {
        const auto [entry, is_new] = numbers.try_emplace({t.target, seen}, static_cast<State>(visits.size()));
        if (is_new) visits.push_back(entry->first);
        builder.add_transition(entry->second, game.probability(t));
      }
    }
  }
  return {std::move(builder).build(State{0}, std::move(first_visits)), std::move(states), std::move(actions)};
}

RewardValues copied(const RewardValues& values, const std::vector<std::size_t>& originals) {
  if (values.places.empty()) return {};
  RewardValues copy{values.table, {}};
  copy.places.reserve(originals.size());
  for (const std::size_t original : originals) copy.places.push_back(values.places[original]);
  return copy;
}

/// "r1", "r2", ... for the objectives, then the model's own structures, whose names give way to those.
std::vector<RewardStructure> product_rewards(const Product& product,
                                             const std::vector<RewardStructure>& own) {
  std::vector<RewardStructure> all;
  for (const Objective& objective : product.game.objectives()) {
    all.push_back(
        {fmt::format("r{}", all.size() + 1), {{0, 1}, {objective.targets.begin(), objective.targets.end()}}});
  }
  for (const RewardStructure& rewards : own) {
    all.push_back({rewards.name, copied(rewards.states, product.states),
                   copied(rewards.actions, product.actions), rewards.is_averaged});
  }
  std::vector<std::string> names(all.size());
  std::ranges::transform(all, names.begin(), &RewardStructure::name);
  names = made_distinct(std::move(names));
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (!all[i].name.empty()) all[i].name = names[i];
  }
  return all;
}

std::string query_text(std::size_t objectives) {
  if (objectives == 1) return "<<1>> R{\"r1\"}max=? [C]\n";
  std::string parts;
  for (std::size_t i = 1; i <= objectives; ++i)
    parts += fmt::format("{}R{{\"r{}\"}}>=0 [C]", i > 1 ? " & " : "", i);
  return fmt::format("<<1>> ({})\n", parts);
}

}  // namespace

Conversion write_reward_encoding(const Model& model, const std::string& stem, const Limits& limits) {
  const Game& game = model.game;
  if (game.dimension() == 0 || game.dimension() > 31)
    throw InputError("the reward encoding needs from 1 to 31 objectives");
  const Product product = first_visit_product(game, limits);
  Model encoding = model_of(product.game);
  encoding.rewards = product_rewards(product, model.rewards);
  Conversion conversion = write_explicit(encoding, stem);
  conversion.files.push_back({stem + ".props", query_text(game.dimension())});
  return conversion;
}

}  // namespace mobvi::formats
