#include <algorithm>

#include "mobvi/checks/invariants/invariants.hpp"
#include "mobvi/reference/best_exit.hpp"
#include "mobvi/reference/deflate_secs.hpp"
#include "mobvi/reference/mo_bvi.hpp"
#include "mobvi/reference/runs/query.hpp"
#include "tests/support/properties.hpp"

namespace mobvi::test {
namespace {

using checks::solve_checked;

Game coin_with_unreachable_target() { return game("s max 00 | s:1/2 goal:1/2;  goal max 10 | goal"); }

StateSets uncached_bellman(const Game& g, const StateSets& x) {
  StateSets image;
  for (const State s : g.states()) image.push_back(bellman(g, x, s));
  return image;
}

struct Callback : Observer {
  explicit Callback(std::function<void(const Iteration&)> function) : call(std::move(function)) {}
  void observe(const Iteration& iteration) override { call(iteration); }
  std::function<void(const Iteration&)> call;
};

TEST(Solver, ClosesTheRunningExampleInFourIterations) {
  const Result result = solve_checked(running_example(), {.epsilon = 0});
  EXPECT_EQ(result.status, Status::converged);
  EXPECT_EQ(result.iterations, 4U);
  EXPECT_EQ(result.bounds.lower, below("1/2 1/2"));
  EXPECT_EQ(result.bounds.upper, below("1/2 1/2"));
  EXPECT_EQ(result.gap, 0);
}

TEST(Solver, CountsTargetsThatAreLeftAgainOrOverlap) {
  const Game g =
      game("s max 100 | a:1/2 sink:1/2 | b;  a max 110 | s;  b max 001 | sink;  sink max 000 | sink");
  EXPECT_EQ(solve_checked(g, {.max_iterations = 6}).bounds.lower, below("1 0 1, 1 1/2 1/2"));
}

TEST(Solver, KeepsAnUpperBoundOutsideMecsOnlyWithTheRepair) {
  const Game g = game("s max 0 | goal;  goal max 1 | goal");
  EXPECT_EQ(mo_bvi(g).bounds.upper, below("1"));
  EXPECT_EQ(mo_bvi(g, {}, {.outside_mecs = false}).bounds.upper, below("0"));
}

TEST(Solver, KeepsTheSpikeWithoutTheWholeBestExit) {
  for (const Repairs& repairs : {Repairs{.whole_best_exit = false}, Repairs::as_printed()}) {
    const Result result = solve_checked(running_example(), {.max_iterations = 40}, repairs);
    EXPECT_EQ(result.status, Status::iteration_limit);
    const Polyhedron spike = Polyhedron::from_generators(2, {{point("0 0"), point("7/10 7/10")}, {}, {}});
    EXPECT_EQ(result.bounds.upper, set_union(below("1/2 1/2"), Set::from_pieces(2, {spike})));
    EXPECT_EQ(result.bounds.upper.along(point("2 1")), ratio(1, 4));
  }
}

TEST(Solver, StopsBesideAnUnreachableTargetOnlyWithZeroObjectives) {
  const Result repaired = solve_checked(coin_with_unreachable_target());
  EXPECT_EQ(repaired.iterations, 11U);
  EXPECT_EQ(repaired.gap, ratio(1, 1024));
  const Result printed =
      solve_checked(coin_with_unreachable_target(), {.max_iterations = 50}, {.zero_objectives = false});
  EXPECT_EQ(printed.status, Status::iteration_limit);
  EXPECT_GE(printed.gap, 1);
}

TEST(Solver, NamesItsRepairs) {
  EXPECT_EQ(Repairs::without({"whole-best-exit"}), (Repairs{.whole_best_exit = false}));
  EXPECT_EQ(Repairs::without(Repairs::as_printed().missing()), Repairs::as_printed());
  EXPECT_THROW(Repairs::without({"all"}), std::invalid_argument);
}

TEST(Solver, RefusesAGameWithNoObjectiveAndANegativeEpsilon) {
  EXPECT_THROW(mo_bvi(running_example().with_objectives({})), std::invalid_argument);
  EXPECT_THROW(mo_bvi(running_example(), {.epsilon = -1}), std::invalid_argument);
}

TEST(BestExit, MixesMaximizersExitsAndAddsTheTargetsInside) {
  const Game g = game(
      "a max 001 | b | x;  b max 000 | m | y;  m min 000 | a | z;"
      "x max 100 | x;  y max 010 | y;  z max 110 | z");
  StateSets sets(3, Set::unit_box(3));
  for (const char* corner : {"1 0 0", "0 1 0", "1 1 0"}) sets.push_back(below(corner));
  const Bound upper(g, sets);
  EXPECT_EQ(best_exit({State{0}, State{1}, State{2}}, upper), below("1 0 1, 0 1 1"));
  EXPECT_EQ(best_exit({state(g, "x")}, upper), below("1 0 0"));
}

RC_GTEST_PROP(Solver, CachesChangeNoIterateAndAllInvariantsHold, ()) {
  const Game g = any_game(any_int(1, 3));
  Callback afresh([&](const Iteration& iteration) {
    RC_ASSERT(iteration.lower == uncached_bellman(g, iteration.previous_lower));
    RC_ASSERT(iteration.undeflated_upper == uncached_bellman(g, iteration.previous_upper));
    MecCache empty;
    RC_ASSERT(iteration.upper ==
              deflate_secs(Bound(g, iteration.lower), Bound(g, iteration.undeflated_upper), {}, empty));
  });
  const Result result = solve_checked(g, {.epsilon = 0, .max_iterations = 5}, {}, {&afresh});
  RC_ASSERT(!result.violation);
}

RC_GTEST_PROP(Solver, ConvergesOnGamesRichInEndComponents, ()) {
  const Result result =
      solve_checked(any_game(any_int(1, 2)), {.epsilon = ratio(1, 10), .max_iterations = 200});
  RC_ASSERT(to_string(result.status) == "converged");
  RC_ASSERT(result.gap < ratio(1, 10));
}

RC_GTEST_PROP(Solver, AsPrintedKeepsAtLeastTheRepairedUpperBound, ()) {
  const Game g = any_game(2);
  const Goal goal{.epsilon = 0, .max_iterations = 3};
  const Result printed = mo_bvi(g, goal, {.whole_best_exit = false});
  const Result repaired = mo_bvi(g, goal);
  RC_PRE(printed.iterations == repaired.iterations);
  for (const State s : g.states())
    RC_ASSERT(is_subset(repaired.bounds_at(s).upper, printed.bounds_at(s).upper));
}

TEST(Anytime, AStopInsideAnIterationReportsTheOneBefore) {
  Callback interrupter([](const Iteration& iteration) {
    if (iteration.number < 4) return;
    request_stop(StopReason::interrupted);
    throw_if_stopped();
  });
  const Result result = mo_bvi(coin_with_unreachable_target(), {}, {}, {&interrupter});
  clear_stop();
  EXPECT_EQ(result.status, Status::interrupted);
  EXPECT_EQ(result.iterations, 3U);
  EXPECT_EQ(result.bounds.lower, below("3/4 0"));
  EXPECT_EQ(result.gap, ratio(1, 4));
}

TEST(Anytime, ATimeLimitEndsARunThatNeverWouldAndIsWithdrawn) {
  for (const double seconds : {0.0, 0.02}) {
    const Result result =
        mo_bvi(coin_with_unreachable_target(), {.epsilon = 0, .time_limit = Seconds(seconds)});
    EXPECT_EQ(result.status, Status::time_limit);
    EXPECT_EQ(result.bounds.upper, below("1 0"));
    EXPECT_EQ(stop_requested(), std::nullopt);
  }
  EXPECT_EQ(mo_bvi(running_example(), {.time_limit = Seconds(1e30)}).status, Status::converged);
}

TEST(Anytime, PplStopsOnRequestExceptBehindAShield) {
  const Polyhedron cube = Set::unit_box(3).pieces().front();
  request_stop(StopReason::interrupted);
  EXPECT_THROW(cube.intersection(cube), Stopped);
  {
    const StopShield shield;
    EXPECT_EQ(cube.intersection(cube).corners().size(), 8U);
  }
  EXPECT_THROW(throw_if_stopped(), Stopped);
  clear_stop();
  // With no request of ours standing, only PPL itself can throw.
  abandon_polyhedra(true);
  EXPECT_THROW(below("1 0 0, 0 1 0, 0 0 1"), Stopped);
  abandon_polyhedra(false);
}

TEST(Stopping, AShieldCanLapseOrBeOverruled) {
  request_stop(StopReason::interrupted);
  {
    const TimedShield shield(Seconds(1000));
    EXPECT_NO_THROW(throw_if_stopped());
    insist_on_stop(StopReason::interrupted);
    EXPECT_THROW(throw_if_stopped(), Stopped);
  }
  clear_stop();
  request_stop(StopReason::time_limit);
  const auto endless_work = [] {
    const TimedShield shield(Seconds(0.001));
    while (true) throw_if_stopped();
  };
  EXPECT_THROW(endless_work(), Stopped);
  clear_stop();
}

Threshold at_least(const char* value) { return {point(value)[0], false}; }
Threshold above(const char* value) { return {point(value)[0], true}; }

TEST(Query, TellsStrictThresholdsFromWeakOnes) {
  const Set set = below("1/2 1/2, 1 0");
  const auto achievable = [&](const Threshold& x, const Threshold& y) {
    return answer({{x, y}}, {set, set}).achievable;
  };
  EXPECT_EQ(achievable(at_least("1/2"), at_least("1/2")), true);
  EXPECT_EQ(achievable(above("1/2"), at_least("1/2")), false);
  EXPECT_EQ(achievable(above("1/4"), at_least("1/2")), true);
  EXPECT_EQ(achievable(at_least("1/4"), above("1/2")), false);
  EXPECT_EQ(achievable(at_least("1"), above("0")), false);
  EXPECT_EQ(achievable(at_least("1"), above("-1")), true);
}

TEST(Query, NeverGuessesBetweenTheBounds) {
  const Bounds bounds{below("1/4 1/4"), below("1/2 1/2")};
  const Answer open = answer({{at_least("1/2"), at_least("1/2")}}, bounds);
  EXPECT_EQ(open.achievable, std::nullopt);
  EXPECT_FALSE(is_settled(open, 1));
  EXPECT_EQ(answer({{std::nullopt, std::nullopt}}, bounds).achievable, std::nullopt);
  EXPECT_THROW(kind({{std::nullopt, std::nullopt, at_least("0")}}), std::invalid_argument);
}

TEST(Query, EnclosesAValueOrFindsItInfeasible) {
  const Bounds bounds{below("0 1/2, 1/2 0"), below("0 3/4, 3/4 0")};
  const Answer found = answer({{std::nullopt, at_least("1/8")}}, bounds);
  EXPECT_EQ(found.value.value().lower, ratio(3, 8));
  EXPECT_EQ(found.value.value().upper, ratio(5, 8));
  EXPECT_FALSE(is_settled(found, ratio(1, 4)));
  EXPECT_TRUE(is_settled(found, ratio(1, 3)));
  EXPECT_EQ(answer({{std::nullopt, above("3/4")}}, bounds).achievable, false);
}

TEST(Query, DecidesProbabilityOneOnTheGraph) {
  const Game g = game("s max 0 | s:1/2 goal:1/2;  goal max 1 | goal");
  EXPECT_EQ(decide_on_graph(g, {{at_least("1")}}), true);
  EXPECT_EQ(decide_on_graph(game("s min 0 | s | goal;  goal max 1 | goal"), {{above("0")}}), false);
  EXPECT_EQ(decide_on_graph(g, {{at_least("1/2")}}), std::nullopt);
  EXPECT_EQ(decide_on_graph(g, {{std::nullopt}}), std::nullopt);
}

}  // namespace
}  // namespace mobvi::test
