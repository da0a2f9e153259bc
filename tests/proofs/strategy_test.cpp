// From promises to strategies, and what verification makes of them.
#include "mobvi/queries/strategy.hpp"

#include <gtest/gtest.h>

#include "mobvi/queries/follow.hpp"
#include "mobvi/queries/strategy_merge.hpp"
#include "mobvi/queries/strategy_start.hpp"
#include "mobvi/queries/verify.hpp"
#include "tests/support/games.hpp"

namespace mobvi::test {
namespace {

using queries::Strategy;
using queries::Task;

Strategy strategy_at(const Task& task, const Point& x, queries::Engine engine = queries::Engine::reference) {
  const queries::Outcome outcome = solve(task, {.engine = engine, .proof = true});
  return strategy_for(task, outcome.proof.value(), x);
}

TEST(Strategies, ARetryLoopIsMemoryless) {
  const Task task = queries::reachability_task(
      game("s max 0 | s | s:1/2 goal:1/4 sink:1/4;  goal max 1 | s;  sink max 0 | sink"));
  const Strategy strategy = strategy_at(task, point("49/100"));
  EXPECT_TRUE(is_memoryless(strategy));
  ASSERT_EQ(strategy.nodes[0].moves.size(), 1U);
  EXPECT_EQ(strategy.nodes[0].moves[0].action, Action{1});
  EXPECT_EQ(verify(task, strategy).valid, true);
}

TEST(Strategies, RememberTheTargetsThatWereVisited) {
  const Task task = queries::reachability_task(
      game("s max 00 | t | win:1/2 lose:1/2;  t max 01 | s;  win max 10 | win;  lose max 00 | lose"));
  for (const auto engine : {queries::Engine::reference, queries::Engine::fast}) {
    Strategy strategy = strategy_at(task, point("1/2 1"), engine);
    EXPECT_FALSE(is_memoryless(strategy));
    EXPECT_EQ(strategy.nodes.size(), 5U);
    EXPECT_EQ(verify(task, strategy).valid, true);
    strategy.ensures[0] += ratio(1, 1'000'000);
    EXPECT_EQ(verify(task, strategy).valid, false);
  }
}

TEST(Strategies, NeedNoMemoryOfWhatNoLongerMatters) {
  const Task task = queries::reachability_task(
      game("s max 00 | s | a:1/2 m:1/2;  a max 10 | m;  m max 00 | m | b;  b max 01 | s | b"));
  for (const auto engine : {queries::Engine::reference, queries::Engine::fast}) {
    EXPECT_TRUE(is_memoryless(strategy_at(task, point("1/2 9/10"), engine)));
  }
}

TEST(Strategies, DrawAMoveRatherThanRememberADraw) {
  const Task task = queries::reachability_task(
      game("s min 00 | t | t:1/2 u:1/2;  t max 00 | u;  u max 00 | a | b;  a max 10 | a;  b max 01 | b"));
  for (const auto engine : {queries::Engine::reference, queries::Engine::fast}) {
    const Strategy strategy = strategy_at(task, point("1/4 3/4"), engine);
    EXPECT_EQ(verify(task, strategy).valid, true);
  }
  const Task plain = queries::reachability_task(task.game.with_initial(state(task.game, "t")));
  const Strategy strategy = strategy_at(plain, point("1/4 3/4"));
  EXPECT_TRUE(is_memoryless(strategy));
  EXPECT_EQ(strategy.nodes[1].moves.at(1).probability, checks::Exact::fraction(3, 4));
}

TEST(Strategies, OfRandomGamesSurviveTheirFileAndVerify) {
  for (std::uint64_t seed = 0; seed < 80; ++seed) {
    SCOPED_TRACE(seed);
    const Task task = queries::reachability_task(random_game(seed, 1 + seed % 3, 5));
    const auto engine = seed % 2 == 0 ? queries::Engine::reference : queries::Engine::fast;
    const queries::Outcome outcome = solve(task, {.engine = engine, .max_iterations = 5, .proof = true});
    const std::vector<Point>& vertices = outcome.bounds.lower.vertices;
    const Point middle = times(ratio(499, 1000), plus(vertices.front(), vertices.back()));
    const std::string text = to_json(task, strategy_for(task, outcome.proof.value(), middle));
    const Strategy strategy = read_strategy({"s", text}, task);
    EXPECT_EQ(to_json(task, strategy), text);
    EXPECT_EQ(to_json(task, merged(strategy)), text);
    EXPECT_EQ(verify(task, strategy).valid, true);
    EXPECT_THROW(strategy_for(task, *outcome.proof, Point(middle.size(), 2)), std::invalid_argument);
  }
}

TEST(Strategies, StartWithShortProbabilitiesAndRoomToSpare) {
  const std::vector<checks::Payoff> payoffs{{checks::Sense::max, {}, {}}, {checks::Sense::min, {}, {}}};
  const std::vector<Point> points{point("1 7"), point("0 0"), point("1/4 7")};
  EXPECT_EQ(queries::mixture_for(payoffs, points, point("1/3 10/3")), point("2/5 3/5 0"));
  EXPECT_EQ(queries::mixture_for(payoffs, points, point("1/3 7/3")), point("1/3 2/3 0"));
  EXPECT_EQ(queries::mixture_for(payoffs, points, point("1/3 2")), std::nullopt);
}

/// A counter on one state: it waits, leaves at a certain count, and has a twin of each node.
TEST(Strategies, MergeJustTheNodesThatPlayAlike) {
  constexpr std::uint32_t length = 50;
  const checks::Exact half = checks::Exact::fraction(1, 2);
  Strategy strategy{{}, {{0, half}, {1, half}}, {}};
  for (std::uint32_t k = 0; k < 2 * length; ++k) {
    const std::uint32_t next = (k / 2 + 1) % length * 2;
    const checks::Exact share = checks::Exact::fraction(1, 2 + k);
    strategy.nodes.push_back(
        {State{0}, {{Action{next == 0 ? 1U : 0U}, 1, {{next, share}, {next + 1, 1 - share}}}}});
  }
  const Strategy small = merged(strategy);
  ASSERT_EQ(small.nodes.size(), length);
  EXPECT_EQ(small.start, (std::vector<Strategy::Draw>{{0, 1}}));
  EXPECT_EQ(small.nodes.back().moves, (std::vector<Strategy::Move>{{Action{1}, 1, {{0, 1}}}}));
}

TEST(Strategies, LeaveAGameWhoseStepsCountAsBefore) {
  const Game choice = game("s max 00 | a | b;  a max 10 | a;  b max 01 | b");
  const auto leading_to = [](State s, Action a, std::uint32_t next) {
    return Strategy::Node{s, {{a, 1, {{next, 1}}}}};
  };
  const Strategy strategy{{},
                          {{0, checks::Exact::fraction(1, 4)}, {1, checks::Exact::fraction(3, 4)}},
                          {leading_to(State{0}, Action{0}, 2), leading_to(State{0}, Action{1}, 3),
                           leading_to(State{1}, Action{2}, 2), leading_to(State{2}, Action{3}, 3)}};
  const queries::Remainder left(strategy, choice, choice, {}, {});
  ASSERT_EQ(left.game().state_count(), 3U);
  std::vector<Rational> chances(2);
  for (const Transition t : left.game().transitions(Action{0})) {
    chances[left.mask(choice.objectives()[1].targets)[index(t.target)] ? 1 : 0] += left.game().probability(t);
  }
  EXPECT_EQ(chances, point("1/4 3/4"));
  const formats::RewardValues rewards{{0, 8}, {1, 0, 0, 0}};
  EXPECT_EQ(left.action_rewards(rewards)[0], 2);
  EXPECT_TRUE(left.averages(rewards));
}

}  // namespace
}  // namespace mobvi::test
