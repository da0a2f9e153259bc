// Each rule of the kernel, by a proof that breaks only it. scripts/mutants runs these on faulty kernels.
#include <gtest/gtest.h>

#include <filesystem>
#include <map>
#include <set>

#include "mobvi/checks/proofs/ranks.hpp"
#include "tests/proofs/support.hpp"

namespace mobvi::test {
namespace {

using checks::HalfSpace;
using checks::Section;

/// The first line of each is "# VERDICT: why".
std::map<std::string, std::string> cases() {
  std::map<std::string, std::string> verdicts;
  for (const auto& entry : std::filesystem::directory_iterator("tests/proofs/cases")) {
    const std::string text = case_text(entry.path().stem());
    verdicts[entry.path().stem()] = text.substr(2, text.find(':') - 2);
  }
  return verdicts;
}

checks::Conclusion conclusion_of(const std::string& name) {
  const StoredProof stored = parse_proof(case_text(name));
  return checks::check(stored.game, stored.proof, 1);
}

TEST(Kernel, GivesEachCaseItsVerdict) {
  std::set<std::string> seen;
  for (const auto& [name, expected] : cases()) {
    const StoredProof stored = parse_proof(case_text(name));
    EXPECT_EQ(verdict(stored.game, stored.proof), expected) << "case " << name;
    seen.insert(expected);
  }
  EXPECT_EQ(seen.size(), 17U) << "sixteen rules, and acceptance";
}

TEST(Kernel, ConcludesOnlyAboutTheInitialState) {
  const checks::Conclusion mixture = conclusion_of("mixture");
  EXPECT_EQ(mixture.points, std::vector<Point>{Point{ratio(1, 2)}});
  const checks::Conclusion split = conclusion_of("split");
  EXPECT_EQ(split.half_spaces, (std::vector{HalfSpace{{1, 1}, 0}}));
}

TEST(Kernel, AnInfiniteCostIsNoPoint) {
  const checks::Conclusion cost = conclusion_of("cost");
  EXPECT_EQ(cost.points, std::vector<Point>{Point{1}});
  EXPECT_EQ(cost.half_spaces, (std::vector{HalfSpace{{-1}, -1}}));
}

/// No file can say these.
TEST(Kernel, RefusesSectionsThatAreBrokenInMemory) {
  StoredProof coin = parse_proof(case_text("coin"));
  const auto verdict_after = [&](void (*change)(Section&)) {
    Section section = coin.proof[0]();
    change(section);
    return verdict(coin.game, proof_of(section));
  };
  EXPECT_EQ(
      verdict_after([](Section& s) { s.moves.steps[0].action = Action{1}, s.moves.terms[0].place = 1; }),
      "shape/action");
  EXPECT_EQ(verdict_after([](Section& s) { s.factors[0] = 2; }), "shape/factor");
  EXPECT_EQ(verdict_after([](Section& s) { s.factors.clear(); }), "shape/factor");
  EXPECT_EQ(verdict_after([](Section& s) { s.pledges.pop_back(); }), "shape/index");
  EXPECT_EQ(verdict_after([](Section& s) { s.weights[0].pop_back(); }), "shape/weight");
  EXPECT_EQ(verdict_after([](Section& s) { s.moves.steps_end.pop_back(); }), "shape/index");
  EXPECT_EQ(verdict_after([](Section& s) { s.parts.steps_end[0] = 7; }), "shape/index");
  EXPECT_EQ(verdict_after([](Section& s) { s.parts.steps[1].terms_end = 7; }), "shape/index");
  EXPECT_EQ(verdict_after([](Section& s) { s.parts.steps[0].factor = checks::FactorId{7}; }), "shape/index");
  coin.game.payoffs[0].rewards.table[0] = -1;
  EXPECT_EQ(verdict(coin.game, coin.proof), "shape/reward");
}

TEST(Ranks, AreFoundJustWhereThereAreAny) {
  for (const auto& [name, expected] : cases()) {
    if (expected != "accepted" && !expected.ends_with("/rank")) continue;
    const StoredProof stored = parse_proof(case_text(name));
    Section section = stored.proof[0]();
    for (checks::Pledge& pledge : section.pledges) pledge.rank = 0;
    for (checks::Cut& cut : section.cuts) cut.rank = 0;
    assign_ranks(stored.game, section);
    EXPECT_EQ(verdict(stored.game, proof_of(section)), expected) << name;
  }
}

TEST(WholeProofs, GiveTheSameResultWithAnyNumberOfThreads) {
  const StoredProof good = parse_proof(case_text("mixture"));
  checks::Proof proof;
  std::vector<Point> points;
  for (int k = 2; k < 60; ++k) {
    Section section = good.proof[0]();
    section.pledges[0].value = checks::Exact::fraction(1, k);
    proof.push_back(proof_of(section)[0]);
    points.push_back({ratio(1, k)});
  }
  for (const unsigned threads : {0, 1, 2, 9})
    EXPECT_EQ(checks::check(good.game, proof, threads).points, points);

  proof[30] = parse_proof(case_text("loop-vouches")).proof[0];
  proof[31] = parse_proof(case_text("negative-factor")).proof[0];
  for (const unsigned threads : {0, 1, 2, 9}) {
    try {
      checks::check(good.game, proof, threads);
      ADD_FAILURE();
    } catch (const checks::ProofRefused& refusal) {
      EXPECT_EQ(describe(violation_of(refusal), good.game.game),
                "promise/rank fails at state '0': its moves neither pay nor lead to a lower rank (promise 0 "
                "of section 30)");
    }
  }
  proof[3] = []() -> Section { throw Stopped(); };
  EXPECT_THROW(checks::check(good.game, proof, 2), Stopped);
}

}  // namespace
}  // namespace mobvi::test
