// Games on which some plausible way to handle mixed objectives goes wrong, each with its right value.
#include <gtest/gtest.h>

#include <algorithm>

#include "mobvi/checks/oracles/exact_sets.hpp"
#include "mobvi/formats/models/convert.hpp"
#include "mobvi/queries/question.hpp"
#include "mobvi/queries/solve.hpp"
#include "tests/support/games.hpp"

namespace mobvi::queries {
namespace {

using test::point;

/// A game as test::game reads it. Each list of rewards has a number for every action, and they are named r1,
/// r2, ...
class Trap {
 public:
  explicit Trap(const std::string& game, const std::vector<std::string>& rewards = {})
      : model_(formats::model_of(test::game(game))) {
    for (const std::string& list : rewards) {
      formats::RewardValues values{point(list), {}};
      EXPECT_EQ(values.table.size(), model_.game.action_count());
      for (std::uint32_t a = 0; a < values.table.size(); ++a) values.places.push_back(a);
      model_.rewards.push_back({'r' + std::to_string(model_.rewards.size() + 1), {}, values});
    }
  }

  Trap so_far() const {
    Trap other = *this;
    other.missed_goal_ = MissedGoal::so_far;
    return other;
  }

  /// The bounds must close around the set with these vertices.
  void has_frontier(const std::string& property, const std::vector<std::string>& vertices) const {
    SCOPED_TRACE(property);
    const Outcome outcome = answer(property);
    std::vector<Point> truth;
    std::ranges::transform(vertices, std::back_inserter(truth), point);
    for (const Constraint& facet : checks::oracle::hull_of(outcome.bounds.senses, truth).constraints) {
      for (const Point& x : outcome.bounds.lower.vertices)
        EXPECT_TRUE(satisfies(x, facet)) << mobvi::to_string(x);
    }
    for (const checks::HalfSpace& facet : outcome.bounds.upper.facets) {
      for (const Point& x : truth) EXPECT_LE(dot(facet.normal, x), facet.bound) << mobvi::to_string(x);
    }
    EXPECT_EQ(outcome.evidence, Evidence::proof);
    EXPECT_LT(additive_gap(outcome.bounds).value_or(1), Options().epsilon);
  }

  void has_value(const std::string& property, const Rational& value) const {
    SCOPED_TRACE(property);
    const Outcome outcome = answer(property);
    ASSERT_TRUE(outcome.value && outcome.value->lower && outcome.value->upper);
    EXPECT_LE(*outcome.value->lower, value);
    EXPECT_GE(*outcome.value->upper, value);
    EXPECT_TRUE(outcome.is_settled);
  }

  void is_infinite(const std::string& property) const {
    const Outcome outcome = answer(property);
    EXPECT_TRUE(outcome.value && !outcome.value->lower && !outcome.value->upper && outcome.is_settled)
        << property;
  }

  void decides(const std::string& property, bool achievable) const {
    EXPECT_EQ(answer(property).achievable, achievable) << property;
  }

  void refuses(const std::string& property, const std::vector<std::string>& words) const {
    try {
      answer(property);
      ADD_FAILURE() << property << " is answered";
    } catch (const formats::InputError& error) {
      for (const std::string& word : words)
        EXPECT_NE(std::string(error.what()).find(word), std::string::npos) << word << " in " << error.what();
    }
  }

 private:
  Outcome answer(const std::string& property) const {
    const Request request{"", formats::Source{"the property", property}, {}, {}, missed_goal_};
    const Question question = read_questions(model_, request).at(0);
    if (question.refusal) throw formats::InputError(*question.refusal);
    return solve(*question.task, {Engine::fast});
  }

  formats::Model model_;
  MissedGoal missed_goal_ = MissedGoal::infinite;
};

const std::string reach_and_safety = R"(multi(Pmax=? [F "t1"], Pmax=? [G !"t2"]))";

// Eight shortcuts.

TEST(Traps, WaitingDoesNotDiscountTheRiskAlone) {
  // The only way to the goal is a jump that also does harm.
  const Trap ledge("ledge max 00 | ledge | hurt:3/4 home:1/4; hurt max 11 | hurt; home max 10 | home");
  ledge.has_frontier(reach_and_safety, {"0 1", "1 1/4"});
  ledge.decides(R"(multi(P>=0.9 [F "t1"], P>=0.9 [G !"t2"]))", false);
}

TEST(Traps, TheOuterBoundDoesNotDiscountAGoal) {
  const Trap road("a max 00 | b; b min 00 | c | goal; c max 00 | goal; goal max 10 | goal");
  road.has_frontier(reach_and_safety, {"1 1"});
  road.decides(R"(multi(P>=1 [F "t1"], P>=1 [G !"t2"]))", true);
}

TEST(Traps, AFixpointFromBelowDoesNotBoundSafety) {
  const Trap patrol("a max 00 | b | bad; b min 00 | a | b; bad max 11 | bad");
  patrol.has_value(R"(Pmax=? [G !"t2"])", 1);
  patrol.has_frontier(reach_and_safety, {"0 1", "1 0"});
}

TEST(Traps, TheInnerBoundDiscountsNeitherSafetyNorCost) {
  // Thirds are no binary fractions: rounded down, this loop would keep no promise.
  const Trap mill("a max 0 | a:1/3 b:2/3; b max 0 | a:2/3 b:1/3", {"0 2"});
  mill.decides(R"(P>=1 [G !"t1"])", true);
  mill.is_infinite(R"(R{"r1"}min=? [C])");
  mill.decides(R"(multi(P>=0.5 [G !"t1"], R{"r1"}<=1000000000 [C]))", false);
}

TEST(Traps, GoingAtTheLastMomentHidesNoRisk) {
  const Trap bait(
      "wait max 00 | wait | bait; bait max 10 | hook:2/3 free:1/3; hook max 01 | hook; free max 00 | free");
  bait.has_frontier(reach_and_safety, {"0 1", "1 1/3"});
}

TEST(Traps, SafetyIsNotReachingASafeRegion) {
  const Trap siege("m min 00 | s | bad:2/5 safe:3/5; s max 00 | m; bad max 01 | bad; safe max 10 | safe");
  siege.has_value(R"(Pmax=? [G !"t2"])", Rational(3, 5));
  siege.has_frontier(reach_and_safety, {"0 3/5"});
}

TEST(Traps, WeightedSumsOnlyBoundAGame) {
  const Trap fork("m min 00 | one:4/5 two:1/5 | one:1/4 two:3/4; one max 10 | one; two max 01 | two",
                  {"3 1 0 0"});
  fork.has_frontier(R"(multi(Pmax=? [F "t1"], Pmax=? [F "t2"]))", {"1/4 1/5"});
  fork.has_frontier(R"(multi(Pmax=? [F "t1"], R{"r1"}min=? [C]))", {"1/4 3"});
}

TEST(Traps, AnEventAndItsComplementAreAnsweredApart) {
  const Trap whim("m min 0 | hit:9/10 miss:1/10 | hit:1/5 miss:4/5; hit max 1 | hit; miss max 0 | miss");
  whim.has_frontier(R"(multi(Pmax=? [F "t1"], Pmax=? [G !"t1"]))", {"1/5 1/10"});
  whim.has_frontier(R"(multi(Pmax=? [F "t1"], Pmin=? [F "t1"]))", {"1/5 9/10"});
}

// Until, and stopping games.

TEST(Traps, AnExitBehindALostStateDoesNotCount) {
  const Trap moat(
      "s max 00 | s | goal:2/5 out:3/5 | moat; moat max 01 | gate; gate max 00 | s | goal; goal max 10 | "
      "goal;"
      "out max 00 | out");
  moat.has_value(R"(Pmax=? [!"t2" U "t1"])", Rational(2, 5));
  moat.has_frontier(R"(multi(Pmax=? [!"t2" U "t1"], Pmax=? [F "t1"]))", {"0 1", "2/5 2/5"});
}

TEST(Traps, AStoppingGameTradesRewardAgainstCost) {
  // Each round pays 1 and costs 1. Minimizer ends the game early to deny the pay, and late to raise the cost.
  // Always to go on ensures (2, 4). But Maximizer sees each move, and goes on less often after a late one.
  const Trap shift("s max 0 | end | m; m min 0 | s:1/2 end:1/2 | s:3/4 end:1/4; end max 1 | end",
                   {"0 1 0 0 0", "0 0 1 1 0"});
  shift.has_frontier(R"(multi(R{"r1"}max=? [C], R{"r2"}min=? [F "t1"]))", {"0 0", "2 2"});
}

// Rewards without stopping.

TEST(Traps, SafetyThatCostsForEverIsNotOnTheFrontier) {
  const Trap rent("flat max 0 | flat | street:3/4 friend:1/4; street max 1 | street; friend max 0 | friend",
                  {"1 0 0 0"});
  rent.has_value(R"(Pmax=? [G !"t1"])", 1);
  rent.has_frontier(R"(multi(Pmax=? [G !"t1"], R{"r1"}min=? [C]))", {"1/4 0"});
  rent.decides(R"(multi(P>=0.3 [G !"t1"], R{"r1"}<=1000000 [C]))", false);
  rent.is_infinite(R"(multi(P>=0.3 [G !"t1"], R{"r1"}min=? [C]))");
}

TEST(Traps, CostsThatAreFiniteApartNeedNotBeSoTogether) {
  const Trap dilemma("s max 0 | a | b; a max 0 | a; b max 0 | b", {"2 0 0 1", "0 3 1 0"});
  dilemma.has_value(R"(R{"r1"}min=? [C])", 2);
  dilemma.has_value(R"(R{"r2"}min=? [C])", 3);
  dilemma.has_frontier(R"(multi(R{"r1"}min=? [C], R{"r2"}min=? [C]))", {});
}

TEST(Traps, FiniteCostsCanNeedMemory) {
  const Trap errand("s max 00 | shop | home; shop max 10 | s; home max 01 | home");
  errand.has_frontier(R"(multi(Tmin=? [F "t1"], Tmin=? [F "t2"]))", {"1 3"});
}

TEST(Traps, FiniteRewardsCanHaveAnInfiniteWeightedSum) {
  const Trap spite("s max 0 | m; m min 0 | m | m", {"2 1 0", "1 0 1"});
  spite.has_frontier(R"(multi(R{"r1"}max=? [C], R{"r2"}max=? [C]))", {"2 1"});
}

// An infinite reward.

TEST(Traps, AnEndlessRewardIsNeverGivenANumber) {
  const Trap mine("s max 0 | pit; pit max 0 | pit | out; out max 1 | out", {"0 2 0 0", "0 1 0 0"});
  mine.is_infinite(R"(R{"r1"}max=? [C])");
  mine.decides(R"(R{"r1"}>=1000000 [C])", true);
  mine.refuses(R"(multi(R{"r1"}max=? [C], R{"r2"}min=? [C]))", {"r1", "pit", "infinite"});
}

// A cost until a goal.

TEST(Traps, AFreeLoopDoesNotReachTheGoal) {
  const Trap toll("s max 00 | s | goal | fine:1/2 goal:1/2; fine max 01 | goal; goal max 10 | goal",
                  {"0 5 2 0 0"});
  const std::string both = R"(multi(R{"r1"}min=? [F "t1"], Pmin=? [F "t2"]))";
  toll.has_value(R"(R{"r1"}min=? [F "t1"])", 2);
  toll.decides(R"(R{"r1"}<=1 [F "t1"])", false);
  toll.has_frontier(both, {"2 1/2", "5 0"});
  toll.has_value(R"(R{"r1"}min=? [Fc "t1"])", 0);
  toll.so_far().has_frontier(both, {"0 0"});
}

TEST(Traps, MinimizerMakesACostInfiniteByMissingTheGoal) {
  const Trap stall("m min 0 | m | goal; goal max 1 | goal", {"0 4 0"});
  stall.is_infinite(R"(R{"r1"}min=? [F "t1"])");
  stall.so_far().has_value(R"(R{"r1"}min=? [F "t1"])", 4);
}

TEST(Traps, NoCostCountsAfterItsGoal) {
  const Trap relay("s max 00 | goal; goal max 10 | far; far max 01 | far", {"2 7 1"});
  relay.has_frontier(R"(multi(R{"r1"}min=? [F "t1"], Pmax=? [F "t2"]))", {"2 1"});
}

// A reward until a goal that can be missed.

TEST(Traps, MinimizerMustReachTheGoalToKeepARewardFinite) {
  const Trap debt("m min 0 | m | s; s max 0 | goal | m:1/2 goal:1/2; goal max 1 | goal", {"0 1 2 1 0"});
  debt.has_value(R"(R{"r1"}max=? [F "t1"])", 4);
  debt.so_far().has_value(R"(R{"r1"}max=? [F "t1"])", 0);
  debt.refuses(R"(multi(R{"r1"}max=? [F "t1"], Pmax=? [F "t1"]))", {"r1", "infinite"});
  debt.so_far().has_frontier(R"(multi(R{"r1"}max=? [F "t1"], Pmax=? [F "t1"]))", {"0 0"});
}

TEST(Traps, ACheapExitThatTheOtherSideOwnsLowersNoValue) {
  // Whoever must reach the goal pays 3, since the other side sends the play back for as long as it likes.
  const Trap toll("gate max 00 | goal | yard; yard min 00 | gate | goal; goal max 11 | goal",
                  {"3 0 0 5/2 0"});
  toll.has_value(R"(R{"r1"}min=? [F "t1"])", 3);
  toll.has_value(R"(multi(R{"r1"}min=? [C], P>=1 [F "t1"]))", 3);
  toll.decides(R"(multi(R{"r1"}<=2.75 [C], P>=1 [F "t1"]))", false);
  toll.has_frontier(R"(multi(R{"r1"}min=? [F "t1"], Pmax=? [F "t2"]))", {"3 1"});
  const Trap swapped("gate min 0 | goal | yard; yard max 0 | gate | goal; goal max 1 | goal",
                     {"3 0 0 5/2 0"});
  swapped.has_value(R"(R{"r1"}max=? [F "t1"])", 3);
}

TEST(Traps, MaximizerMakesARewardInfiniteByMissingTheGoal) {
  const Trap idle("s max 0 | s | goal; goal max 1 | goal", {"0 4 0"});
  idle.is_infinite(R"(R{"r1"}max=? [F "t1"])");
  idle.so_far().has_value(R"(R{"r1"}max=? [F "t1"])", 4);
}

}  // namespace
}  // namespace mobvi::queries
