#include "mobvi/checks/oracles/oracles.hpp"

#include <gtest/gtest.h>

#include <set>

#include "mobvi/checks/oracles/mdp_frontier.hpp"
#include "mobvi/checks/oracles/memoryless.hpp"
#include "mobvi/checks/oracles/relations.hpp"
#include "mobvi/reference/mo_bvi.hpp"
#include "tests/support/games.hpp"

namespace mobvi::checks {
namespace {

using test::below;
using test::point;

const std::string outcomes = "; one max 10 | one; two max 01 | two; both max 11 | both; none max 00 | none";

/// A is the triangle below (1,0) and (0,1).
Game choice() { return test::game("s max 00 | s | one | two" + outcomes); }

Result solve(const Game& game) { return mo_bvi(game, {0, 5}); }

/// The reference's result with other bounds at the initial state.
Result forged(const Game& game, Result result, const Bounds& bounds, const Rational& gap = 2) {
  result.bounds = bounds;
  result.gap = gap;
  result.bounds_at = [honest = result.bounds_at, bounds, initial = game.initial()](State s) {
    return s == initial ? bounds : honest(s);
  };
  return result;
}

std::optional<Violation> judge(const Game& game, const char* lower, const char* upper,
                               const Rational& gap = 2) {
  return consult_oracles(game, known_values(game),
                         forged(game, solve(game), {below(lower), below(upper)}, gap));
}

void expect_violation(const std::optional<Violation>& found, const char* oracle, const char* witness) {
  ASSERT_TRUE(found) << oracle;
  EXPECT_EQ(found->invariant, oracle);
  EXPECT_EQ(found->witness, point(witness));
}

TEST(Memoryless, SolvesAChainWithCycles) {
  // A gambler with 1 of 3 coins, who wins each round with probability 1/3, gets all with probability 1/7.
  const Game game =
      test::game("a max 0 | b:1/3 lost:2/3; b max 0 | won:1/3 a:2/3; won max 1 | lost; lost max 0 | lost");
  EXPECT_EQ(known_values(game).axes, (std::vector{point("1/7"), point("3/7"), point("1"), point("0")}));
}

TEST(Memoryless, MinimizerMayStayForEverButMaximizerGainsNothingByIt) {
  const Game game = test::game("s max 00 | s | m | one:1/3 none:2/3; m min 00 | m | both" + outcomes);
  const KnownValues known = known_values(game);
  EXPECT_EQ(known.axes[0], point("1/3 0"));
  EXPECT_EQ(known.axes[1], point("0 0"));
}

TEST(Memoryless, NumbersEveryStrategyOnce) {
  const Game game = test::running_example();
  ASSERT_EQ(strategy_count(game, Player::maximizer), 80);
  EXPECT_EQ(strategy_count(game, Player::minimizer), 3);
  std::set<Strategy> seen;
  for (int number = 0; number < 80; ++number) seen.insert(nth_strategy(game, Player::maximizer, number));
  EXPECT_EQ(seen.size(), 80U);
}

TEST(Memoryless, KnowsTheRunningExample) {
  const KnownValues known = known_values(test::running_example());
  EXPECT_EQ(known.axes[0], point("1/2 1/2"));
  EXPECT_EQ(known.achievable, below("1/2 1/2"));
  EXPECT_FALSE(known.is_mdp);
  ASSERT_EQ(known.mdp_frontiers.size(), 3U);
  EXPECT_EQ(known.mdp_frontiers[0], below("1/2 9/10"));
}

TEST(MdpFrontier, FindsVerticesBetweenTheAxes) {
  EXPECT_EQ(mdp_frontier(test::game("s max 00 | one | two | both:2/3 none:1/3" + outcomes)),
            below("1 0, 2/3 2/3, 0 1"));
}

TEST(MdpFrontier, UsesMemoryInsideAnEndComponent) {
  // No memoryless deterministic strategy visits both, and no play ever leaves.
  const Game game = test::game("s max 00 | l | r; l max 10 | s; r max 01 | s");
  EXPECT_EQ(mdp_frontier(game), below("1 1"));
  EXPECT_EQ(known_values(game).achievable, below("1 0, 0 1"));
}

TEST(MdpFrontier, CountsARepeatedVisitOnce) {
  EXPECT_EQ(mdp_frontier(test::game("s max 00 | t:1/2 none:1/2; t max 10 | s | t | two" + outcomes)),
            below("1/2 1/2"));
}

TEST(MdpFrontier, GainsNothingFromAComponentThatIsNeverEntered) {
  EXPECT_EQ(
      mdp_frontier(test::game("s max 00 | l:1/4 none:3/4 | two; l max 10 | r; r max 00 | l" + outcomes)),
      below("1/4 0, 0 1"));
}

TEST(MdpFrontier, IsExactOnSlowLoopsFlatSetsAndInitialTargets) {
  EXPECT_EQ(mdp_frontier(test::game("s max 00 | s:999998/1000000 one:1/1000000 none:1/1000000" + outcomes)),
            below("1/2 0"));
  EXPECT_EQ(mdp_frontier(test::game("s max 10 | s")), below("1 0"));
  EXPECT_EQ(mdp_frontier(test::game("s max 100 | a | b; a max 010 | a; b max 001 | b")),
            below("1 1 0, 1 0 1"));
}

TEST(Oracles, AcceptTheReferenceAtAnyIteration) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Game game = test::random_game(seed, 1 + seed % 3);
    EXPECT_FALSE(consult_oracles(game, known_values(game), mo_bvi(game, {0, seed / 2}))) << seed;
    EXPECT_FALSE(check_relations(game, solve, Agreement::iterates)) << seed;
  }
}

TEST(Oracles, AcceptUpperBoundsThatAreUnions) {
  const Game game = test::running_example();
  const auto printed = [](const Game& g) { return mo_bvi(g, {0, 4}, Repairs::without({"whole-best-exit"})); };
  ASSERT_FALSE(printed(game).bounds.upper.is_regular());
  EXPECT_FALSE(consult_oracles(game, known_values(game), printed(game)));
  EXPECT_FALSE(check_relations(game, printed, Agreement::iterates));
}

TEST(Oracles, AxisFiresOnEitherBound) {
  const Game game = test::running_example();
  EXPECT_FALSE(judge(game, "1/2 1/2", "1/2 1/2", 0));
  expect_violation(judge(game, "0 501/1000", "1 1"), "oracle/axis", "0 1/2");
  expect_violation(judge(game, "0 0", "499/1000 1"), "oracle/axis", "1/2 0");
}

TEST(Oracles, AxisFiresAwayFromTheInitialState) {
  const Game game = test::running_example();
  const State alpha = test::state(game, "alpha");
  const Result result = forged(game.with_initial(alpha), solve(game), {below("0 0"), below("1/2 1/2")});
  const auto found = consult_oracles(game, known_values(game), result);
  expect_violation(found, "oracle/axis", "0 9/10");
  EXPECT_EQ(found.value().state, alpha);
}

TEST(Oracles, LinearProgramFiresOnEitherBound) {
  expect_violation(judge(choice(), "3/5 3/5", "1 1"), "oracle/mdp", "3/5 3/5");
  const Game game = test::game("s max 00 | l | r; l max 10 | s; r max 01 | s");
  expect_violation(judge(game, "0 0", "1 0, 0 1"), "oracle/mdp", "1 1");
}

TEST(Oracles, FixedMinimizerFires) {
  const Game game = test::game("m min 00 | both | s; s max 00 | one | two" + outcomes);
  expect_violation(judge(game, "3/5 3/5", "1 1"), "oracle/fixed-minimizer", "3/5 3/5");
}

TEST(Oracles, FixedMaximizerFires) {
  expect_violation(judge(test::running_example(), "0 0", "1/2 0, 0 1/2"), "oracle/fixed-maximizer",
                   "1/2 1/2");
}

TEST(Oracles, GapFiresBetweenCorners) {
  // At the corners the gap is 0 and 1/10; along (1, 1/10) it is above 0.16.
  const Game game = test::game("s max 00 | one | two:1/5 none:4/5" + outcomes);
  const auto found = judge(game, "1 0, 0 1/10", "1 0, 0 1/5", Rational(11, 100));
  ASSERT_TRUE(found);
  EXPECT_EQ(found->invariant, "oracle/gap");
  EXPECT_FALSE(judge(game, "1 0, 0 1/10", "1 0, 0 1/5", Rational(18, 100)));
}

/// The relation that breaks if the solver answers `lie` on the games that `trigger` accepts.
std::string broken_by(bool (*trigger)(const Game&), const char* lower, const char* upper,
                      Agreement agreement) {
  const auto liar = [&](const Game& game) {
    return trigger(game) ? forged(game, solve(game), {below(lower), below(upper)}) : solve(game);
  };
  const auto found = check_relations(test::running_example(), liar, agreement);
  return found ? found->invariant : "none";
}

bool is_permuted(const Game& game) { return game.dimension() == 2 && game.objectives()[0].name == "t2"; }
bool is_dropped(const Game& game) { return game.dimension() == 1; }
bool is_renamed(const Game& game) { return game.name(game.initial()) != "p"; }
bool is_duplicated(const Game& game) { return game.actions(game.initial()).size() == 4; }
bool is_handed_over(const Game& game) { return game.player(game.initial()) == Player::maximizer; }

TEST(Relations, EachFiresOnUnsoundBounds) {
  const Agreement loose = Agreement::enclosures;
  EXPECT_EQ(broken_by(is_permuted, "1 1", "1 1", loose), "relation/permute-objectives");
  EXPECT_EQ(broken_by(is_dropped, "0", "1/3", loose), "relation/drop-objective");
  EXPECT_EQ(broken_by(is_renamed, "0 0", "1/2 1/3", loose), "relation/rename-states");
  EXPECT_EQ(broken_by(is_duplicated, "3/5 0", "1 1", loose), "relation/duplicate-action");
  EXPECT_EQ(broken_by(is_handed_over, "0 0", "1/3 1", loose), "relation/hand-to-maximizer");
  EXPECT_EQ(broken_by(is_handed_over, "1 1", "1 1", loose), "none");
}

TEST(Relations, SoundButDifferentBoundsFailOnlyAsIterates) {
  EXPECT_EQ(broken_by(is_renamed, "0 0", "1 1", Agreement::enclosures), "none");
  EXPECT_EQ(broken_by(is_renamed, "0 0", "1/2 1/2", Agreement::iterates), "relation/rename-states");
  EXPECT_EQ(broken_by(is_renamed, "1/2 1/2", "1 1", Agreement::iterates), "relation/rename-states");
}

}  // namespace
}  // namespace mobvi::checks
