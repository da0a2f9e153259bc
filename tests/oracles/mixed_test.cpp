#include "mobvi/checks/oracles/mixed.hpp"

#include <gtest/gtest.h>

#include "mobvi/checks/oracles/mdp_frontier.hpp"
#include "mobvi/checks/oracles/oracles.hpp"
#include "tests/support/games.hpp"

namespace mobvi::checks::oracle {
namespace {

using test::point;
using Points = std::vector<Point>;
constexpr Sense max = Sense::max;
constexpr Sense min = Sense::min;

Formula chance(Operator kind, Sense sense, Condition right, Condition left = {}) {
  return {kind, sense, left, right};
}
Formula reach(Sense sense, std::size_t label) { return chance(Operator::eventually, sense, {label}); }
Formula avoid(std::size_t label) { return chance(Operator::globally, max, {label, true}); }
Formula total(Sense sense, std::size_t rewards = 0) { return {Operator::total, sense, {}, {}, rewards}; }
Formula until_goal(Sense sense) { return {Operator::reward_until, sense, {}, {0}, 0}; }

Formula within(Formula formula, const Window& window) {
  formula.windows.push_back(window);
  return formula;
}

Formula limited(Formula formula, const Rational& value, bool strict = false) {
  formula.threshold = Threshold{value, strict};
  return formula;
}

/// The rewards are those of all actions, in order.
std::string value(const std::string& game, const Formula& formula, const std::string& rewards = "",
                  bool keeps_so_far = false) {
  return to_string(learn(test::game(game), {{formula}, {point(rewards)}, keeps_so_far}).values[0].value());
}

TEST(OneSum, FollowsEachPathOperator) {
  // The first label holds at s and a, and the second at b.
  const std::string game = "s max 10 | a:1/2 c:1/4 b:1/4; a max 10 | a; c max 00 | b; b max 01 | c";
  EXPECT_EQ(value(game, reach(max, 1)), "1/2");
  EXPECT_EQ(value(game, chance(Operator::until, max, {1}, {0})), "1/4");
  EXPECT_EQ(value(game, chance(Operator::weak_until, max, {1}, {0})), "3/4");
  EXPECT_EQ(value(game, chance(Operator::globally, max, {0})), "1/2");
  EXPECT_EQ(value(game, within(reach(max, 1), {{}, 0, 0})), "0");
  EXPECT_EQ(value(game, within(reach(max, 1), {{}, 0, 1})), "1/4");
  EXPECT_EQ(value(game, within(reach(max, 1), {{}, 4, 4})), "1/4");
  EXPECT_EQ(value(game, within(reach(max, 1), {{}, 4})), "1/2");
  EXPECT_EQ(value(game, within(avoid(1), {{}, 0, 1})), "3/4");
  EXPECT_EQ(value(game, within(reach(max, 1), {0, 0, 2}), "1 0 2 0"), "1/4");
  EXPECT_EQ(value(game, within(reach(max, 1), {0, 0, 3}), "1 0 2 0"), "1/2");
  EXPECT_EQ(value(game, within(total(max), {{}, 0, 2}), "1 0 2 0"), "3/2");
  EXPECT_EQ(value(game, within(total(max), {0, 0, 2}), "1 0 2 0"), "1");
}

TEST(OneSum, KnowsWhoCanMakeARewardInfinite) {
  const auto loop = [](const char* player) { return std::string("s ") + player + " 0 | s | g; g max 1 | g"; };
  EXPECT_EQ(value(loop("max"), total(max), "1 3 0"), "inf");
  EXPECT_EQ(value(loop("max"), total(max), "0 3 0"), "3");
  EXPECT_EQ(value(loop("min"), total(max), "1 3 0"), "3");
  EXPECT_EQ(value(loop("min"), total(max), "0 3 0"), "0");
  EXPECT_EQ(value(loop("min"), total(min), "1 3 0"), "inf");
  EXPECT_EQ(value(loop("max"), total(min), "1 3 1"), "inf");
  // A free loop misses the goal.
  EXPECT_EQ(value(loop("max"), until_goal(min), "0 3 5"), "3");
  EXPECT_EQ(value(loop("max"), until_goal(min), "0 3 5", true), "0");
  EXPECT_EQ(value(loop("max"), until_goal(max), "0 3 5"), "inf");
  EXPECT_EQ(value(loop("max"), until_goal(max), "0 3 5", true), "3");
  EXPECT_EQ(value(loop("min"), until_goal(max), "0 3 5"), "3");
  EXPECT_EQ(value(loop("min"), until_goal(max), "0 3 5", true), "0");
  EXPECT_EQ(value(loop("min"), until_goal(min), "0 3 5"), "inf");
  // Neither state gains by leaving the loop alone while the other stays.
  EXPECT_EQ(value("s max 0 | t | s:1/2 t:1/2; t max 0 | s | s:1/2 g:1/2; g max 1 | g", until_goal(min),
                  "1 2 1 1 0"),
            "4");
}

TEST(OneSum, AgreesWithAllPairsOfStrategies) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Game game = test::random_game(seed, 1);
    EXPECT_EQ(learn(game, {{reach(max, 0)}}).values[0],
              Amount{known_values(game).axes[index(game.initial())][0]});
  }
}

Points exactly(const std::string& game, const Property& property, const char* oracle) {
  const Knowledge known = learn(test::game(game), property);
  EXPECT_TRUE(known.is_exact);
  EXPECT_EQ(known.inner.back().oracle, oracle);
  return known.inner.back().set.vertices;
}

TEST(BackwardInduction, LetsMinimizerAnswerEachObjectiveApart) {
  const std::string game =
      "m min 0 | a | b; a max 0 | g | n; b max 0 | g:1/2 n:1/2; g max 1 | g; n max 0 | n";
  EXPECT_EQ(exactly(game, {{reach(max, 0), total(min)}, {point("0 0 4 0 1 0 0")}}, "oracle/acyclic"),
            (Points{point("1/4 1"), point("1/2 2")}));
  EXPECT_EQ(exactly(game, {{reach(max, 0), avoid(0)}}, "oracle/acyclic"), Points{point("1/2 1/2")});
  // To miss the goal costs infinitely much, and Minimizer can see to it.
  EXPECT_EQ(exactly(game, {{reach(max, 0), until_goal(min)}, {point("0 0 4 0 1 0 0")}}, "oracle/acyclic"),
            Points{});
}

TEST(LinearProgram, StaysInAnEndComponentOnlyWhereThatIsFree) {
  const std::string game = "s max 1 | s | t; t max 0 | t";
  const Formula leave = chance(Operator::eventually, max, {0, true});
  const Formula stay = chance(Operator::globally, max, {0});
  EXPECT_EQ(exactly(game, {{leave, stay}}, "oracle/mdp"), (Points{point("0 1"), point("1 0")}));
  EXPECT_EQ(exactly(game, {{stay, total(min)}, {point("1 2 0")}}, "oracle/mdp"), Points{point("0 2")});
  EXPECT_EQ(exactly(game, {{stay, total(min)}, {point("1 2 1")}}, "oracle/mdp"), Points{});
  EXPECT_FALSE(learn(test::game(game), {{stay, total(max)}, {point("1 2 0")}}).is_exact);
}

TEST(LinearProgram, StopsACostAtItsGoalThoughThePlayGoesOn) {
  const std::string game = "s max 00 | s | g | p:1/2 g:1/2; g max 10 | g | s; p max 01 | s";
  EXPECT_EQ(exactly(game, {{until_goal(min), reach(max, 1)}, {point("0 1 4 9 9 9")}}, "oracle/mdp"),
            Points{point("1 1")});
}

TEST(LinearProgram, AgreesWithTheOneForReachability) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Game game = test::random_game(seed, 2);
    const Arena arena = unroll(game, free_play(game), {{reach(max, 0), reach(max, 1)}}, 1000).value();
    EXPECT_EQ(linear_program(arena, 100'000'000).value().inner.vertices, mdp_frontier(game).vertices())
        << seed;
  }
}

TEST(LinearProgram, EnclosesTheSetWhenItsWorkRunsOut) {
  const Game game = test::game("s max 00 | s | a | b; a max 10 | a; b max 01 | b");
  const Arena arena = unroll(game, free_play(game), {{reach(max, 0), reach(max, 1)}}, 100).value();
  EXPECT_FALSE(linear_program(arena, 215));
  const Enclosure first = linear_program(arena, 216).value();
  EXPECT_FALSE(first.is_exact);
  EXPECT_EQ(first.inner.vertices.size(), 1U);
  ASSERT_EQ(first.outer.constraints.size(), 1U);
  EXPECT_EQ(first.outer.constraints[0].bound, 1);
}

TEST(Evaluation, ShowsMinimizerTheMemory) {
  // A coin tells Maximizer where to go later, and Minimizer sees it: left at a, or left at b.
  const Game game = test::game("m min 0 | a | b; a max 0 | g | n; b max 0 | g | n; g max 1 | g; n max 0 | n");
  Controller controller = free_play(game);
  const auto only = [&](std::size_t s, std::size_t option) {
    controller.nodes.push_back({State(s), {controller.nodes[s].options[option]}});
    return controller.nodes.size() - 1;
  };
  controller.start.clear();
  for (const std::size_t side : {0, 1}) {
    Node chooser = controller.nodes[0];
    chooser.options[0][0].next[0].to = only(1, side);
    chooser.options[1][0].next[0].to = only(2, 1 - side);
    controller.start.push_back({controller.nodes.size(), Rational(1, 2)});
    controller.nodes.push_back(chooser);
  }
  const Property property{{reach(max, 0), avoid(0), total(min)}, {point("0 1 2 0 4 0 0 0")}};
  EXPECT_EQ(ensured_by(game, controller, property, 100), (std::vector<Amount>{{0}, {0}, {Rational(7, 2)}}));
  EXPECT_FALSE(ensured_by(game, controller, property, 2));
}

/// Success costs 4 times its probability, on an MDP with a loop.
class Objections : public testing::Test {
 protected:
  std::string about(const Statement& said,
                    const std::vector<Formula>& formulas = {reach(max, 0), total(min)}) {
    const Property property{formulas, {point(rewards)}};
    const auto objection = object_to(property, learn(test::game(game), property), said);
    return objection ? objection->oracle : "none";
  }
  static Statement bounds(const Points& lower, const Points& upper, std::optional<Rational> gap = {}) {
    return {FrontierBounds{{max, min}, {lower, {}}, {upper, {}}}, std::move(gap)};
  }
  static Statement verdict(bool achievable) { return {{}, {}, achievable}; }
  static Statement between(const Amount& least, const Amount& most) {
    return {{}, {}, true, {{least, most}}};
  }

  std::string game = "s max 0 | s | s:1/2 g:1/2; g max 1 | g";
  std::string rewards = "0 2 0";
  const Points truth{point("0 0"), point("1 4")};
  const Points too_good{point("0 0"), point("1 3")};
  const Points too_poor{point("0 0"), point("1 5")};
};

TEST_F(Objections, ToBounds) {
  EXPECT_EQ(about(bounds(truth, truth, 0)), "none");
  EXPECT_EQ(about(bounds(too_poor, too_good, Rational(1, 5))), "none");
  EXPECT_EQ(about(bounds(too_poor, too_good, Rational(1, 6))), "oracle/gap");
  EXPECT_EQ(about(bounds(too_good, too_good)), "oracle/mdp");
  EXPECT_EQ(about(bounds(too_poor, too_poor)), "oracle/axis");
  EXPECT_EQ(about(bounds({point("2 9")}, truth)), "oracle/axis");
  EXPECT_EQ(about(bounds({}, {})), "oracle/axis");
  EXPECT_EQ(about(bounds(truth, truth), {reach(max, 0), total(max)}), "oracle/senses");
  game = "s max 0 | n | g; g max 1 | g; n max 0 | n";
  rewards = "0 4 0 0";
  EXPECT_EQ(about(bounds(too_good, too_good)), "oracle/acyclic");
  // Minimizer's choice of two equal loops leaves only the partial oracles.
  game = "s max 0 | s | m; m min 0 | s:1/2 g:1/2 | s:1/2 g:1/2; g max 1 | g";
  rewards = "0 2 0 0 0";
  EXPECT_EQ(about(bounds(truth, truth)), "none");
  EXPECT_EQ(about(bounds(too_good, too_good)), "oracle/fixed-minimizer");
  // A bargain that lies on no axis.
  game = "s max 0 | s | g | g:1/2 n:1/2; g max 1 | g; n max 0 | n";
  rewards = "0 4 1 0 0";
  EXPECT_EQ(about(bounds(truth, truth)), "oracle/mdp");
  game = "s max 0 | s | g | m; m min 0 | g:1/2 n:1/2 | g; g max 1 | g; n max 0 | n";
  rewards = "0 4 1 0 0 0 0";
  EXPECT_EQ(about(bounds({}, truth)), "oracle/fixed-maximizer");
}

TEST_F(Objections, ToThresholdsOnTheFrontier) {
  for (const bool strict : {false, true}) {
    const std::vector formulas{limited(reach(max, 0), Rational(1, 2)), limited(total(min), 2, strict)};
    EXPECT_EQ(about(verdict(!strict), formulas), "none");
    EXPECT_EQ(about(verdict(strict), formulas), strict ? "oracle/mdp" : "oracle/axis");
    EXPECT_EQ(about(verdict(strict), {limited(reach(max, 0), 1, strict)}), "oracle/axis");
  }
  const std::vector formulas{limited(reach(max, 0), 1), limited(total(min), 3)};
  const auto excluding = [](const char* normal, int bound) {
    return Statement{{}, {}, false, {}, HalfSpace{point(normal), bound}};
  };
  EXPECT_EQ(about(excluding("4 -1", 0), formulas), "none");
  EXPECT_EQ(about(excluding("4 -1", 1), formulas), "oracle/exclusion");
  EXPECT_EQ(about(excluding("5 -1", 0), formulas), "oracle/axis");
}

TEST_F(Objections, ToValues) {
  const std::vector formulas{limited(reach(max, 0), Rational(1, 2)), total(min)};
  EXPECT_EQ(about(between({2}, {2}), formulas), "none");
  EXPECT_EQ(about(between({0}, Amount::infinity()), formulas), "none");
  EXPECT_EQ(about(between({0}, {1}), formulas), "oracle/mdp");
  EXPECT_EQ(about(between({3}, {4}), formulas), "oracle/axis");
  EXPECT_EQ(about(between({3}, {1}), formulas), "oracle/lower-in-upper");
  // Now the goal costs for ever. It can still be reached.
  rewards = "0 2 1";
  EXPECT_EQ(about(between(Amount::infinity(), Amount::infinity()), formulas), "none");
  EXPECT_EQ(about(between({0}, {1000}), formulas), "oracle/mdp");
  EXPECT_EQ(about(verdict(false), formulas), "oracle/axis");
  EXPECT_EQ(about(between({0}, {1000}), {total(max)}), "oracle/axis");
}

}  // namespace
}  // namespace mobvi::checks::oracle
