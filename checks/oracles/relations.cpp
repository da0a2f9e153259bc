#include "mobvi/checks/oracles/relations.hpp"

#include <algorithm>
#include <numeric>

namespace mobvi::checks {
namespace {

enum class Effect {
  /// Every iterate stays the same.
  none,
  /// A and the lower iterates stay the same; deflation may find other candidates.
  other_candidates,
  /// A and the lower iterates can only grow.
  growth
};

struct Variant {
  std::string relation;
  Game game;
  Effect effect;
  /// For each of the variant's objectives, its place among the original's.
  std::vector<std::size_t> axes;
  bool states_reversed = false;
};

std::vector<std::size_t> all_axes(const Game& game) {
  std::vector<std::size_t> axes(game.dimension());
  std::iota(axes.begin(), axes.end(), 0);
  return axes;
}

Variant with_axes(std::string relation, const Game& game, Effect effect, std::vector<std::size_t> axes) {
  std::vector<Objective> objectives;
  objectives.reserve(axes.size());
  for (const std::size_t i : axes) objectives.push_back(game.objectives()[i]);
  return {std::move(relation), game.with_objectives(objectives), effect, std::move(axes)};
}

State mirrored(const Game& game, State s) { return static_cast<State>(game.state_count() - 1 - index(s)); }

/// The game with new names, and with its states and each state's actions in the opposite order.
Game reversed(const Game& game) {
  GameBuilder builder;
  for (const State place : game.states()) {
    const State s = mirrored(game, place);
    builder.add_state(game.name(s) + "'", game.player(s));
    for (std::size_t i = game.actions(s).size(); i-- > 0;) {
      builder.add_action(game.name(game.actions(s)[i]));
      for (const Transition t : game.transitions(game.actions(s)[i])) {
        builder.add_transition(mirrored(game, t.target), game.probability(t));
      }
    }
  }
  std::vector<Objective> objectives = game.objectives();
  for (Objective& objective : objectives) std::reverse(objective.targets.begin(), objective.targets.end());
  return std::move(builder).build(mirrored(game, game.initial()), objectives);
}

Game with_action_twice(const Game& game, Action repeated) {
  GameBuilder builder;
  for (const State s : game.states()) {
    builder.add_state(game.name(s), game.player(s));
    for (const Action a : game.actions(s)) {
      for (int copy = 0; copy < (a == repeated ? 2 : 1); ++copy) {
        builder.add_action(game.name(a) + std::string(copy, '\''));
        for (const Transition t : game.transitions(a)) builder.add_transition(t.target, game.probability(t));
      }
    }
  }
  return std::move(builder).build(game.initial(), game.objectives());
}

std::vector<Variant> variants(const Game& game) {
  std::vector<Variant> all;
  if (game.dimension() > 1) {
    std::vector<std::size_t> axes = all_axes(game);
    std::rotate(axes.begin(), axes.begin() + 1, axes.end());
    all.push_back(with_axes("relation/permute-objectives", game, Effect::none, axes));
    axes.pop_back();
    all.push_back(with_axes("relation/drop-objective", game, Effect::other_candidates, axes));
  }
  all.push_back({"relation/rename-states", reversed(game), Effect::none, all_axes(game), true});

  const auto states = game.states();
  const auto chooser = std::find_if(states.begin(), states.end(), [&](State s) {
    return game.player(s) == Player::minimizer && game.actions(s).size() > 1;
  });
  // A second copy of one of Minimizer's actions makes an exact tie in every direction.
  const Action repeated = game.actions(chooser == states.end() ? game.initial() : *chooser)[0];
  all.push_back(
      {"relation/duplicate-action", with_action_twice(game, repeated), Effect::none, all_axes(game)});
  if (chooser != states.end()) {
    std::vector<Player> players;
    for (const State s : states) players.push_back(s == *chooser ? Player::maximizer : game.player(s));
    all.push_back({"relation/hand-to-maximizer", game.with_players(players), Effect::growth, all_axes(game)});
  }
  return all;
}

std::vector<Point> projected(const std::vector<Point>& points, const std::vector<std::size_t>& axes) {
  std::vector<Point> images(points.size());
  for (std::size_t p = 0; p < points.size(); ++p) {
    for (const std::size_t i : axes) images[p].push_back(points[p][i]);
  }
  return images;
}

Set projected(const Set& x, const std::vector<std::size_t>& axes) {
  if (axes.size() == x.dimension() && std::ranges::is_sorted(axes)) return x;
  if (x.is_regular()) return Set::below(projected(x.vertices(), axes));
  std::vector<Polyhedron> pieces;
  for (const Polyhedron& piece : x.pieces()) {
    const Generators& from = piece.generators();
    pieces.push_back(Polyhedron::from_generators(
        axes.size(), {projected(from.points, axes), projected(from.closure_points, axes), {}}));
  }
  return Set::from_pieces(axes.size(), pieces);
}

struct Inclusion {
  bool promised;
  const Set& inner;
  const Set& outer;
  const char* detail;
};

std::optional<Violation> compare(const Game& game, const Result& original, const Variant& variant,
                                 const Result& changed, Agreement agreement) {
  const bool in_step = agreement == Agreement::iterates && original.iterations == changed.iterations;
  const bool same_values = variant.effect != Effect::growth;
  const bool same_upper = in_step && variant.effect == Effect::none;
  const StateMask reachable = reachable_states(game);
  for (const State s : game.states()) {
    if (!reachable[index(s)]) continue;
    const Bounds whole = original.bounds_at(s);
    const Bounds before{projected(whole.lower, variant.axes), projected(whole.upper, variant.axes)};
    const Bounds after = changed.bounds_at(variant.states_reversed ? mirrored(game, s) : s);
    for (const Inclusion& inclusion : std::initializer_list<Inclusion>{
             {true, before.lower, after.upper, "the witness is in L, but not in the variant's U"},
             {same_values, after.lower, before.upper, "the witness is in the variant's L, but not in U"},
             {in_step, before.lower, after.lower, "the witness is in L, but not in the variant's L"},
             {in_step && same_values, after.lower, before.lower,
              "the witness is in the variant's L, but not in L"},
             {same_upper, before.upper, after.upper, "the witness is in U, but not in the variant's U"},
             {same_upper, after.upper, before.upper, "the witness is in the variant's U, but not in U"}}) {
      if (!inclusion.promised) continue;
      if (const auto witness = point_outside(inclusion.inner, inclusion.outer)) {
        return Violation{variant.relation, original.iterations, s, *witness, inclusion.detail};
      }
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Violation> check_relations(const Game& game, const std::function<Result(const Game&)>& solve,
                                         Agreement agreement) {
  const Result original = solve(game);
  for (const Variant& variant : variants(game)) {
    if (auto found = compare(game, original, variant, solve(variant.game), agreement)) return found;
  }
  return std::nullopt;
}

}  // namespace mobvi::checks
