// Games, their end components and what their graphs decide.
#include <algorithm>

#include "mobvi/reference/graphs/end_components.hpp"
#include "mobvi/reference/graphs/qualitative.hpp"
#include "tests/support/properties.hpp"

namespace mobvi::test {
namespace {

/// Definition 2.2, by the transitive closure of the staying actions.
bool is_end_component(const Game& game, const Component& states) {
  std::vector<StateMask> reaches(game.state_count(), StateMask(game.state_count()));
  for (const State s : states) {
    for (const Action a : game.actions(s)) {
      if (exits(game, a, states)) continue;
      for (const Transition t : game.transitions(a)) reaches[index(s)][index(t.target)] = true;
    }
  }
  const auto linked = [&](State s, State t) -> bool { return reaches[index(s)][index(t)]; };
  for (const State via : states) {
    for (const State s : states) {
      for (const State t : states)
        reaches[index(s)][index(t)] = linked(s, t) || (linked(s, via) && linked(via, t));
    }
  }
  return std::ranges::all_of(
      states, [&](State s) { return std::ranges::all_of(states, [&](State t) { return linked(s, t); }); });
}

Game any_graph() {
  const int count = any_int(1, 6);
  GameBuilder builder;
  for (int s = 0; s < count; ++s) {
    builder.add_state(std::to_string(s), Player::maximizer);
    for (int a = any_int(1, 2); a > 0; --a) {
      builder.add_action("a");
      const int successors = any_int(1, 2);
      for (int i = 0; i < successors; ++i)
        builder.add_transition(static_cast<State>(any_int(0, count - 1)), ratio(1, successors));
    }
  }
  return std::move(builder).build(State{0});
}

TEST(Game, MergesSuccessorsAndDropsZeros) {
  const Game g = game("s max 0 | t:1/4 s:0 t:3/4;  t min 1 | t;  u max 0 | s");
  ASSERT_EQ(g.transitions(Action{0}).size(), 1U);
  EXPECT_EQ(g.probability(g.transitions(Action{0})[0]), 1);
  EXPECT_EQ(g.transition_count(), 3U);
  EXPECT_EQ(reachable_states(g), (StateMask{true, true, false}));
  EXPECT_EQ(g.with_players({Player::minimizer, Player::maximizer, Player::maximizer}).player(State{0}),
            Player::minimizer);
}

TEST(Game, RefusesWhatIsNoGame) {
  EXPECT_THROW(game("s max 0"), std::invalid_argument);
  EXPECT_THROW(game("s max 0 | s:1/2"), std::invalid_argument);
  EXPECT_THROW(game("s max 0 | s:2 s:-1"), std::invalid_argument);
  const Game g = game("s max 0 | s");
  EXPECT_THROW(g.with_initial(State{1}), std::invalid_argument);
  EXPECT_THROW(g.with_players({}), std::invalid_argument);
  EXPECT_THROW(g.with_objectives({{"t", {}}}), std::invalid_argument);
  GameBuilder builder;
  EXPECT_THROW(builder.add_action("a"), std::invalid_argument);
  builder.add_state("s", Player::maximizer);
  EXPECT_THROW(builder.add_transition(State{0}, 1), std::invalid_argument);
  builder.add_action("a");
  builder.add_transition(State{7}, 1);
  EXPECT_THROW(std::move(builder).build(State{0}), std::invalid_argument);
}

RC_GTEST_PROP(EndComponents, AreTheMaximalSetsThatMeetTheDefinition, ()) {
  const Game g = any_graph();
  std::vector<Component> all;
  for (unsigned bits = 1; bits < 1U << g.state_count(); ++bits) {
    Component states;
    std::ranges::copy_if(g.states(), std::back_inserter(states),
                         [&](State s) { return (bits >> index(s) & 1U) != 0; });
    if (is_end_component(g, states)) all.push_back(states);
  }
  std::vector<Component> maximal;
  for (const Component& x : all) {
    if (std::ranges::count_if(all, [&](const Component& y) { return std::ranges::includes(y, x); }) == 1)
      maximal.push_back(x);
  }
  std::ranges::sort(maximal);
  RC_ASSERT(maximal_end_components(g) == maximal);
}

TEST(EndComponents, RespectARestriction) {
  const Game g = game("a max 0 | b | c;  b max 0 | a;  c max 0 | a | c");
  const auto any = [](State, Action) { return true; };
  EXPECT_EQ(maximal_end_components(g, {State{0}, State{2}}, any),
            (std::vector<Component>{{State{0}, State{2}}}));
  EXPECT_EQ(maximal_end_components(g, {State{0}, State{1}, State{2}},
                                   [](State, Action a) { return a != Action{1}; }),
            (std::vector<Component>{{State{0}, State{1}}, {State{2}}}));
  EXPECT_TRUE(maximal_end_components(g, {}, any).empty());
}

TEST(Qualitative, TellsZeroPositiveAndAlmostSureApart) {
  const Game g = game(
      "retry max 0 | retry:1/2 goal:1/2 | sink;  gamble max 0 | gamble | goal:1/2 sink:1/2;"
      "stall min 0 | stall | goal;  forced min 0 | retry | gamble;"
      "leak max 0 | leak:1/2 forced:1/4 goal:1/4;  goal min 1 | sink;  sink max 0 | sink");
  EXPECT_EQ(positive_states(g, 0), (StateMask{true, true, false, true, true, true, false}));
  EXPECT_EQ(almost_sure_states(g, 0), (StateMask{true, false, false, false, false, true, false}));
}

}  // namespace
}  // namespace mobvi::test
