// Each check fires on an iteration that was spoiled in just its way.
#include "mobvi/checks/invariants/invariants.hpp"

#include <gtest/gtest.h>

#include "mobvi/reference/mo_bvi.hpp"
#include "tests/support/games.hpp"

namespace mobvi::test {
namespace {

/// The last iteration on the running example, to be spoiled. State 0 is p.
class Invariants : public testing::Test, public Observer {
 protected:
  void SetUp() override { mo_bvi(game, {}, {}, {this}); }

  void observe(const Iteration& iteration) override {
    previous_lower = iteration.previous_lower;
    previous_upper = iteration.previous_upper;
    lower = iteration.lower;
    undeflated = iteration.undeflated_upper;
    upper = iteration.upper;
    mec = *iteration.mecs.front();
  }

  std::optional<Violation> check(const Repairs& repairs = {}) const {
    try {
      checks::InvariantChecker(game, repairs)
          .observe({1,
                    previous_lower,
                    previous_upper,
                    lower,
                    undeflated,
                    upper,
                    {std::make_shared<MecAnalysis>(mec)},
                    0});
    } catch (const ViolationError& error) {
      return error.violation;
    }
    return std::nullopt;
  }

  /// The witness.
  Point expect_violation(const std::string& invariant, const std::string& at = "p") const {
    const Violation violation = check().value();
    EXPECT_EQ(violation.invariant, invariant);
    EXPECT_EQ(game.name(violation.state), at);
    EXPECT_EQ(violation.iteration, 1U);
    return violation.witness;
  }

  /// The place of the region that holds the direction.
  std::size_t region_of(const char* direction) const {
    std::size_t r = 0;
    while (!contains(mec.regions.at(r), point(direction))) ++r;
    return r;
  }

  void merge_regions(const char* kept, const char* removed) {
    const std::size_t r = region_of(removed);
    mec.regions[region_of(kept)].cones.push_back(mec.regions[r].cones.front());
    drop_region(r);
  }

  void drop_region(std::size_t r) {
    mec.regions.erase(mec.regions.begin() + static_cast<std::ptrdiff_t>(r));
    mec.candidates.erase(mec.candidates.begin() + static_cast<std::ptrdiff_t>(r));
  }

  Game game = running_example();
  StateSets previous_lower, previous_upper, lower, undeflated, upper;
  MecAnalysis mec;
};

TEST_F(Invariants, PassAnUnspoiledIteration) { EXPECT_FALSE(check()); }

TEST_F(Invariants, LowerMustLieInUpper) {
  lower[0] = below("1/2 3/5");
  EXPECT_EQ(expect_violation("soundness/lower-in-upper"), point("1/2 3/5"));
}

TEST_F(Invariants, UpperMustContainItsImage) {
  lower[0] = upper[0] = below("2/5 2/5");
  EXPECT_EQ(expect_violation("soundness/upper-inductive"), point("1/2 1/2"));
}

TEST_F(Invariants, LowerMustGrow) {
  previous_lower[0] = below("3/5 0");
  EXPECT_EQ(expect_violation("monotonicity/lower-grows"), point("3/5 0"));
}

TEST_F(Invariants, UpperMustShrink) {
  previous_upper[0] = below("1/2 2/5");
  EXPECT_EQ(expect_violation("monotonicity/upper-shrinks"), point("1/2 1/2"));
}

TEST_F(Invariants, DeflationMustNotEnlarge) {
  undeflated[0] = below("1/2 2/5");
  EXPECT_EQ(expect_violation("monotonicity/deflation-shrinks"), point("1/2 1/2"));
}

TEST_F(Invariants, SetsMustStayInTheUnitBox) {
  upper[0] = below("2 1");
  EXPECT_EQ(expect_violation("shape/unit-box"), point("2 1"));
}

TEST_F(Invariants, SetsMustBeConvex) {
  previous_upper[0] = undeflated[0] = Set::unit_box(2);
  upper[0] = set_union(below("1 1/2"), below("1/2 1"));
  EXPECT_FALSE(upper[0].contains(expect_violation("shape/regular")));
  EXPECT_FALSE(check({.whole_best_exit = false}));
}

TEST_F(Invariants, SetsMustBeClosed) {
  lower[0] = Set::from_pieces(2, {lower[0].pieces()[0].intersection({{point("1 1"), Relation::below, 1}})});
  EXPECT_EQ(expect_violation("shape/regular"), point("1/2 1/2"));
}

TEST_F(Invariants, SetsMustBeDownwardClosed) {
  lower[0] =
      Set::from_pieces(2, {Polyhedron::from_generators(2, {{point("0 0"), point("1/2 1/2")}, {}, {}})});
  EXPECT_FALSE(lower[0].contains(expect_violation("shape/regular")));
}

TEST_F(Invariants, RegionsMustCoverEvenASingleDirection) {
  drop_region(region_of("1 1"));
  EXPECT_EQ(expect_violation("consistency/regions-cover"), point("1 1"));
}

TEST_F(Invariants, RegionsMustHoldDirectionsAndNothingElse) {
  mec.regions[0].cones = Set::origin(2).pieces();
  EXPECT_EQ(expect_violation("consistency/regions-cover"), point("0 0"));
  mec.regions[0].cones.clear();
  expect_violation("consistency/regions-cover");
}

TEST_F(Invariants, RegionsMustBeDisjoint) {
  mec.regions.push_back(mec.regions[region_of("1 1")]);
  EXPECT_EQ(expect_violation("consistency/regions-disjoint"), point("1 1"));
}

TEST_F(Invariants, BestActionsMustNotGainOneWithinARegion) {
  merge_regions("2 1", "1 1");
  EXPECT_EQ(expect_violation("consistency/best-actions"), point("1 1"));
}

TEST_F(Invariants, BestActionsMustNotLoseOneWithinARegion) {
  merge_regions("1 1", "2 1");
  const Point witness = expect_violation("consistency/best-actions");
  EXPECT_GT(witness[0], witness[1]);
}

TEST_F(Invariants, BestActionsMustNotChangeWhereFlatSetsTie) {
  lower.assign(lower.size(), Set::unit_box(2));
  upper = previous_upper = undeflated = lower;
  previous_lower.assign(lower.size(), Set::origin(2));
  lower[index(state(game, "q"))] = below("1/2 0");
  lower[index(state(game, "r"))] = below("1 0");
  const Polyhedron all = all_directions(2).cones[0];
  mec.regions = {{{all.intersection({{point("0 1"), Relation::equal, 0}}),
                   all.intersection({{point("0 -1"), Relation::below, 0}})}}};
  EXPECT_GT(expect_violation("consistency/best-actions")[1], 0);
}

TEST_F(Invariants, CandidatesMustBeEndComponents) {
  mec.candidates[region_of("1 1")] = {{state(game, "q"), state(game, "r")}};
  EXPECT_EQ(expect_violation("consistency/end-component", "q"), point("1 1"));
}

TEST_F(Invariants, CandidatesMustUseBestActionsOnly) {
  mec.candidates[region_of("2 1")] = {mec.mec};
  expect_violation("consistency/end-component", "r");
}

TEST(InvariantChecker, CatchesAnUnsoundUpperBoundBeforeTheLowerBoundPassesIt) {
  const Game chain = game("s max 0 | a;  a max 0 | a | b;  b max 0 | b | goal;  goal max 1 | goal");
  const Result result = checks::solve_checked(chain, {}, {.outside_mecs = false});
  EXPECT_EQ(result.status, Status::violation);
  EXPECT_EQ(result.bounds.upper, below("1"));
  EXPECT_EQ(describe(result.violation.value(), chain),
            "soundness/lower-in-upper fails in iteration 1 at state 's': U lacks a point that L has or is "
            "about to gain; witness (1)");
}

}  // namespace
}  // namespace mobvi::test
