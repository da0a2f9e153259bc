#include "mobvi/fast/solve.hpp"

#include <gtest/gtest.h>

#include "mobvi/checks/proofs/certificate.hpp"
#include "mobvi/reference/mo_bvi.hpp"
#include "mobvi/reference/sets/gap.hpp"
#include "tests/support/games.hpp"

namespace mobvi {
namespace {

using test::below;
using test::game;

Rational tenth_power(unsigned exponent) {
  Integer denominator;
  mpz_ui_pow_ui(denominator.get_mpz_t(), 10, exponent);
  return ratio(1, denominator);
}

void expect_certified(const Game& g, const Result& result) {
  const std::optional<Violation> violation = checks::verify(g, checks::certificate_of(g, result));
  EXPECT_FALSE(violation) << describe(*violation, g);
  const Bounds initial = result.bounds_at(g.initial());
  EXPECT_TRUE(is_subset(result.bounds.lower, initial.lower) && is_subset(initial.upper, result.bounds.upper));
  if (result.status != Status::time_limit) {
    EXPECT_EQ(initial.lower, result.bounds.lower);
    EXPECT_EQ(initial.upper, result.bounds.upper);
  }
  EXPECT_GE(result.gap, gap(initial.lower, initial.upper).at_least);
}

/// Solves the game, and expects a certificate with a gap below ε.
Result certified(const Game& g, const Rational& epsilon) {
  Result result = fast::solve(g, {.epsilon = epsilon, .max_iterations = 100});
  EXPECT_EQ(result.status, Status::converged);
  EXPECT_LT(result.gap, epsilon);
  expect_certified(g, result);
  return result;
}

void expect_frontier(const Game& g, const Set& truth, const Rational& epsilon = tenth_power(6)) {
  const Bounds bounds = certified(g, epsilon).bounds;
  EXPECT_TRUE(is_subset(bounds.lower, truth)) << bounds.lower;
  EXPECT_TRUE(is_subset(truth, bounds.upper)) << bounds.upper;
}

const std::string two_targets = "; first max 10 | first; second max 01 | second; sink max 00 | sink";

TEST(FastSolve, RunningExample) { expect_frontier(test::running_example(), below("1/2 1/2")); }

TEST(FastSolve, CrossesASlowSelfLoop) {
  expect_frontier(game("wait max 00 | wait:999999/1000000 pick:1/1000000;"
                       "pick max 00 | first:4/5 second:1/5 | first:1/5 second:4/5" +
                       two_targets),
                  below("4/5 1/5, 1/5 4/5"));
}

TEST(FastSolve, CrossesASlowLoopOfSeveralStates) {
  expect_frontier(game("a max 00 | b:999999999/1000000000 first:1/2000000000 sink:1/2000000000"
                       "         | b:999999999/1000000000 second:1/1000000000;"
                       "b min 00 | a | c;  c max 00 | a:1/2 b:1/2" +
                       two_targets),
                  below("1/2 0, 0 1"), tenth_power(3));
}

TEST(FastSolve, MixesTheExitsOfASlowLoopThatMinimizerCaps) {
  // Only the last of the ladder's rungs lets Maximizer choose, and each of the others may lead back.
  for (const int rungs : {10, 16}) {
    std::string text =
        "start max 00 | start:1/2 fork:1/2;  fork min 00 | start:1/2 cap:1/2 | r0;"
        "cap min 00 | start:1/2 r0:1/2 | first:2/5 second:3/5;";
    for (int k = 0; k < rungs; ++k)
      text += "r" + std::to_string(k) + " max 00 | start:1/2 r" + std::to_string(k + 1) + ":1/2;";
    text += "r" + std::to_string(rungs) + " max 00 | first | second" + two_targets;
    expect_frontier(game(text), below("2/5 3/5"));
  }
}

TEST(FastSolve, ClosesOnAFlatSetAndOnAThinOne) {
  expect_frontier(game("s max 00 | s:1/2 first:1/2" + two_targets), below("1 0"));
  const Game thin =
      game("s max 00 | first | second:1/1000000000000 sink:999999999999/1000000000000" + two_targets);
  expect_frontier(thin, below("1 0, 0 1/1000000000000"));
}

TEST(FastSolve, ForcedMovesAndTargetsThatAreLeft) {
  expect_frontier(game("s max 00 | a | b;  a max 00 | c;  c min 00 | d;  d max 10 | b;"
                       "b min 00 | b:1/3 second:1/3 sink:1/3 | second" +
                       two_targets),
                  below("1 1/2"));
}

TEST(FastSolve, WidensItsIntegersForASmallEpsilon) {
  expect_frontier(test::running_example(), below("1/2 1/2"), tenth_power(30));
}

TEST(FastSolve, EpsilonZeroEnds) {
  const Game g = game("s max 00 | first:1/3 second:2/3" + two_targets);
  const Result result = fast::solve(g, {.epsilon = 0});
  EXPECT_EQ(result.status, Status::iteration_limit);
  EXPECT_LT(result.gap, tenth_power(15));
  expect_certified(g, result);
}

TEST(FastSolve, TheResultDoesNotDependOnThreads) {
  // These are large enough for a wave to be shared out.
  for (const Game& g : {test::random_game(1, 2, 1500), test::random_game(2, 3, 30)}) {
    const Goal goal{.epsilon = 0, .max_iterations = 1};
    const Result alone = fast::solve(g, goal, {.threads = 1});
    const Result shared = fast::solve(g, goal, {.threads = 4});
    for (const State s : g.states()) {
      ASSERT_EQ(alone.bounds_at(s).lower, shared.bounds_at(s).lower);
      ASSERT_EQ(alone.bounds_at(s).upper, shared.bounds_at(s).upper);
    }
  }
}

TEST(FastSolve, AStopAtAnyMomentLeavesACertificate) {
  const Game g = test::random_game(7, 2, 30);
  for (const double seconds : {0.0, 1e-4, 1e-3, 3e-3, 1e-2}) {
    const Result result = fast::solve(g, {.epsilon = tenth_power(300), .time_limit = Seconds(seconds)});
    EXPECT_EQ(result.status, Status::time_limit);
    expect_certified(g, result);
  }
}

TEST(FastSolve, TheCallerCanEndARun) {
  const Game g = test::running_example();
  EXPECT_EQ(fast::solve(g, {.max_iterations = 0}).bounds.lower, Set::origin(2));
  EXPECT_EQ(fast::solve(g, {.epsilon = 0, .suffices = [](const Bounds&) { return true; }}).iterations, 1);
  const auto object = [&](const Result&) { throw ViolationError({"mine", 1, g.initial(), {}, ""}); };
  EXPECT_EQ(fast::solve(g, {}, {.on_iteration = object}).status, Status::violation);
}

TEST(FastSolve, RefusesWhatItCannotSolve) {
  EXPECT_THROW(fast::solve(test::running_example(), {.epsilon = -1}), std::invalid_argument);
  EXPECT_THROW(fast::solve(test::random_game(0, fast::most_objectives + 1)), std::invalid_argument);
}

TEST(FastSolve, RandomGamesCloseAndAgreeWithTheReference) {
  for (std::size_t objectives = 1; objectives <= 6; ++objectives) {
    for (std::uint64_t seed = 0; seed < (objectives <= 2 ? 60 : 60 / objectives / objectives * 3); ++seed) {
      SCOPED_TRACE(std::to_string(objectives) + " objectives, seed " + std::to_string(seed));
      const Game g = test::random_game(seed, objectives, objectives <= 2 ? 4 + seed % 9 : 4);
      const Bounds fast = certified(g, tenth_power(objectives <= 2 ? 5 : 2)).bounds;
      const Bounds exact = mo_bvi(g, {.max_iterations = 3}).bounds;
      EXPECT_TRUE(is_subset(exact.lower, fast.upper));
      EXPECT_TRUE(is_subset(fast.lower, exact.upper));
    }
  }
}

}  // namespace
}  // namespace mobvi
