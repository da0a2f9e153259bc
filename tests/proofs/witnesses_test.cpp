// Witnesses for the reference's bounds and for certificates, and what becomes of them when they are altered.
#include "mobvi/checks/proofs/witnesses.hpp"

#include <gtest/gtest.h>

#include <map>
#include <random>

#include "mobvi/checks/proofs/certifier.hpp"
#include "mobvi/checks/proofs/listed_certificate.hpp"
#include "mobvi/fuzz/alter_proof.hpp"
#include "mobvi/reference/mo_bvi.hpp"
#include "tests/proofs/support.hpp"
#include "tests/support/games.hpp"

namespace mobvi::test {
namespace {

using checks::Exact;

void expect_bounds(const checks::Conclusion& conclusion, const Bounds& bounds) {
  std::vector<Facet> facets;
  facets.reserve(conclusion.half_spaces.size());
  for (const checks::HalfSpace& half : conclusion.half_spaces) facets.push_back({half.normal, half.bound});
  EXPECT_EQ(Set::below(conclusion.points), bounds.lower);
  EXPECT_EQ(Set::within(bounds.upper.dimension(), facets), bounds.upper);
}

std::pair<Result, checks::Proof> proved_run(const Game& game, const Goal& goal) {
  checks::IterateHistory history;
  const Result result = mo_bvi(game, goal, {}, {&history});
  return {result, history.proof(game, result)};
}

Result certified_run(const Game& game, const Goal& goal) {
  checks::Certifier certifier(game, goal.epsilon);
  return certifier.certified(mo_bvi(game, goal, {}, {&certifier}));
}

TEST(Witnesses, ProveExactlyTheReferencesIterates) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    const Game game = random_game(seed, 1 + seed % 3, 3 + seed % 4);
    const auto [result, proof] = proved_run(game, {.epsilon = 0, .max_iterations = seed % 7});
    const StoredProof stored = parse_proof(proof_text(checks::reachability_payoffs(game), proof));
    expect_bounds(checks::check(stored.game, stored.proof, 1), result.bounds);
  }
}

/// The only vertex, (1/2, 1), needs a visit to t and then the exit, which is no vertex any more.
TEST(Witnesses, MayNeedEarlierIterates) {
  const Game tour =
      game("s max 00 | t | win:1/2 lose:1/2;  t max 01 | s;  win max 10 | win;  lose max 00 | lose");
  const auto [result, proof] = proved_run(tour, {.epsilon = 0});
  EXPECT_EQ(result.bounds.lower, below("1/2 1"));
  expect_bounds(checks::check(checks::reachability_payoffs(tour), proof, 1), result.bounds);
  EXPECT_THROW(checks::find_witnesses(tour, result.bounds_at), checks::ProofRefused);
}

TEST(Witnesses, ProveExactlyTheBoundsOfACertificate) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    const Game game = random_game(seed, 1 + seed % 3);
    const Result result = certified_run(game, {.max_iterations = seed % 6});
    const checks::Proof proof = checks::find_witnesses(game, result.bounds_at);
    expect_bounds(checks::check(checks::reachability_payoffs(game), proof, 1), result.bounds);
  }
}

checks::ListedCertificate listed(const Game& game, const Result& result) {
  checks::ListedCertificate certificate{result.discount.value(), {}};
  for (const State s : game.states()) {
    auto& lists = certificate.states.emplace_back().emplace();
    const Bounds bounds = result.bounds_at(s);
    for (const Point& vertex : bounds.lower.vertices()) {
      for (const Rational& x : vertex) lists.vertices.emplace_back(x);
    }
    for (const Facet& facet : bounds.upper.facets()) {
      for (const Rational& x : facet.normal) lists.facets.emplace_back(x);
      lists.facets.emplace_back(facet.bound);
    }
  }
  return certificate;
}

/// Among the changes are facets that only just hold or fail, and numbers that floating point cannot hold.
void tamper(const Game& game, checks::ListedCertificate& certificate, std::mt19937_64& random) {
  const std::size_t n = game.dimension();
  const State s{static_cast<std::uint32_t>(random() % game.state_count())};
  auto& lists = *certificate.states[index(s)];
  const Exact hair = Exact::binary(1, static_cast<std::int16_t>(random() % 2 == 0 ? -3 : -1500));
  const std::size_t kind = random() % 12;
  if (kind < 2) lists.vertices[random() % lists.vertices.size()] += hair;
  if (kind == 2) lists.vertices[random() % lists.vertices.size()] *= hair;
  if (kind == 3 || kind == 4) lists.facets[random() % lists.facets.size()] *= kind == 3 ? 1 - hair : 1 + hair;
  if (kind == 5)
    certificate.discount = random() % 2 == 0 ? ratio(static_cast<int>(random() % 4) - 1, 2)
                                             : certificate.discount - hair.rational();
  if (kind == 6) certificate.states[index(s)].reset();
  if (kind < 7) return;
  StateSets upper;
  for (const auto& bounds : as_sets(certificate, n).states) upper.push_back(bounds->upper);
  Point normal(n);
  for (Rational& x : normal) x = 1 + random() % 5;
  Rational bound;
  const Set image = bellman(game, upper, s);
  for (const Point& vertex : image.vertices()) bound = std::max(bound, dot(normal, vertex));
  const Exact scale = kind == 7 ? 1 / hair : 1;
  for (const Rational& x : normal) lists.facets.push_back(Exact(x) * scale);
  lists.facets.push_back(Exact(bound) * scale * (kind < 10 ? 1 : 1 - hair));
}

TEST(Witnesses, JudgeCertificatesAsTheBellmanOperatorDoes) {
  std::map<std::string, int> counts;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Game game = random_game(seed, 1 + seed % 3, 5);
    const checks::ListedCertificate honest =
        listed(game, certified_run(game, {.max_iterations = 1 + seed % 4}));
    std::mt19937_64 random(seed);
    for (int round = 0; round < 12; ++round) {
      SCOPED_TRACE(std::to_string(seed) + ", " + std::to_string(round));
      checks::ListedCertificate certificate = honest;
      tamper(game, certificate, random);
      const checks::Certificate sets = as_sets(certificate, game.dimension());
      const std::optional<Violation> expected = checks::verify(game, sets);
      ++counts[expected ? expected->invariant : "accepted"];
      try {
        const checks::Conclusion conclusion = checks::check(game, certificate, 1 + round % 2);
        ASSERT_FALSE(expected);
        expect_bounds(conclusion, *sets.states[index(game.initial())]);
      } catch (const ViolationError& error) {
        ASSERT_TRUE(expected);
        EXPECT_EQ(describe(error.violation, game), describe(*expected, game));
      }
    }
  }
  EXPECT_EQ(counts.size(), 5U);
  for (const auto& [kind, count] : counts) EXPECT_GE(count, 10) << kind;
}

TEST(Witnesses, SplitAWeightAmongMinimizersActions) {
  const Game game = test::game(
      "s min 00 | a:1/2 b:1/4 c:1/4 | a:1/4 b:1/2 c:1/4;  a max 10 | a;  b max 01 | b;  c max 00 | c");
  checks::ListedCertificate certificate = listed(game, certified_run(game, {}));
  certificate.states[0]->facets = {1, 1, Exact::fraction(1, 2)};
  const checks::Conclusion conclusion = checks::check(game, certificate, 1);
  EXPECT_EQ(conclusion.half_spaces.back(), (checks::HalfSpace{{1, 1}, ratio(1, 2)}));
  certificate.states[0]->facets.back() -= Exact::binary(1, -100);
  EXPECT_THROW(checks::check(game, certificate, 1), ViolationError);
}

/// On these games the reference's bounds meet, so they are the achievable set itself.
TEST(AlteredProofs, AreRefusedOrProveOnlyWhatIsTrue) {
  std::map<std::string, int> counts;
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    const Game game = random_game(seed, 1 + seed % 3);
    const auto [result, proof] = proved_run(game, {.epsilon = 0, .max_iterations = 6});
    if (result.bounds.lower != result.bounds.upper) continue;
    const checks::PayoffGame payoffs = checks::reachability_payoffs(game);
    for (std::uint64_t round = 0; round < 300; ++round) {
      checks::Conclusion conclusion;
      try {
        checks::check(payoffs, fuzz::altered(payoffs, proof[round % 2](), 1000 * seed + round), conclusion);
        ++counts["accepted"];
      } catch (const checks::ProofRefused& refusal) {
        ++counts[refusal.rule];
      }
      for (const Point& x : conclusion.points)
        ASSERT_TRUE(result.bounds.upper.contains(x)) << seed << ", " << round;
      for (const checks::HalfSpace& half : conclusion.half_spaces) {
        for (const Point& x : result.bounds.lower.vertices())
          ASSERT_LE(dot(half.normal, x), half.bound) << seed << ", " << round;
      }
    }
  }
  for (const char* kind : {"accepted", "promise/moves", "promise/memory", "promise/value", "promise/rank",
                           "cut/split", "cut/cover", "cut/bound"}) {
    EXPECT_GE(counts[kind], 5) << kind;
  }
}

}  // namespace
}  // namespace mobvi::test
