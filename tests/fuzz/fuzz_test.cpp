#include <gtest/gtest.h>
#include <unistd.h>

#include <csignal>
#include <set>

#include "mobvi/formats/models/json_game.hpp"
#include "mobvi/fuzz/campaign.hpp"
#include "mobvi/fuzz/command_line.hpp"
#include "mobvi/fuzz/engines.hpp"
#include "mobvi/fuzz/generators.hpp"
#include "mobvi/fuzz/stall.hpp"
#include "mobvi/reference/mo_bvi.hpp"
#include "tests/support/games.hpp"

namespace mobvi::fuzz {
namespace {

using formats::write_json_game;

const std::string outcomes = "; one max 10 | one; two max 01 | two; none max 00 | none";

TEST(Generators, ASeedFixesItsGame) {
  // FNV-1a. If this changes, the seeds in the docs and in users' notes name other games.
  std::uint64_t hash = 14695981039346656037U;
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    for (const char c : write_json_game(generate(seed)))
      hash = (hash ^ static_cast<unsigned char>(c)) * 1099511628211U;
  }
  EXPECT_EQ(hash, 4736553906272140410U);
}

TEST(Generators, CoverEveryFamilyAndDimension) {
  std::set<std::pair<std::string, std::size_t>> seen;
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    const Game game = generate(seed);
    seen.emplace(family_of(seed), game.dimension());
    EXPECT_EQ(reachable_states(game), StateMask(game.state_count(), true));
    EXPECT_EQ(generate(seed, 1 + seed % 4).dimension(), 1 + seed % 4);
  }
  EXPECT_EQ(seen.size(), 9 * most_objectives);
  EXPECT_THROW(generate(1, 0), std::invalid_argument);
  EXPECT_THROW(generate(1, 5), std::invalid_argument);
}

bool minimizer_chooses(const Game& game) {
  return std::ranges::any_of(game.states(), [&](State s) {
    return game.player(s) == Player::minimizer && game.actions(s).size() > 1;
  });
}

TEST(Shrink, ReachesTheSmallestGameAndStaysThere) {
  const Shrunk shrunk = shrink(test::running_example(), minimizer_chooses, Objectives::may_drop);
  EXPECT_TRUE(shrunk.minimal);
  EXPECT_EQ(shrunk.game.state_count(), 1U);
  EXPECT_EQ(shrunk.game.action_count(), 2U);
  EXPECT_EQ(shrunk.game.dimension(), 1U);
  const Shrunk again = shrink(shrunk.game, minimizer_chooses, Objectives::may_drop);
  EXPECT_EQ(write_json_game(again.game), write_json_game(shrunk.game));
  EXPECT_EQ(shrink(test::running_example(), minimizer_chooses, Objectives::keep).game.dimension(), 2U);
}

TEST(Shrink, RoundsProbabilities) {
  const auto has_rare_step = [](const Game& game) {
    return std::ranges::min(game.probabilities()) < Rational(1, 3);
  };
  const Game game = test::game("s max 00 | one:123/997 two:874/997" + outcomes);
  EXPECT_EQ(std::ranges::min(shrink(game, has_rare_step, Objectives::keep).game.probabilities()),
            Rational(1, 4));
}

TEST(Shrink, KeepsItsProgressWhenStopped) {
  int successes = 0;
  const auto fails = [&](const Game& game) {
    if (successes == 1) throw Stopped();
    successes += minimizer_chooses(game) ? 1 : 0;
    return successes == 1;
  };
  const Shrunk shrunk = shrink(test::running_example(), fails, Objectives::keep);
  EXPECT_FALSE(shrunk.minimal);
  EXPECT_LT(shrunk.game.action_count(), test::running_example().action_count());
}

/// The kind of stall, or else the status.
std::string fate(const Game& game, const Repairs& repairs = {}) {
  StallDetector detector(game, Rational(1, 1000));
  const Result result = mo_bvi(game, {Rational(1, 1000), 150}, repairs, {&detector});
  return result.violation ? result.violation->invariant : to_string(result.status);
}

TEST(Stalls, EachKindFiresWithoutItsRepairOnly) {
  const Game flat = test::game("s max 00 | s:1/2 one:1/2" + outcomes);
  // The running example behind a loop: the bounds move for ever, towards different limits.
  const Game creeping = test::game(
      "s max 00 | s:1/2 p:1/2; p min 00 | q | r; q max 00 | p | one:1/3 two:2/3; r max 00 | p | one:2/3 "
      "two:1/3" +
      outcomes);
  EXPECT_EQ(fate(test::running_example(), Repairs::without({"whole-best-exit"})), "stall/fixpoint");
  EXPECT_EQ(fate(flat, Repairs::without({"zero-objectives"})), "stall/open-gap");
  EXPECT_EQ(fate(creeping, Repairs::without({"whole-best-exit"})), "stall/limit");
  for (const Game& game : {test::running_example(), flat, creeping}) EXPECT_EQ(fate(game), "converged");
}

TEST(Stalls, SlowOrThinGamesAreNoStalls) {
  EXPECT_EQ(
      fate(test::game("s max 00 | s:999999999998/1000000000000 one:1/1000000000000 none:1/1000000000000" +
                      outcomes)),
      "iteration-limit");
  // Two rare steps in a row make progress a million times slower than either.
  EXPECT_EQ(fate(test::game("s max 00 | s:999999/1000000 t:1/1000000; t max 00 | s:999998/1000000 "
                            "one:1/1000000 none:1/1000000" +
                            outcomes)),
            "iteration-limit");
  // L and U are within 1e-9 long before the gap closes.
  EXPECT_EQ(fate(test::game("s max 00 | s:1/2 one:499999999999999/1000000000000000 two:1/1000000000000000" +
                            outcomes)),
            "converged");
}

TEST(Engines, ReportDeflationAndRegions) {
  const auto run = [](const Game& game) { return test_engines(game, {}, [](const Outcome&) {}); };
  const Outcome running = run(test::running_example());
  EXPECT_EQ(running.verdict, Verdict::passed) << running.message;
  EXPECT_TRUE(running.deflated && running.several_regions);
  const Outcome acyclic = run(test::game("s max 00 | one | two" + outcomes));
  EXPECT_EQ(acyclic.verdict, Verdict::passed) << acyclic.message;
  EXPECT_FALSE(acyclic.deflated || acyclic.several_regions);
  const Outcome slow = run(test::game("s max 00 | s:999/1000 one:1/1000" + outcomes));
  EXPECT_EQ(slow.verdict, Verdict::out_of_budget) << slow.message;
  EXPECT_EQ(slow.subject, "reference");
}

Outcome isolated(const std::function<void()>& work, const ProcessLimits& limits = {}) {
  ProcessPool pool;
  const auto task = [&](const Checkpoint& checkpoint) {
    checkpoint({Verdict::passed, "victim", "", ""});
    work();
    return Outcome{Verdict::wrong, " two\nlines ", "", std::string(100'000, 'x'), true};
  };
  pool.start(7, task, limits);
  return pool.wait().outcome;
}

TEST(ProcessPool, CarriesAnOutcomeBack) {
  const Outcome outcome = isolated([] {});
  EXPECT_EQ(outcome.verdict, Verdict::wrong);
  EXPECT_EQ(outcome.subject, " two\nlines ");
  EXPECT_EQ(outcome.message.size(), 100'000U);
  EXPECT_TRUE(outcome.deflated && !outcome.several_regions);
}

TEST(ProcessPool, BlamesACrashOnTheLastCheckpoint) {
  const Outcome killed = isolated([] { std::raise(SIGKILL); });
  EXPECT_EQ(killed.verdict, Verdict::crash);
  EXPECT_EQ(killed.subject, "victim");
  EXPECT_EQ(isolated([] { _exit(0); }).cause, "crash/exit");
  EXPECT_EQ(isolated([] { throw std::logic_error("why"); }).message, "why");
  EXPECT_THROW(isolated([] { throw formats::InputError("no"); }), formats::InputError);
}

TEST(ProcessPool, EnforcesItsLimits) {
  const ProcessLimits brief{Seconds(0.02), Seconds(0.2)};
  const Outcome polite = isolated(
      [] {
        while (true) throw_if_stopped();
      },
      brief);
  EXPECT_EQ(polite.verdict, Verdict::out_of_budget);
  EXPECT_EQ(polite.cause, "time");
  EXPECT_EQ(isolated(
                [] {
                  while (true) cpu_time();
                },
                brief)
                .verdict,
            Verdict::hang);
  const auto hoard = [] {
    std::vector<std::string> heap;
    while (heap.size() < 2000) heap.emplace_back(1U << 20U, 'x');
  };
  EXPECT_EQ(isolated(hoard, {Seconds(10), Seconds(10), 100}).cause, "memory");
}

TEST(ProcessPool, StopsWaitingAtItsTimeLimit) {
  ProcessPool pool(Seconds(0.05));
  pool.start(0, [](const Checkpoint&) { return pause(), Outcome{}; }, {});
  EXPECT_THROW(pool.wait(), Stopped);
}

TEST(Campaign, CountsEachVerdictApartUpToTheLargestSeed) {
  Campaign campaign;
  campaign.last_seed = std::numeric_limits<std::uint64_t>::max();
  campaign.first_seed = campaign.last_seed - 7;
  campaign.jobs = 3;
  campaign.objectives = Objectives::keep;
  campaign.game_of = [](std::uint64_t seed) { return generate(seed, 1 + seed % 4); };
  campaign.test = [](const Game& game, const Checkpoint&) {
    constexpr std::array verdicts{Verdict::passed, Verdict::passed, Verdict::out_of_budget, Verdict::stall};
    return Outcome{verdicts[game.dimension() - 1], "", "", "", game.dimension() > 1};
  };
  const Summary summary = run_campaign(campaign);
  EXPECT_EQ(summary.ending, Ending::complete);
  EXPECT_EQ(summary.passed, 4U);
  EXPECT_EQ(summary.deflated, 2U);
  EXPECT_EQ(summary.out_of_budget.size(), 2U);
  ASSERT_EQ(summary.findings.size(), 2U);
  EXPECT_EQ(summary.findings[1].seed, campaign.last_seed);
  EXPECT_EQ(summary.findings[1].shrunk.game.state_count(), 1U);

  campaign.max_findings = 1;
  EXPECT_EQ(run_campaign(campaign).cases, 4U);
}

TEST(CommandLine, SplitsLikeAShellButExpandsNothing) {
  using Words = std::vector<std::string>;
  EXPECT_EQ(split_words(R"( a\ b 'c "d' "e \"f\" \n" '' $HOME *.json x={game})"),
            (Words{"a b", "c \"d", "e \"f\" \\n", "", "$HOME", "*.json", "x={game}"}));
  const Words awkward{"it's", "", "a;b|c", "$(x) `y`", "two\nlines", "\\"};
  EXPECT_EQ(split_words(join_words(awkward)), awkward);
  for (const char* text : {"a | b", "a > b", "a;b", "'a", "a \"b"}) {
    EXPECT_THROW(split_words(text), formats::InputError) << text;
  }
}

}  // namespace
}  // namespace mobvi::fuzz
