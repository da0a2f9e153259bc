// Each way of cheating is refused.
#include "mobvi/checks/proofs/certificate.hpp"

#include <gtest/gtest.h>

#include "mobvi/checks/proofs/certifier.hpp"
#include "mobvi/reference/mo_bvi.hpp"
#include "tests/support/games.hpp"

namespace mobvi::test {
namespace {

Result certified_run(const Game& game, const Goal& goal) {
  checks::Certifier certifier(game, goal.epsilon);
  return certifier.certified(mo_bvi(game, goal, {}, {&certifier}));
}

class Certificates : public testing::Test {
 protected:
  Bounds& at(const std::string& name) { return certificate.states[index(state(game, name))].value(); }

  /// The witness.
  Point expect_refusal(const std::string& invariant, const std::string& name) const {
    const Violation violation = checks::verify(game, certificate).value();
    EXPECT_EQ(violation.invariant, invariant);
    EXPECT_EQ(game.name(violation.state), name);
    return violation.witness;
  }

  void inflate_the_end_component() {
    for (const char* name : {"p", "q", "r"}) at(name).lower = below("3/5 3/5");
  }

  Game game = running_example();
  checks::Certificate certificate = checks::certificate_of(game, certified_run(game, {}));
};

TEST_F(Certificates, AnHonestOnePasses) {
  EXPECT_FALSE(checks::verify(game, certificate));
  EXPECT_TRUE(at("p").lower.contains(point("499999/1000000 499999/1000000")));
}

TEST_F(Certificates, AnEndComponentCannotVouchForItselfWithNoDiscount) {
  inflate_the_end_component();
  certificate.discount = 1;
  EXPECT_EQ(expect_refusal("certificate/discount", "p"), point("3/5 3/5"));
  certificate.discount = 2;
  expect_refusal("certificate/discount", "p");
  certificate.discount = -1;
  expect_refusal("certificate/discount", "p");
}

TEST_F(Certificates, NorWithADiscountJustBelowOne) {
  inflate_the_end_component();
  certificate.discount = 1 - ratio(1, Integer(1) << 300);
  EXPECT_EQ(expect_refusal("certificate/lower", "p"), point("3/5 3/5"));
}

TEST_F(Certificates, AnUpperBoundCutByAHairIsRefused) {
  at("p").upper = Set::box({ratio(1, 2), ratio(1, 2) - ratio(1, Integer(1) << 300)});
  EXPECT_EQ(expect_refusal("certificate/upper", "p"), point("1/2 1/2"));
}

TEST_F(Certificates, ALieFarFromTheInitialStateIsFound) {
  at("neither").lower = below("1 0");
  EXPECT_EQ(expect_refusal("certificate/lower", "neither"), point("1 0"));
}

TEST_F(Certificates, ALowerBoundBeyondTheUnitBoxIsRefused) {
  at("both").lower = below("2 2");
  expect_refusal("certificate/lower", "both");
}

TEST_F(Certificates, AMissingStateIsRefused) {
  certificate.states.pop_back();
  expect_refusal("certificate/complete", "neither");
  certificate.states[1].reset();
  expect_refusal("certificate/complete", "q");
}

TEST_F(Certificates, SetsOfAnotherShapeAreRefused) {
  at("r").upper = set_union(below("1 0"), below("0 1"));
  expect_refusal("certificate/shape", "r");
  at("q").lower = Set::origin(3);
  expect_refusal("certificate/shape", "q");
}

TEST_F(Certificates, OneForOtherPlayersOrTargetsIsRefused) {
  const Game honest = game;
  game = honest.with_players(std::vector(honest.state_count(), Player::maximizer));
  expect_refusal("certificate/upper", "p");
  game = honest.with_objectives({honest.objectives()[1], honest.objectives()[0]});
  expect_refusal("certificate/upper", "first");
}

TEST_F(Certificates, UnreachableStatesNeedNoBounds) {
  game = game.with_initial(state(game, "alpha"));
  certificate.states[0].reset();
  EXPECT_FALSE(checks::verify(game, certificate));
  EXPECT_THROW(checks::certificate_of(game, mo_bvi(game)), std::invalid_argument);
}

TEST(Certifier, CertifiesEveryIterateOfRandomGames) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Game game = random_game(seed, 1 + seed % 3);
    const Goal goal{.epsilon = ratio(1, 100000), .max_iterations = seed % 5};
    const Result result = certified_run(game, goal);
    EXPECT_FALSE(checks::verify(game, checks::certificate_of(game, result))) << seed;
    EXPECT_TRUE(is_subset(ratio(999999, 1000000) * mo_bvi(game, goal).bounds.lower, result.bounds.lower))
        << seed;
  }
}

}  // namespace
}  // namespace mobvi::test
