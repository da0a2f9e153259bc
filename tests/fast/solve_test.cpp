#include "mobvi/fast/solve.hpp"

#include <gtest/gtest.h>

#include "mobvi/checks/certificate.hpp"
#include "mobvi/reference/gap.hpp"
#include "mobvi/reference/mo_bvi.hpp"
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
  EXPECT_EQ(initial.lower, result.bounds.lower);
  EXPECT_EQ(initial.upper, result.bounds.upper);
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

TEST(FastSolve, RandomGamesCloseAndAgreeWithTheReference) {
  for (std::size_t objectives = 1; objectives <= 5; ++objectives) {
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
