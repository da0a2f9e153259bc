#include "mobvi/paper/games.hpp"

#include <stdexcept>

#include "mobvi/formats/models/json_game.hpp"
#include "mobvi/paper/rows.hpp"
#include "mobvi/reference/deflate_secs.hpp"
#include "mobvi/reference/get_regions.hpp"
#include "mobvi/reference/mo_bvi.hpp"
#include "mobvi/reference/sets/argmin_regions.hpp"

namespace mobvi::paper {
namespace {

constexpr int most_iterations = 20;

}  // namespace

Game example(const std::string& name) {
  static const std::map<std::string, std::string> texts{
#include "example_texts.inc"
  };
  return formats::read_json_game({name + ".json", texts.at(name)}).game;
}

State state(const Game& game, const std::string& name) {
  for (const State s : game.states()) {
    if (game.name(s) == name) return s;
  }
  throw std::logic_error("an example has no state " + name);
}

Game with_chances(const Game& game, const std::map<std::string, Rational>& chances) {
  GameBuilder builder;
  for (const State s : game.states()) {
    builder.add_state(game.name(s), game.player(s));
    const auto chance = chances.find(game.name(s));
    for (const Action a : game.actions(s)) {
      builder.add_action(game.name(a));
      const auto transitions = game.transitions(a);
      if (chance == chances.end()) {
        for (const Transition t : transitions) builder.add_transition(t.target, game.probability(t));
      } else {
        builder.add_transition(transitions.front().target, chance->second);
        builder.add_transition(transitions.back().target, 1 - chance->second);
      }
    }
  }
  return std::move(builder).build(game.initial(), game.objectives());
}

StateSets fixpoint(const Game& game, StateSets sets) {
  for (int k = 0; k < most_iterations; ++k) {
    StateSets next = bellman(Bound(game, sets));
    if (next == sets) return sets;
    sets = std::move(next);
  }
  throw std::logic_error("the Bellman operator reaches no fixpoint on an example");
}

StateSets achievable(const Game& game) {
  return fixpoint(game, StateSets(game.state_count(), Set::origin(game.dimension())));
}

Bounds solve(const Game& game, State s, const Repairs& repairs) {
  const Result result =
      mo_bvi(game.with_initial(s), {.epsilon = 0, .max_iterations = most_iterations}, repairs);
  if (result.status == Status::interrupted || result.status == Status::time_limit) throw Stopped();
  return result.bounds;
}

StateSets deflated(const Game& game, const StateSets& lower, const StateSets& upper, const Repairs& repairs) {
  MecCache cache;
  return deflate_secs(Bound(game, lower), Bound(game, upper), repairs, cache);
}

std::map<std::string, Region> named_regions(const Component& states, State s, const Bound& lower) {
  const auto actions = lower.game().actions(s);
  std::vector<Set> sets;
  for (const Action a : actions) sets.push_back(lower(s, a));
  std::map<std::string, Region> regions;
  for (const Region& region : get_regions(states, lower)) {
    std::vector<std::string> names;
    for (const std::size_t i : argmin_along(sets, any_direction(region))) {
      names.push_back(lower.game().name(actions[i]));
    }
    if (!regions.emplace(join(names, ","), region).second) {
      throw std::logic_error("two regions of an example have the same best actions");
    }
  }
  return regions;
}

std::string region_of(const std::map<std::string, Region>& regions, const Point& direction) {
  std::vector<std::string> names;
  for (const auto& [name, region] : regions) {
    if (contains(region, direction)) names.push_back(name);
  }
  return join(names, " and ");
}

}  // namespace mobvi::paper
