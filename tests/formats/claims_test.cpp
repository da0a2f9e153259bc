// Reading claims, and judging them.
#include "mobvi/checks/claims/judge.hpp"
#include "mobvi/formats/claims/claim.hpp"
#include "mobvi/reference/mo_bvi.hpp"
#include "tests/formats/refusal.hpp"
#include "tests/support/games.hpp"

namespace mobvi::formats {
namespace {

using namespace checks;
using test::below;
using test::point;
using test::refuses;

/// Its frontier runs from (1/5, 4/5) to (4/5, 1/5), and no iterate of the reference reaches it.
Game loop_game() {
  return test::game("s max 00 | s:1/2 a:2/5 b:1/10 | s:1/2 a:1/10 b:2/5;  a max 10 | a;  b max 01 | b");
}

Game with_names(const Game& game) {
  std::vector<Objective> objectives = game.objectives();
  for (std::size_t i = 0; i < objectives.size(); ++i) objectives[i].name = i == 0 ? "t1" : "t2";
  return game.with_objectives(objectives);
}

ClaimFile read(const std::string& text, const ClaimOptions& options = {}) {
  return read_claim({"c", text}, with_names(loop_game()), options);
}

TEST(ClaimReader, ReadsOneFrontierFromEveryFormat) {
  const std::vector<std::pair<std::string, std::string>> files{
      {"csv", "0.5,0.25\n0.125,1"},
      {"csv", "My frontier,\n,\nx,y\n\"0.5\", \"0,25\",\n\n# note\n1/8,1e0\n"},
      {"csv", "sep=;\nT2;T1\n0,25;0,5\n100 %;12,5%\n"},
      {"csv", "\t0.5\t0.25\n\t0.125\t1\n"},
      {"csv", "  0.5   0.25\n0.125 1\n"},
      {"csv", ",x,y\n0,0.5,0.25\n1,0.125,1\n"},
      {"csv", "name,t1,time,t2\nA,0.5,17,0.25\nB,0.125,3,1\n"},
      {"points", "[(0.5, 0.25), (0.125, 1.0)]"},
      {"points", "[[0.5, \"1/4\"],\n [0.125, 1]]"},
      {"points", "[[0.5  0.25]\n [0.125 1. ]]"},
      {"result", R"({"vertices": [["1/2", 0.25], [0.125, 1]]})"},
      {"prism",
       "PRISM\n=====\nModel checking: x\n\nResult: [(0.5, 0.25), (0.125, 1.0)] (value in the initial "
       "state)\n"},
      {"storm",
       "Storm 1.12\nResult (for initial states): \nUnderapproximation of achievable values: Polytope with 1 "
       "Halfspaces:\n"
       "   (  1,  0) * x <= 0.5\n\n2 Pareto optimal points found:\n   (        0.5,        0.25 )\n   "
       "(0.125, 1 )\n\nTime: 0s"},
      {"storm",
       "2 Pareto optimal points found:\n ( 1/2, 1/4 ) approx.    ( 0.6, 0.3 )\n ( 1/8, 1 ) approx.    ( 0.1, "
       "1 )"}};
  for (const auto& [format, text] : files) {
    SCOPED_TRACE(text);
    const ClaimFile file = read(text);
    EXPECT_EQ(file.format, format);
    ASSERT_EQ(file.claim.size(), 1U);
    EXPECT_EQ(file.claim[0].lower, below("1/2 1/4, 1/8 1"));
    EXPECT_EQ(file.claim[0].upper, file.claim[0].lower);
    EXPECT_FALSE(read(text, {.lower_bound = true}).claim[0].upper);
  }
}

TEST(ClaimReader, SkipsNoRowThatWasMeantAsAPoint) {
  for (const char* row : {"#DIV/0!,0.9", "#N/A,#N/A", "#NAME?,#REF!", "~0.9,~0.9", "x=0.9,y=0.9"}) {
    EXPECT_THROW(read(std::string(row) + "\n0.8,0.2\n"), InputError) << row;
    EXPECT_THROW(read(std::string("0.8,0.2\n") + row), InputError) << row;
  }
}

TEST(ClaimReader, SaysWhenAHeaderDoesNotPickTheColumns) {
  EXPECT_NE(read("P(t2),P(t1)\n0.2,0.8").notes.at(0).find("by position"), std::string::npos);
  EXPECT_EQ(read("t1,other\n0.2,0.8").claim[0].lower, below("1/5 4/5"));
  EXPECT_THROW(read("t2,other\n0.2,0.8"), InputError);
}

TEST(ClaimReader, AllowsForTheShiftOfPrismGames) {
  const std::string set =
      "Resulting Pareto set:\nmaxcorners=3. state 0:\n[r:[-1.0000, 0.0000]r:[0.0000, -1.0000][0.4900, "
      "-0.0100]]\n";
  const ClaimFile file = read(set + "\nResult: explicit.Pareto@1b2c (value in the initial state)\n");
  EXPECT_EQ(file.claim[0].lower, below("49/100 0"));
  EXPECT_EQ(file.claim[0].upper, below("10001/20000 1/20000"));
  EXPECT_NE(file.notes.at(0).find("shifts its vertices down by 0.01"), std::string::npos);
  EXPECT_EQ(read("Command line: prism m -paretoepsilon 0.11\n" + set).claim[0].upper,
            below("12001/20000 2001/20000"));
  EXPECT_EQ(read("[r:[-1,0000, 0,0000][0,4900, -0,0100]]").claim[0].upper, file.claim[0].upper);
  EXPECT_TRUE(refuses([&] { read(set, {.shift = Rational(0)}); }, "--shift"));
}

TEST(ClaimReader, ReadsResultsAndTraces) {
  const ClaimFile result =
      read(R"({"objectives": ["t2", "t1"], "upper": {"facets": [{"normal": [1, 0], "bound": 0.5}]},
                                    "states": {"a": {"lower": {"vertices": [[0, 1]]}}}})");
  EXPECT_FALSE(result.claim[0].lower);
  EXPECT_EQ(result.claim[0].upper, below("1 1/2"));
  EXPECT_EQ(result.claim[1].lower, below("1 0"));

  const ClaimFile trace = read(
      "{\"iteration\": 1, \"states\": {\"s\": {\"lower\": [[0, 0]]}}}\n\n"
      "{\"iteration\": 2, \"states\": {\"s\": {\"lower\": [[0, 0]]}, \"2\": {\"upper\": [[0, 1]]}}}");
  ASSERT_EQ(trace.claim.size(), 2U);
  EXPECT_EQ(trace.claim[1].iteration, 2U);
  EXPECT_EQ(trace.claim[1].state, State{2});
  EXPECT_EQ(read(R"([{"iteration": 7, "states": {"s": {"lower": [[0, 0]]}}}])").claim[0].iteration, 7U);
  EXPECT_EQ(read("Result: [(1, 0)]\nResult: [(0, 1)]", {.result = 2}).claim[0].lower, below("0 1"));
}

TEST(ClaimReader, RefusesWhatItCannotBeSureOf) {
  EXPECT_TRUE(refuses([] { read("0,1", {.result = 2}); }, "no result 2"));
  const std::vector<std::pair<std::string, std::string>> files{
      {"", "empty"},
      {"hello", "found no claim"},
      {"[]", "no point"},
      {"0.5,O.5\n0.1,0.9", "c:1:5: 'O.5' is not a number"},
      {"O.5,0.5\n0.1,0.9", "c:1:1:"},
      {"0.1,0.9\n0.5\n", "c:2:1:"},
      {"0.1,0.9\n0.5,0.5,0.5", "c:2:1: expected one number per objective"},
      {"t1,t2\n0,5,0,5", "more cells than the header"},
      {"0.1,0.9\n-0.5,1", "negative"},
      {"nan,nan\n0.1,0.9", "c:1:1: 'nan' is not a number"},
      {"[(0.5, 0.5), (0.1", "truncated"},
      {"Result: true", "threshold"},
      {"Result: [(1, 0)]\nResult: [(0, 1)]", "--result"},
      {"2 Pareto optimal points found:\n(0.5, 0.5 )", "truncated"},
      {"Resulting Pareto set:\nmaxcorners=3. state 0:", "truncated"},
      {"[r:[1.0000, 0.0000][0.5, 0.5]]", "upwards"},
      {"PRISM\nError: out of memory", "c:2:1: the log has no result"},
      {R"({"lower": [[0, 0]], "uper": [[1, 1]]})", "did you mean 'upper'"},
      {R"({"format": "mobvi-game/1"})", "expected the format"},
      {"{\"iteration\": 2, \"states\": {}}\n{\"iteration\": 1, \"states\": {}}",
       "c:2:15: iteration 1 follows"},
      {R"({"iteration": 1, "states": {"3": {"lower": [[0, 0]]}}})", "unknown state '3'"}};
  for (const auto& file : files) EXPECT_TRUE(refuses([&] { read(file.first); }, file.second)) << file.first;
}

Claim frontier(const std::string& points) { return {{State{0}, below(points), below(points)}}; }

TEST(Judge, DecidesOnEitherSideOfTheTolerance) {
  const JudgeOptions options{.tolerance = Rational(1, 100)};
  EXPECT_EQ(judge(loop_game(), frontier("809/1000 1/5, 1/5 791/1000"), options).verdict, Verdict::confirmed);

  const Judgement high = judge(loop_game(), frontier("4/5 1/5, 511/1000 511/1000, 1/5 4/5"), options);
  ASSERT_EQ(high.verdict, Verdict::refuted);
  EXPECT_EQ(high.refutation->fault, Fault::not_achievable);
  EXPECT_EQ(high.refutation->point, point("511/1000 511/1000"));
  const Facet& cut = *high.refutation->half_space;
  EXPECT_GT(dot(cut.normal, point("501/1000 501/1000")), cut.bound);
  for (const char* vertex : {"4/5 1/5", "1/5 4/5"}) EXPECT_LE(dot(cut.normal, point(vertex)), cut.bound);

  const Judgement low = judge(loop_game(), frontier("789/1000 1/5, 1/5 4/5"), options);
  ASSERT_EQ(low.verdict, Verdict::refuted);
  EXPECT_EQ(low.refutation->fault, Fault::missed);
  EXPECT_TRUE(below("4/5 1/5, 1/5 4/5").contains(low.refutation->point));
  EXPECT_GT(low.refutation->point[0], Rational(799, 1000));
}

TEST(Judge, WitnessesAreShortThoughTheIteratesAreNot) {
  const Game game = test::game("s max 00 | s:19/20 a:1/30 b:1/60;  a max 10 | a;  b max 01 | b");
  const Refutation missed = judge(game, frontier("83/125 1/3")).refutation.value();
  EXPECT_TRUE(missed.point[0] > Rational(133, 200) && dominated(missed.point, point("2/3 1/3")));
  const Facet cut = judge(game, frontier("67/100 1/3")).refutation.value().half_space.value();
  EXPECT_LE(dot(cut.normal, point("2/3 1/3")), cut.bound);
  EXPECT_GT(dot(cut.normal, point("669/1000 997/3000")), cut.bound);
  EXPECT_LT((to_string(missed.point) + to_string(cut.normal) + to_string(cut.bound)).size(), 70U);
}

TEST(Judge, PutsARefutationIntoWords) {
  const Game game = test::running_example();
  const auto words = [&](const Claim& claim) {
    return describe(judge(game, claim).refutation.value(), game);
  };
  EXPECT_EQ(words({{game.initial(), below("7/10 0"), {}, 3}}),
            "at iteration 3 and state 'p', the claimed point (7/10, 0) is not achievable: every achievable x "
            "has (1, 0)·x ≤ 1/2");
  EXPECT_TRUE(
      words({{game.initial(), {}, below("1 1/4")}}).ends_with(": every claimed x has (0, 1)·x ≤ 1/4"));
}

TEST(Judge, NeverGuesses) {
  const Claim exact = frontier("4/5 1/5, 1/5 4/5");
  const Judgement on_the_edge = judge(loop_game(), exact, {.tolerance = 0});
  EXPECT_EQ(on_the_edge.verdict, Verdict::undecided);
  EXPECT_EQ(on_the_edge.status, Status::converged);
  const Judgement cut_short = judge(loop_game(), exact, {.max_iterations = 2});
  EXPECT_EQ(cut_short.verdict, Verdict::undecided);
  EXPECT_EQ(cut_short.status, Status::iteration_limit);
  const Game running = test::running_example();
  EXPECT_EQ(
      judge(running, {{running.initial(), below("1/2 1/2"), below("1/2 1/2")}}, {.tolerance = 0}).verdict,
      Verdict::confirmed);
}

TEST(Judge, FindsTheFirstUnsoundIterateEvenAtAnUnreachableState) {
  const Game game = test::game("s max 1 | s;  far max 0 | far:1/2 s:1/4 end:1/4;  end max 0 | end");
  const Claim claim{{State{1}, below("1/4"), {}, 1},
                    {State{0}, below("1"), {}, 1},
                    {State{1}, below("51/100"), {}, 2},
                    {State{0}, {}, below("0"), 3}};
  const Judgement judgement = judge(game, claim);
  ASSERT_EQ(judgement.verdict, Verdict::refuted);
  EXPECT_EQ(judgement.refutation->iteration, 2U);
  EXPECT_EQ(judgement.refutation->state, State{1});
  EXPECT_EQ(judgement.undecided, 0U);
}

TEST(Judge, TakesNoHullOfAnUpperBoundInPieces) {
  const Claim claim{{State{0}, {}, set_union(below("1 1/4"), below("1/4 1"))}};
  const Judgement judgement = judge(loop_game(), claim);
  ASSERT_EQ(judgement.verdict, Verdict::refuted);
  EXPECT_FALSE(claim[0].upper->contains(judgement.refutation->point));
  EXPECT_TRUE(below("4/5 1/5, 1/5 4/5").contains(judgement.refutation->point));
  EXPECT_EQ(judge(loop_game(), {{State{0}, {}, set_union(below("1 1/2"), below("1/2 1"))}}).verdict,
            Verdict::confirmed);
}

TEST(Judge, RefutesNobodyOnAFalseCertificate) {
  const CertifyingSolver liar = [](const Game&, const Goal&) {
    const Bounds bounds{below("0 0"), below("1/10 1/10")};
    return Result{Status::converged, 1, 0, bounds, [bounds](State) { return Bounds(bounds); },
                  Rational(1, 2)};
  };
  const Judgement judgement =
      judge(loop_game(), frontier("4/5 1/5, 1/5 4/5"), {.use_reference = false, .fast = liar});
  EXPECT_EQ(judgement.verdict, Verdict::undecided);
  ASSERT_TRUE(judgement.violation);
  EXPECT_EQ(judgement.violation->invariant, "certificate/upper");
}

TEST(Judge, NeverRefutesTheReferencesOwnIterates) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Game game = test::random_game(seed, 2);
    const Result early = mo_bvi(game, {0, 3});
    Claim claim;
    for (const State s : game.states())
      claim.push_back({s, early.bounds_at(s).lower, early.bounds_at(s).upper});
    EXPECT_EQ(judge(game, claim, {.tolerance = 0}).verdict, Verdict::confirmed) << seed;
  }
}

}  // namespace
}  // namespace mobvi::formats
