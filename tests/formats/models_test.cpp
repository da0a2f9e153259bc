// Reading JSON games and explicit files, and writing every format.
#include <algorithm>
#include <array>
#include <set>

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
      {"1:0 0 1", "2:0 0 1", "the probabilities of choice 0 of state 2 sum to 2"},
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

Model joined_model(const std::string& text) {
  const Source source{"all", text};
  return read_explicit({&source});
}

TEST(Explicit, AStateWithoutRowsIsADeadlock) {
  for (const char* text :
       {"4:2 1 2\n1:1 0 0 0.5\n1:1 0 3 0.5\n", "4 2\n1 0 0.5\n1 3 0.5\n", "MDP\n1 0 0 0.5\n1 0 3 0.5\n"}) {
    const Model model = explicit_model(text);
    EXPECT_EQ(model.labels.at(1).name, "deadlock");
    EXPECT_EQ(model.labels[1].targets, (StateMask{true, false, true, true}));
    EXPECT_EQ(model.game.transitions(Action{2})[0].target, State{2});
    EXPECT_EQ(model.owners[3], 0U);
    EXPECT_EQ(model.warnings, std::vector{"m.tra: added a self-loop to 3 deadlock states; the first is 0"s});
  }
}

TEST(Explicit, TheVariablesOfTheStatesServeInExpressions) {
  const std::string states = "(x, b)\n0:(1,true)\n1:(2,true)\n2:(-1,false)\n";
  EXPECT_EQ(find_objectives(joined_model(tra + states + lab), {"x<0 | b & \"goal\""})[0].targets,
            (StateMask{false, true, true}));
  for (const char* odd : {"(2.5,", "(true,", "(99999999999999999999,"}) {
    EXPECT_EQ(joined_model(tra + replaced(states, "(2,", odd)).scope, nullptr);
  }
}

TEST(Explicit, ReadsTheFilesOfStorm) {
  const std::string labels = "#DECLARATION\ninit\ngoal\n#END\n1 init goal\n";
  const Model model = joined_model("dtmc\n0 1 0.75\n0 0 0.25\n1 1 1\n" + labels);
  EXPECT_EQ(model.type, ModelType::chain);
  EXPECT_EQ(first_row(model), point("1/4 3/4"));
  EXPECT_EQ(model.game.initial(), State{1});
  EXPECT_EQ(model.labels[1].targets, (StateMask{false, true}));
  const std::string rows = "mdp\n0 0 1 1\n1 0 1 1\n";
  EXPECT_TRUE(refuses([&] { explicit_model("ctmc\n0 0 1"); }, "m.tra:1:1: the model type 'ctmc'"));
  EXPECT_TRUE(refuses([&] { explicit_model("mdp\n0 0 99999999999 1"); }, "--max-states"));
  EXPECT_TRUE(refuses([&] { explicit_model(rows, labels + "0 gaol"); },
                      "m.lab:6:3: the label 'gaol' is not declared"));
  EXPECT_TRUE(refuses([&] { explicit_model(rows, "#DECLARATION\ninit"); }, "no #END"));
  EXPECT_TRUE(looks_explicit({"", rows}));
  EXPECT_FALSE(looks_explicit({"", "mdp\nmodule m endmodule"}));
}

Point values(const RewardValues& rewards, std::size_t count) {
  Point all;
  for (std::size_t i = 0; i < count; ++i) all.push_back(rewards[i]);
  return all;
}

const std::string srew = "# Reward structure \"fuel\"\n# State rewards\n3 2\n2 33.33333333333334\n0 1.5\n";
const std::string trew =
    "# Reward structure \"fuel\"\n# Transition rewards\n3 4 3\n0 0 1 4\n0 0 2 4\n2 0 0 1/7\n";

Model with_rewards(const std::string& states, const std::string& transitions, const std::string& rows = tra) {
  const Source first{"m.tra", rows};
  const Source labels{"m.lab", lab};
  const Source second{"m.srew", states};
  const Source third{"m.trew", transitions};
  return read_explicit({&first, &labels, nullptr, {{"", &second, &third}}});
}

TEST(Rewards, ComeFromFilesAndFromSections) {
  const std::string joined = tra + trew + lab + srew;
  for (const Model& model : {with_rewards(srew, trew), joined_model(joined)}) {
    ASSERT_EQ(model.rewards.size(), 1U);
    EXPECT_EQ(model.rewards[0].name, "fuel");
    EXPECT_EQ(values(model.rewards[0].states, 3), point("3/2 0 100/3"));
    EXPECT_EQ(values(model.rewards[0].actions, 4), point("4 0 0 1/7"));
    EXPECT_FALSE(model.rewards[0].is_averaged);
    EXPECT_TRUE(model.warnings.empty());
  }
  EXPECT_EQ(recovered_reward("1234567890123456", 1234567890123456), 1234567890123456);
}

TEST(Rewards, AnActionEarnsTheMeanOfItsTransitions) {
  const Model model =
      with_rewards("1 5", "0 0 2 8\n1 0 1 3", "mdp\n0 0 1 0.75\n0 0 2 0.25\n1 0 1 1\n2 0 2 1");
  EXPECT_EQ(values(model.rewards[0].states, 3), point("0 5 0"));
  EXPECT_EQ(values(model.rewards[0].actions, 3), point("2 3 0"));
  EXPECT_TRUE(model.rewards[0].is_averaged);
  EXPECT_EQ(with_rewards("", "0 1 1", "dtmc\n0 1 1\n2 2 1").rewards[0].fault,
            "m.srew:1:1: the file has no rows");
}

TEST(Rewards, AMistakeMakesTheStructureUnusable) {
  const std::vector<std::array<std::string, 3>> cases{
      {"3 4 3", "4 4 3", "m.trew:3:1: this header is for 4 states"},
      {"3 4 3", "3 4 4", "is it truncated?"},
      {"3 4 3", "3 4 2", "m.trew:6:1: the header promises 2 rows"},
      {"0 0 2", "0 0 1", "m.trew:5:1: an earlier row"},
      {"0 0 2", "0 0 0", "m.trew:5:1: the model has no such transition"},
      {"0 0 2", "0 2 2", "state 0 has no choice 2"},
      {"0 0 2", "1 0 1", "choice 0 of state 0 has rewards for only some"},
      {"1/7", "1,7", "m.trew:6:7: '1,7' is not a number"},
      {"fuel", "time", "are named 'time', but their state rewards 'fuel'"}};
  for (const auto& [from, to, message] : cases) {
    const Model model = with_rewards(srew, replaced(trew, from, to));
    EXPECT_NE(model.rewards.at(0).fault.value_or("").find(message), std::string::npos) << message;
    EXPECT_EQ(model.warnings.size(), 1U);
    const Conversion conversion = convert(model, ModelFormat::explicit_files, "m");
    EXPECT_EQ(conversion.files.size(), 4U);
    EXPECT_EQ(conversion.warnings.size(), 1U);
  }
  for (std::size_t length = 0; length + 3 < trew.size(); ++length) {
    EXPECT_TRUE(with_rewards(srew, trew.substr(0, length)).rewards[0].fault) << length;
  }
  EXPECT_TRUE(with_rewards(replaced(srew, "1.5", "-1"), trew)
                  .warnings.at(0)
                  .starts_with("m.srew:5: the reward '-1' is negative"));
}

TEST(Rewards, ComeFromJson) {
  std::string text = replaced(json, R"("states")", R"("rewards": ["time", {"name": "fuel"}], "states")");
  text = replaced(text, R"("name": "goal")", R"("name": "goal", "rewards": {"fuel": 0.1})");
  text = replaced(text, R"("name": "a")", R"("name": "a", "rewards": {"fuel": "2/3", "time": 1})");
  const Model model = read_json_game({"g", text});
  EXPECT_EQ(values(model.rewards.at(1).states, 2), point("0 1/10"));
  EXPECT_EQ(values(model.rewards[1].actions, 2), point("2/3 0"));
  EXPECT_EQ(values(model.rewards[0].actions, 2), point("1 0"));
  const Model misspelt = read_json_game({"g", replaced(text, R"("time": 1)", R"("tmie": 1)")});
  EXPECT_NE(misspelt.rewards[0].fault.value_or("").find("did you mean 'time'?"), std::string::npos);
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
  if (format == ModelFormat::prism) {
    Model model = prism::read_model(first);
    apply_names(read_names(first, {}).value(), first, model);
    return model;
  }
  Source joined{"joined", ""};
  for (const FileText& file : conversion.files) {
    if (!file.path.ends_with(".props")) joined.text += file.text;
  }
  return read_explicit({&joined});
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

/// Each reachable state's reward, and those of its actions with their successors.
std::map<std::string, std::multiset<std::string>> content(const Game& game, const RewardStructure& rewards) {
  std::map<std::string, std::multiset<std::string>> facts;
  const StateMask reachable = reachable_states(game);
  for (const State s : game.states()) {
    if (!reachable[index(s)]) continue;
    facts[game.name(s)] = {to_string(rewards.states[index(s)])};
    for (const Action a : game.actions(s))
      facts[game.name(s)].insert(game.name(a) + ":" + to_string(rewards.actions[index(a)]));
  }
  return facts;
}

Game ring(std::size_t size) {
  GameBuilder builder;
  for (std::size_t i = 0; i < size; ++i) {
    builder.add_state("s" + std::to_string(i), Player::maximizer);
    builder.add_action("");
    builder.add_transition(State{0}, Rational(1, 3));
    builder.add_transition(static_cast<State>((i + 1) % size), Rational(2, 3));
  }
  return std::move(builder).build(State{0});
}

TEST(Convert, RoundTripsKeepTheRewards) {
  const Point table = point("0 1 100/3 -5/2 123456789012/999999999989 100000000000000000000 1/1000000000");
  const auto cycle = [&](std::size_t count, std::size_t step) {
    RewardValues cycled{table, {}};
    for (std::size_t i = 0; i < count; ++i) cycled.places.push_back(i * step % table.size());
    return cycled;
  };
  for (Model model :
       {model_of(odd_game()), model_of(odd_game(), ModelType::mdp), model_of(ring(80), ModelType::chain)}) {
    const std::size_t states = model.game.state_count();
    const std::size_t actions = model.game.action_count();
    model.rewards = {{"F0", cycle(states, 1)},
                     {"", {}, cycle(actions, 2)},
                     {"a \"b\"\n", cycle(states, 3), cycle(actions, 1), true},
                     {"none"}};
    for (const ModelFormat format : {ModelFormat::json, ModelFormat::explicit_files, ModelFormat::prism}) {
      const Model other = read_back(convert(model, format, "m"), format);
      ASSERT_EQ(other.rewards.size(), model.rewards.size());
      for (std::size_t i = 0; i < model.rewards.size(); ++i) {
        EXPECT_EQ(other.rewards[i].name, model.rewards[i].name);
        EXPECT_EQ(other.rewards[i].is_averaged, model.rewards[i].is_averaged);
        EXPECT_EQ(content(other.game, other.rewards[i]), content(model.game, model.rewards[i]))
            << extension(format);
      }
    }
  }
  EXPECT_THROW(model_of(odd_game(), ModelType::chain), std::invalid_argument);
}

TEST(Convert, TheRewardEncodingKeepsTheOwnRewards) {
  Model model = model_of(test::game("s max 10 | t;  t min 11 | s"));
  model.rewards = {{"r1", {point("5 6"), {0, 1}}, {point("7 0"), {0, 1}}}};
  const auto format = ModelFormat::prism_games_rewards;
  const RewardStructure own = read_back(convert(model, format, "m"), format).rewards.at(2);
  EXPECT_EQ(own.name, "r1_2");
  EXPECT_EQ(values(own.states, 4), point("5 6 5 6"));
  EXPECT_EQ(values(own.actions, 4), point("7 0 7 0"));
}

TEST(Convert, ExplicitFilesHoldOnlyWhatPrismReads) {
  const Conversion conversion = convert(model_of(odd_game()), ModelFormat::explicit_files, "m");
  for (std::size_t i = 0; i < 3; ++i)
    EXPECT_EQ(conversion.files[i].text.find_first_of("#/"), std::string::npos);
  for (const char* name : {"(Fc=1)", "(x=1,x=2)", "(x=01)", "(x=3000000000)"}) {
    GameBuilder builder;
    builder.add_state(name, Player::maximizer);
    builder.add_action("F0");
    builder.add_transition(State{0}, Rational(1));
    const Model model = model_of(std::move(builder).build(State{0}));
    const std::vector<FileText> files = convert(model, ModelFormat::explicit_files, "m").files;
    EXPECT_EQ(files[0].text, "1:2 1 1\n0:0 0 0 1 F0_2\n");
    EXPECT_EQ(files[2].text, "(s)\n0:(0)\n");
  }
}

TEST(Convert, NumbersThatRoundAlikeStayApart) {
  Model model = model_of(ring(4), ModelType::chain);
  const Rational tiny = parse_rational("1e-30");
  const Point table{Rational(1, 2) + tiny, Rational(1, 2), Rational(1, 2) - tiny, 2 + tiny};
  model.rewards = {{"r", {table, {0, 1, 2, 3}}}};
  Conversion conversion = convert(model, ModelFormat::explicit_files, "m");
  EXPECT_TRUE(conversion.files[3].text.ends_with("0 0.50\n1 0.5\n2 0.500\n3 2.0\n"));
  EXPECT_EQ(values(read_back(conversion, ModelFormat::explicit_files).rewards.at(0).states, 4), table);
  conversion.files[4].text = replaced(conversion.files[4].text, "2.0", "2.1");
  EXPECT_TRUE(
      refuses([&] { read_back(conversion, ModelFormat::explicit_files); }, "does not round to '2.1'"));
}

TEST(Convert, RefusesNamesThatNoLongerFit) {
  Conversion conversion = convert(model_of(test::running_example()), ModelFormat::explicit_files, "m");
  conversion.files[1].text = "0=\"init\"\n0: 0\n";
  EXPECT_TRUE(refuses([&] { read_back(conversion, ModelFormat::explicit_files); }, "there is no label 't1'"));
  conversion.files = {{"m.tra", tra}, conversion.files.back()};
  EXPECT_TRUE(
      refuses([&] { read_back(conversion, ModelFormat::explicit_files); }, "it has 3 states, 4 choices"));
}

TEST(Convert, RewardsPayForTheFirstVisitOnly) {
  const Game game = test::game("s max 10 | t;  t min 11 | s");
  const Conversion conversion = convert(model_of(game), ModelFormat::prism_games_rewards, "m.tra");
  ASSERT_EQ(conversion.files.size(), 7U);
  EXPECT_EQ(conversion.files[2].text, "(s,seen)\n0:(0,0)\n1:(1,1)\n2:(0,3)\n3:(1,3)\n");
  EXPECT_EQ(conversion.files[3].path, "m1.srew");
  EXPECT_EQ(conversion.files[3].text, "# Reward structure \"r1\"\n# State rewards\n4 1\n0 1\n");
  EXPECT_EQ(conversion.files[4].text, "# Reward structure \"r2\"\n# State rewards\n4 1\n1 1\n");
  EXPECT_EQ(conversion.files[6].text, "<<1>> (R{\"r1\"}>=0 [C] & R{\"r2\"}>=0 [C])\n");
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
