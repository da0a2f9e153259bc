// Reachability as total reward, the only form in which PRISM-games takes several objectives on a game.
#include <fmt/core.h>

#include <algorithm>

#include "mobvi/formats/models/writers.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats {
namespace {

/// A state, and the objectives whose targets were visited before it, as bits.
using Visit = std::pair<State, std::uint32_t>;

/// The reachable part of the product. Its targets are the first visits, so a play meets each at most once.
Game first_visit_product(const Game& game, const Limits& limits) {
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
    builder.add_state(fmt::format("(s={},seen={})", index(s), seen), game.player(s));
    for (std::size_t i = 0; i < game.dimension(); ++i) {
      first_visits[i].targets.push_back(game.is_target(s, i) && (seen >> i & 1) == 0);
      if (game.is_target(s, i)) seen |= 1U << i;
    }
    for (const Action a : game.actions(s)) {
      builder.add_action(game.name(a));
      for (const Transition t : game.transitions(a)) {
        const auto [entry, is_new] = numbers.try_emplace({t.target, seen}, static_cast<State>(visits.size()));
        if (is_new) visits.push_back(entry->first);
        builder.add_transition(entry->second, game.probability(t));
      }
    }
  }
  return std::move(builder).build(State{0}, std::move(first_visits));
}

std::string rewards_text(const Game& product, std::size_t objective) {
  const StateMask& paying = product.objectives()[objective].targets;
  std::string text = fmt::format("# Reward structure \"r{}\"\n# State rewards\n{} {}\n", objective + 1,
                                 product.state_count(), std::count(paying.begin(), paying.end(), true));
  for (const State s : product.states()) {
    if (paying[index(s)]) text += fmt::format("{} 1\n", index(s));
  }
  return text;
}

std::string query_text(std::size_t objectives) {
  if (objectives == 1) return "<<1>> R{\"r1\"}max=? [C]\n";
  std::string parts;
  for (std::size_t i = 1; i <= objectives; ++i)
    parts += fmt::format("{}R{{\"r{}\"}}>=0 [C]", i > 1 ? " & " : "", i);
  return fmt::format("<<1>> ({})\n", parts);
}

}  // namespace

Conversion write_reward_encoding(const Game& game, const std::string& stem, const Limits& limits) {
  if (game.dimension() == 0 || game.dimension() > 31)
    throw InputError("the reward encoding needs from 1 to 31 objectives");
  const Game product = first_visit_product(game, limits);
  Conversion conversion = write_explicit(model_of(product), stem, Precision::floating_point);
  for (std::size_t i = 0; i < product.dimension(); ++i) {
    conversion.files.push_back({fmt::format("{}{}.srew", stem, i + 1), rewards_text(product, i)});
  }
  conversion.files.push_back({stem + ".props", query_text(product.dimension())});
  return conversion;
}

}  // namespace mobvi::formats
