#include <gtest/gtest.h>

#include <set>

#include "mobvi/formats/models/json_game.hpp"
#include "mobvi/fuzz/as_reward.hpp"
#include "mobvi/fuzz/audit.hpp"
#include "mobvi/fuzz/campaign.hpp"
#include "mobvi/fuzz/engines.hpp"
#include "mobvi/fuzz/mixed_generators.hpp"
#include "mobvi/fuzz/strategy_reader.hpp"
#include "mobvi/reference/mo_bvi.hpp"
#include "tests/support/games.hpp"

namespace mobvi::fuzz {
namespace {

namespace oracle = checks::oracle;
using checks::Formula;
using checks::Operator;
using test::point;

const std::vector<Case>& first_cases() {
  static const std::vector<Case> cases = [] {
    std::vector<Case> all;
    for (std::uint64_t seed = 0; seed < 120; ++seed) all.push_back(generate_mixed(seed));
    return all;
  }();
  return cases;
}

/// The rewards r1 are those of all actions, in order.
Case case_of(const std::string& game, const std::string& rewards, const std::string& property) {
  Case c{test::game(game)};
  c.mix.rewards.push_back({"r1", Point(c.game.state_count()), point(rewards)});
  return read_case(model_of(c), property, false);
}

TEST(MixedGenerators, ASeedFixesItsCase) {
  // FNV-1a. If this changes, the seeds in the docs and in users' notes name other cases.
  std::uint64_t hash = 14695981039346656037U;
  for (const Case& c : first_cases()) {
    for (const char letter : game_json(c) + property_text(c))
      hash = (hash ^ static_cast<unsigned char>(letter)) * 1099511628211U;
  }
  EXPECT_EQ(hash, 3852664459027753844U);
}

TEST(MixedGenerators, CoverEveryOperatorInBothSensesAndEveryShape) {
  std::set<std::pair<Operator, checks::Sense>> operators;
  std::set<oracle::Shape> shapes;
  for (const Case& c : first_cases()) {
    for (const Formula& formula : c.mix.formulas) operators.emplace(formula.kind, formula.sense);
    const oracle::Knowledge known = oracle::learn(c.game, property_of(c));
    shapes.insert(known.shape);
    // The oracles must agree with each other.
    for (const oracle::Testimony& inner : known.inner) {
      for (const oracle::Testimony& outer : known.outer) {
        for (const Constraint& facet : outer.set.constraints) {
          for (const Point& x : inner.set.vertices) EXPECT_TRUE(satisfies(x, facet)) << property_text(c);
        }
      }
    }
  }
  EXPECT_EQ(operators.size(), 14U);
  EXPECT_EQ(shapes.size(), 6U);
}

TEST(MixedGenerators, GrantWishes) {
  const auto has_rewards = [](const Case& c) { return !c.mix.rewards.empty(); };
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const Case c = generate_mixed(seed, {3, has_rewards, false, true});
    EXPECT_TRUE(c.dimension() == 3 && has_rewards(c));
    for (const State s : c.game.states()) EXPECT_EQ(c.game.player(s), Player::maximizer);
    EXPECT_TRUE(task_of(generate_mixed(seed, {2, nullptr, true})).is_reachability());
  }
  EXPECT_THROW(generate_mixed(1, {5}), std::invalid_argument);
}

TEST(MixedOracles, BackwardInductionAgreesWithTheLinearProgram) {
  int compared = 0;
  for (std::uint64_t seed = 9; seed < 600; seed += 15) {
    ASSERT_EQ(mixed_family_of(seed), "acyclic");
    const Case c = generate_mixed(seed, {2, nullptr, false, true});
    const oracle::Arena arena = unroll(c.game, oracle::free_play(c.game), property_of(c), 1000).value();
    const auto induced = backward_induction(arena, 1000);
    if (!induced) continue;
    ++compared;
    EXPECT_EQ(induced->vertices, linear_program(arena, 100'000'000).value().inner.vertices) << seed;
  }
  EXPECT_GT(compared, 30);
}

TEST(Cases, AreReadBackFromTheirText) {
  for (const Case& c : first_cases()) {
    const formats::Model model = formats::read_json_game({"", game_json(c)});
    const Case again = read_case(model, property_text(c), c.mix.keeps_so_far);
    EXPECT_EQ(game_json(again) + property_text(again), game_json(c) + property_text(c));
  }
  const formats::Model model = model_of(case_of("s max 1 | s", "1", R"(Pmax=? [F "t1"])"));
  for (const char* text :
       {"", R"(Pmax=? [F "t2"])", R"(P>=1/0 [F "t1"])", R"(R{"r1"}min=? [C>=2])", R"(Pmax=? [F<0 "t1"])",
        R"(Pmax=? [F "t1"] x)", R"(multi(Pmax=? [F "t1"], Pmin=? [F "t1"], P>0 [F "t1"]))"}) {
    EXPECT_THROW(read_case(model, text, false), formats::InputError) << text;
  }
}

TEST(Cases, ShrinkWithTheirProperty) {
  const auto has_endless_cost = [](const Case& c) {
    const oracle::Knowledge known = oracle::learn(c.game, property_of(c));
    return std::ranges::count(known.values, oracle::Amount::infinity()) > 0;
  };
  const Case c = case_of("s max 00 | a:1/3 s:2/3; a min 10 | b | a; b max 01 | s | b", "7 0 3/2 0 0",
                         R"(multi(P>=1/3 [!"t1" U<=4 "t2"], R{"r1"}<7/2 [Fc "t2"]))");
  const Shrunk shrunk = shrink_case(c, has_endless_cost, Objectives::may_drop);
  EXPECT_TRUE(shrunk.minimal);
  EXPECT_EQ(shrunk.game.action_count(), 1U);
  EXPECT_EQ(property_text({shrunk.game, shrunk.mix}), R"(R{"r1"}min=? [C])");
  EXPECT_EQ(shrunk.mix.rewards.at(0).actions, point("1"));
}

TEST(AsReward, HasTheFrontierOfReachability) {
  // A target that can be visited again and again must pay once.
  const Game game = test::game("s max 00 | a | b; a max 10 | s:1/2 n:1/2; b max 01 | b; n max 00 | n");
  const Case rewarded = as_reward(game);
  const oracle::Knowledge known = oracle::learn(rewarded.game, property_of(rewarded));
  EXPECT_EQ(known.inner.back().set.vertices, mo_bvi(game, {0, 10}).bounds.lower.vertices());
}

const std::string ferry = "s max 0 | s | m; m min 0 | s:1/2 g:1/2 | g; g max 1 | g";

TEST(StrategyReader, RefusesWhatIsNoStrategy) {
  const std::string text = R"({"format": "mobvi-strategy/1", "ensures": ["1"],
    "start": [{"node": 0, "probability": "1"}], "nodes": [
    {"state": "s", "moves": [{"action": 1, "probability": "1", "next": {"m": [{"node": 1, "probability": "1"}]}}]},
    {"state": "m", "moves": [
      {"action": 0, "next": {"s": [{"node": 0, "probability": "1"}], "g": [{"node": 2, "probability": "1"}]}},
      {"action": 1, "next": {"g": [{"node": 2, "probability": "1.0"}]}}]},
    {"state": "g", "moves": [{"action": 0, "probability": 1, "next": {"g": [{"node": 2, "probability": 1}]}}]}]})";
  const Case c = case_of(ferry, "0 2 0 0 0", R"(R{"r1"}min=? [C])");
  EXPECT_EQ(ensured_by(c.game, read_written_strategy(text, c.game, 1).controller, property_of(c), 10),
            std::vector<oracle::Amount>{{4}});
  for (const auto& [from, to] : std::vector<std::pair<std::string, std::string>>{
           {R"("1.0")", R"("0.9")"},
           {R"("node": 1,)", R"("node": 2,)"},
           {R"("action": 1, "next")", R"("action": 0, "next")"},
           {R"("action": 0, "probability": 1)", R"("action": 0, "probability": 0.5)"}}) {
    const std::string broken = std::string(text).replace(text.find(from), from.size(), to);
    EXPECT_THROW(read_written_strategy(broken, c.game, 1), formats::InputError) << to;
  }
}

/// Solves one case, lets `forge` change the task or the answer, and audits that as the answer to another.
template <typename Forge>
std::string audited(const Case& solved, const Case& asked, const Forge& forge) {
  const Rational epsilon(1, 1000);
  const queries::Task task = task_of(solved);
  queries::Outcome answer = queries::solve(task, options_for(queries::Engine::fast, epsilon));
  forge(answer);
  Tallies tallies;
  // With nothing known, each fault is left to the check that is meant for it.
  oracle::Knowledge nothing;
  nothing.values.resize(asked.dimension());
  const auto objection = audit(asked, nothing, task, answer, epsilon, tallies);
  return objection ? objection->oracle
                   : std::to_string(tallies["proofs"] + tallies["strategies"]) + " checked";
}

TEST(Audit, CatchesEachKindOfFault) {
  const std::string property = R"(multi(Pmax=? [F "t1"], R{"r1"}min=? [C]))";
  const Case c = case_of(ferry, "0 2 0 0 0", property);
  const auto honest = [](queries::Outcome&) {};
  EXPECT_EQ(audited(c, c, honest), "2 checked");
  EXPECT_EQ(audited(c, case_of(ferry, "0 3 0 0 0", property), honest), "strategy/ensures");
  EXPECT_EQ(audited(c, c, [](queries::Outcome& answer) { answer.gap = 1; }), "oracle/early-stop");
  EXPECT_EQ(audited(c, c, [](queries::Outcome& answer) { answer.proof.reset(); }), "proof/missing");
  EXPECT_EQ(audited(c, c, [](queries::Outcome& answer) { answer.proof->clear(); }), "proof/weaker");
  const auto understate_costs = [](queries::Outcome& answer) {
    for (auto& make : *answer.proof) {
      checks::Section section = make();
      for (std::size_t k = 1; k < section.pledges.size(); k += 2) section.pledges[k].value = 0;
      make = [section] { return section; };
    }
  };
  EXPECT_EQ(audited(c, c, understate_costs), "proof/promise/value");
}

TEST(MixedTrial, TellsClosedFromRefused) {
  const auto run = [](const std::string& rewards) {
    return test_case(case_of(ferry, rewards, R"(multi(Pmin=? [F "t1"], R{"r1"}max=? [C]))"), {},
                     [](const Outcome&) {});
  };
  const Outcome closed = run("0 2 0 0 0");
  EXPECT_EQ(closed.verdict, Verdict::passed) << closed.message;
  EXPECT_EQ(closed.cause, "general/frontier");
  EXPECT_EQ(closed.checked.at("strategies"), 1U);
  EXPECT_EQ(run("1 2 0 0 0").verdict, Verdict::refused);
}

TEST(Campaign, CountsOpenAndRefusedCasesApart) {
  Campaign campaign;
  campaign.first_seed = 0;
  campaign.last_seed = 7;
  campaign.objectives = Objectives::keep;
  campaign.case_of = [](std::uint64_t seed) { return generate_mixed(seed, {1 + seed % 4}); };
  campaign.family_of = mixed_family_of;
  campaign.test_case = [](const Case& c, const Checkpoint&) {
    constexpr std::array verdicts{Verdict::passed, Verdict::open, Verdict::refused, Verdict::wrong};
    Outcome outcome{verdicts[c.dimension() - 1], "", "shape", ""};
    outcome.checked = {{"proofs", 2}, {"strategies", 1}};
    return outcome;
  };
  const Summary summary = run_campaign(campaign);
  EXPECT_EQ(summary.passed_by_shape, (Tallies{{"shape", 2}}));
  EXPECT_EQ(summary.open_by_shape, (Tallies{{"shape", 2}}));
  EXPECT_EQ(summary.refused, 2U);
  EXPECT_EQ(summary.checked, (Tallies{{"proofs", 16}, {"strategies", 8}}));
  ASSERT_FALSE(summary.findings.empty());
  EXPECT_EQ(summary.findings[0].family, "ties");
  EXPECT_EQ(summary.findings[0].shrunk.mix.formulas.size(), 4U);
}

}  // namespace
}  // namespace mobvi::fuzz
