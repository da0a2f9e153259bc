// Reading JSON games and explicit files, and writing every format.
#include <algorithm>
#include <array>

#include "mobvi/formats/models/convert.hpp"
#include "mobvi/formats/models/distributions.hpp"
#include "mobvi/formats/models/explicit_reader.hpp"
#include "mobvi/formats/models/json_game.hpp"
#include "mobvi/formats/models/names.hpp"
#include "mobvi/formats/models/prism/language.hpp"
#include "mobvi/formats/models/read_model.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/reference/mo_bvi.hpp"
#include "tests/formats/refusal.hpp"
#include "tests/support/games.hpp"

namespace mobvi::formats {
namespace {

using namespace std::string_literals;
using test::point;
using test::refuses;

const std::string json = R"({"format": "mobvi-game/1", "initial": "start",
"objectives": [{"name": "t1", "targets": ["goal"]}],
"states": [{"name": "start", "player": "min", "actions": [{"name": "a", "to": {"start": 0.3, "goal": "7/10"}}]},
{"name": "goal", "player": "max", "actions": [{"name": "stay", "to": {"goal": 1}}]}]})";

const std::string tra = "3:2 4 5\n0:1 0 1 0.5 a\n0:1 0 2 0.5 a\n0:1 1 0 1\n1:0 0 1 1\n2:0 0 0 1\n";
const std::string lab = "0=\"init\" 1=\"goal\"\n1: 1\n2: 0\n";

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

Model explicit_model(const std::string& transitions, const std::string& labels = "0=\"init\"\n0: 0",
                     bool strict = false) {
  const Source first{"m.tra", transitions};
  const Source second{"m.lab", labels};
  ReadOptions options;
  options.strict = strict;
  return read_explicit({&first, &second}, options);
}

Point first_row(const Model& model) {
  Point row;
  for (const Transition t : model.game.transitions(Action{0})) row.push_back(model.game.probability(t));
  return row;
}

Model chain(const std::string& p, const std::string& q, bool strict = false) {
  return explicit_model("2 3\n0 0 " + p + "\n0 1 " + q + "\n1 1 1", "0=\"init\"\n0: 0", strict);
}

TEST(JsonGame, ReadsPlayersTargetsAndProbabilities) {
  EXPECT_EQ(read_model("examples/running.json").game.state_count(), 10U);
  const Model model = read_json_game({"g", json});
  EXPECT_EQ(first_row(model), point("3/10 7/10"));
  EXPECT_EQ(model.game.player(State{0}), Player::minimizer);
  EXPECT_EQ(model.game.objectives()[0].targets, (StateMask{false, true}));
}

TEST(JsonGame, NamesThePlaceAndTheCause) {
  const std::vector<std::array<std::string, 3>> cases{
      {R"("goal": "7/10")", R"("gaol": "7/10")", "g:3:94: unknown state 'gaol'; did you mean 'goal'?"},
      {R"("name": "goal")", R"("name": "start")", "g:4:10: there is already a state named 'start'"},
      {R"([{"name": "stay", "to": {"goal": 1}}])", "[]", "state 'goal' has no action"},
      {R"({"goal": 1}})", R"({"goal": 1}}, {"name": "stay"})", "already has an action named 'stay'"},
      {R"(["goal"]})", R"(["goal"]}, {"name": "t1"})", "already an objective named 't1'"},
      {"0.3", "0.2", "action 'a' of state 'start' sum to 0.9, not 1"},
      {"0.3", "-0.3", "is negative"},
      {"0.3", "true", "expected a number"},
      {R"({"goal": 1})", "{}", "sum to 0, not 1"},
      {"\"min\"", "\"Min\"", "the player is"},
      {"game/1", "game/2", "expected the format 'mobvi-game/1'"},
      {"\"initial\"", "\"intial\"", "did you mean 'initial'"}};
  for (const auto& entry : cases) {
    EXPECT_TRUE(refuses([&] { read_json_game({"g", replaced(json, entry[0], entry[1])}); }, entry[2]));
  }
}

TEST(Explicit, ReadsGamesMdpsAndChains) {
  const Model model = explicit_model(tra, lab);
  EXPECT_EQ(model.game.initial(), State{2});
  EXPECT_EQ(model.owners, (std::vector<std::uint32_t>{1, 0, 0}));
  EXPECT_EQ(model.game.name(Action{0}), "a");
  EXPECT_EQ(model.labels[1].targets, (StateMask{false, true, false}));
  EXPECT_EQ(explicit_model("# c\n\n1\t2 2\n 0 0 0 1 # d\n\n0 1 0 1").type, ModelType::mdp);
  EXPECT_EQ(chain("1/4", ".75").type, ModelType::chain);

  const Source joined{"all", tra + "(x, b)\n0:(1,true)\n1:(2,true)\n2:(-1,false)\n" + lab};
  const Game game = read_explicit({&joined}).game;
  EXPECT_EQ(game.name(game.initial()), "(x=-1,b=false)");
}

TEST(Explicit, NamesThePlaceAndTheCause) {
  const std::vector<std::array<std::string, 3>> rows{
      {"0 2 0.5", "0 3 0.5", "m.tra:3:7: unknown state 3"},
      {"0 2 0.5", "0 2 0.4", "m.tra:2:1: the probabilities of choice 0 of state 0 sum to 0.9"},
      {"0 2 0.5", "0 2 0,5", "m.tra:3:9: '0,5' is not a number"},
      {"1:0 0 1", "2:0 0 1", "state 1 has no action"},
      {"2:0 0 0", "0:1 2 0", "must be sorted"},
      {"1:0", "1:2", "unknown player 2"},
      {"0:1 1", "0:0 1", "both players"},
      {"0:1 1", "0:1 2", "expected choice 1"},
      {"2 0.5 a", "2 0.5 b", "two actions"},
      {"4 5", "3 5", "promises 3 choices"},
      {"4 5", "4 4", "more follow"},
      {"3:2", "99999999999:2", "--max-states"},
      {"3:2", "# Transitions (CTMC)\n3:2", "'CTMC' is not supported"}};
  for (const auto& entry : rows) {
    EXPECT_TRUE(refuses([&] { explicit_model(replaced(tra, entry[0], entry[1]), lab); }, entry[2]));
  }
  const std::vector<std::array<std::string, 3>> labels{
      {"2: 0", "", "no state is labelled \"init\""},
      {"1: 1", "1: 0", "m.lab:3:1: states 1 and 2"},
      {"1: 1", "1: 2", "m.lab:2:4: the first line declares no"},
      {"goal", "init", "already a label"}};
  for (const auto& entry : labels) {
    EXPECT_TRUE(refuses([&] { explicit_model(tra, replaced(lab, entry[0], entry[1])); }, entry[2]));
  }
}

TEST(Readers, RefuseEveryTruncation) {
  for (std::size_t length = 0; length + 1 < tra.size(); ++length) {
    EXPECT_TRUE(refuses([&] { explicit_model(tra.substr(0, length), lab); }, "m.tra:")) << length;
  }
  for (std::size_t length = 0; length < json.size(); ++length) {
    EXPECT_TRUE(refuses([&] { read_json_game({"g", json.substr(0, length)}); }, "g:")) << length;
  }
}

TEST(Probabilities, LongDecimalsStandForFractions) {
  EXPECT_EQ(first_row(chain("0.6666666666666666", "0.3333333333333333")), point("2/3 1/3"));
  EXPECT_EQ(first_row(chain("0.6666666666666667", "0.3333333333333333")), point("2/3 1/3"));
  EXPECT_EQ(first_row(chain("0.9999", "9.999999999998899e-05")), point("9999/10000 1/10000"));
  EXPECT_EQ(first_row(chain("0.34106616838485", "0.6589338316151501", true))[0], Rational(196949, 577451));
  EXPECT_EQ(recovered_fraction(parse_rational("0.6666666666666666")), Rational(2, 3));
  EXPECT_EQ(recovered_fraction(parse_rational("0.666666")), parse_rational("0.666666"));
}

TEST(Probabilities, ExactRowsAndTinyEdgesStay) {
  EXPECT_EQ(first_row(chain("0.9999999999999", "1e-13"))[1], parse_rational("1e-13"));
  EXPECT_EQ(first_row(chain("0.9999999999999999", "1e-16"))[1], parse_rational("1e-16"));
  EXPECT_EQ(first_row(chain("1", "1.234567890123456e-20")).size(), 2U);
  const std::string thirds =
      replaced(replaced(json, "0.3", "0.3333333333333333"), "7/10", "0.6666666666666667");
  EXPECT_EQ(first_row(read_json_game({"g", thirds}))[0], parse_rational("0.3333333333333333"));
}

TEST(Probabilities, NearRowsAreRescaledWithOneWarning) {
  const Model model = explicit_model("2 4\n0 0 0.333333\n0 1 0.666666\n1 0 0.333333\n1 1 0.666666");
  EXPECT_EQ(first_row(model), point("1/3 2/3"));
  ASSERT_EQ(model.warnings.size(), 1U);
  EXPECT_NE(model.warnings[0].find("rescaled 2 distributions"), std::string::npos);
  EXPECT_EQ(chain("0.5", "0.50001").warnings.size(), 1U);
  EXPECT_TRUE(refuses([] { chain("0.5", "0.500011"); }, "sum to 1.000011"));
  EXPECT_TRUE(refuses([] { chain("0.333333", "0.666666", true); }, "--strict"));
}

TEST(Selection, ChoosesPlayersAndTargets) {
  const Model model = explicit_model(tra, lab);
  const Game game = make_game(model, {"1"}, find_objectives(model, {"goal", "\"init\"", "!\"goal\""}));
  EXPECT_EQ(game.player(State{0}), Player::maximizer);
  EXPECT_EQ(game.player(State{1}), Player::minimizer);
  EXPECT_EQ(game.indicator(State{2}), point("0 1 1"));
  EXPECT_TRUE(refuses([&] { make_game(model, {}, {}); }, "the players are '0', '1'"));
  EXPECT_TRUE(refuses([&] { make_game(model, {"2"}, {}); }, "unknown player '2'"));
  EXPECT_TRUE(refuses([&] { find_objectives(model, {"goals"}); }, "did you mean 'goal'?"));
  EXPECT_TRUE(refuses(
      [&] {
        find_objectives(model, {"goal", "goal"}, {.max_objectives = 1});
      },
      "--max-objectives"));
}

Model read_back(const Conversion& conversion, ModelFormat format) {
  const Source first = decode_source("first", conversion.files[0].text);
  if (format == ModelFormat::json) return read_json_game(first);
  if (format == ModelFormat::prism) return with_names(prism::read_model(first), first, {});
  const Source labels{"lab", conversion.files[1].text};
  const Source states{"sta", conversion.files[2].text};
  return with_names(read_explicit({&first, &labels, &states}), first, {});
}

/// All that a game says about its reachable states, whatever their order.
std::map<std::string, std::vector<std::string>> content(const Game& game) {
  std::map<std::string, std::vector<std::string>> facts;
  const StateMask reachable = reachable_states(game);
  for (const State s : game.states()) {
    if (!reachable[index(s)]) continue;
    std::vector<std::string>& list = facts[game.name(s)];
    list = {game.player(s) == Player::maximizer ? "max" : "min", s == game.initial() ? "initial" : ""};
    for (const Objective& objective : game.objectives())
      list.push_back(objective.targets[index(s)] ? objective.name : "");
    for (const Action a : game.actions(s)) {
      std::map<std::string, Rational> row;
      for (const Transition t : game.transitions(a)) row[game.name(t.target)] = game.probability(t);
      list.push_back(game.name(a));
      for (const auto& [target, p] : row) list.back() += " " + target + ":" + to_string(p);
    }
    std::sort(list.begin() + 2 + static_cast<std::ptrdiff_t>(game.dimension()), list.end());
  }
  return facts;
}

Game odd_game() {
  const std::vector<std::string> names{"",    "a b", "a_b",   "init", "\"; endmodule\n//",
                                       "γ\\", "1",   "(x=1)", "s",    "# \r"};
  const Point probabilities{parse_rational("1e-13"), parse_rational("1e-40"), Rational(1, 3),
                            parse_rational("0.3333333333333333"),
                            parse_rational("123456789012/999999999989")};
  GameBuilder builder;
  std::vector<Objective> objectives;
  for (std::size_t i = 0; i < names.size(); ++i) {
    builder.add_state(names[i], i % 2 == 0 ? Player::maximizer : Player::minimizer);
    for (const std::string& action : {names[i], ""s, ""s, "shared"s}) {
      builder.add_action(action);
      builder.add_transition(static_cast<State>(i), 1 - probabilities[i % probabilities.size()]);
      builder.add_transition(static_cast<State>((i + 1) % names.size()),
                             probabilities[i % probabilities.size()]);
    }
    objectives.push_back({names[i], StateMask(names.size())});
    objectives.back().targets[i] = i > 0;
  }
  return std::move(builder).build(State{3}, objectives);
}

TEST(Convert, RoundTripsLoseNothing) {
  std::vector<Game> games{odd_game(), test::running_example(), test::game("only max 1 | only")};
  for (std::uint64_t seed = 0; seed < 20; ++seed) games.push_back(test::random_game(seed, 1 + seed % 3));
  for (const Game& game : games) {
    for (const ModelFormat format : {ModelFormat::json, ModelFormat::explicit_files, ModelFormat::prism}) {
      const Model model = read_back(convert(model_of(game), format, "m"), format);
      EXPECT_EQ(content(make_game(model, {}, find_objectives(model, {}))), content(game))
          << extension(format);
      EXPECT_TRUE(model.warnings.empty());
    }
  }
}

TEST(Convert, RefusesNamesThatNoLongerFit) {
  Conversion conversion = convert(model_of(test::running_example()), ModelFormat::explicit_files, "m");
  conversion.files[1].text = "0=\"init\"\n0: 0";
  EXPECT_TRUE(refuses([&] { read_back(conversion, ModelFormat::explicit_files); }, "no longer fit"));
}

TEST(Convert, RewardsPayForTheFirstVisitOnly) {
  const Game game = test::game("s max 10 | t;  t min 11 | s");
  const Conversion conversion = convert(model_of(game), ModelFormat::prism_games_rewards, "m.tra");
  ASSERT_EQ(conversion.files.size(), 6U);
  EXPECT_EQ(conversion.files[2].text, "(s,seen)\n0:(0,0)\n1:(1,1)\n2:(0,3)\n3:(1,3)\n");
  EXPECT_EQ(conversion.files[3].path, "m1.srew");
  EXPECT_EQ(conversion.files[3].text, "# Reward structure \"r1\"\n# State rewards\n4 1\n0 1\n");
  EXPECT_EQ(conversion.files[4].text, "# Reward structure \"r2\"\n# State rewards\n4 1\n1 1\n");
  EXPECT_EQ(conversion.files[5].text, "<<1>> (R{\"r1\"}>=0 [C] & R{\"r2\"}>=0 [C])\n");
}

TEST(Convert, TheRewardProductHasTheSameLowerIterates) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const Game game = test::random_game(seed, 2);
    const auto format = ModelFormat::prism_games_rewards;
    const Game product = read_back(convert(model_of(game), format, "m"), format).game;
    const Goal goal{0, 4};
    EXPECT_EQ(mo_bvi(product, goal).bounds.lower, mo_bvi(game, goal).bounds.lower) << seed;
  }
}

}  // namespace
}  // namespace mobvi::formats
