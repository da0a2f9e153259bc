#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <random>

#include "mobvi/queries/question.hpp"
#include "tests/prism/support.hpp"

namespace mobvi::test {
namespace {

using checks::Sense;
using formats::Model;
using queries::MissedGoal;
using queries::Question;
using queries::Task;

Question ask(const Model& model, const std::string& property, queries::Request request = {}) {
  request.properties = formats::Source{"q", property};
  return queries::read_questions(model, request).at(0);
}

Task task_of(const Model& model, const std::string& property) {
  Question question = ask(model, property);
  if (!question.task) throw std::runtime_error(question.refusal.value_or(""));
  return std::move(*question.task);
}

/// "+" for Maximizer and "-" for Minimizer.
std::string sides(const Game& game) {
  std::string text;
  for (const State s : game.states()) text += game.player(s) == Player::maximizer ? '+' : '-';
  return text;
}

/// A play of the user's model: one more state than actions.
struct Play {
  std::vector<State> states;
  std::vector<Action> actions;
};

/// An objective as text, and what its definition makes of a play, without the complement of G and W.
struct Sample {
  std::string text;
  std::function<Rational(const Play&)> worth;
};

/// Random models and objectives, with labels "a" and "b" and two reward structures.
class Sampler {
 public:
  explicit Sampler(unsigned seed) : random_(seed), model(build(model_text())) {}

  Sample objective() {
    const std::string sense = below(2) == 0 ? "max" : "min";
    const unsigned kind = below(6);
    if (kind == 5)
      return {"R{1}" + sense + "=? [Fc \"b\"]", [this](const Play& play) { return until_b(play); }};
    const std::vector<Window> windows = some_windows(kind == 4);
    std::string bounds;
    for (const Window& window : windows) bounds += (bounds.empty() ? "" : ",") + window.text;
    if (kind == 4)
      return {"R{1}" + sense + "=? [C" + bounds + "]",
              [=, this](const Play& play) { return total(play, windows); }};
    const std::array<std::string, 4> operators{"F", "G", "\"a\" U", "\"a\" W"};
    return {fmt::format("P{}=? [{}{} \"b\"]", sense, operators[kind], bounds),
            [=, this](const Play& play) { return Rational(is_decided(play, kind, windows) ? 1 : 0); }};
  }

 private:
  struct Window {
    std::string text;
    /// A reward structure, or 2 for the steps.
    unsigned counted;
    std::function<bool(const Rational&)> holds;
  };

  unsigned below(unsigned count) { return random_() % count; }

  std::string model_text() {
    std::string text = "module m x : [0..3];";
    for (int x = 0; x < 4; ++x) {
      text += fmt::format("[u] x={0} -> 0.5:(x'={1}) + 0.5:(x'={2}); [v] x={0} & {3} -> (x'={4});", x,
                          below(4), below(4), below(3) == 0, below(4));
    }
    text += fmt::format(R"(endmodule label "a" = x!={}; label "b" = x={} | x={};)", 1 + below(4), below(4),
                        below(8));
    for (int i = 0; i < 2; ++i) {
      text += fmt::format(" rewards x={} : {}/2; [u] x!={} : {}/3; [v] true : {}; endrewards", below(4),
                          below(3), below(4), below(4), below(2));
    }
    return text;
  }

  std::vector<Window> some_windows(bool upper_only) {
    std::vector<Window> windows;
    for (unsigned count = below(3); count > 0; --count) {
      const unsigned counted = below(3);
      const Rational x = counted == 2 ? Rational(below(5)) : Rational(below(9)) / 4;
      const std::string at = to_string(x);
      const std::vector<Window> forms{{"<=" + at, counted, [=](const Rational& sum) { return sum <= x; }},
                                      {"<" + at, counted, [=](const Rational& sum) { return sum < x; }},
                                      {">=" + at, counted, [=](const Rational& sum) { return sum >= x; }},
                                      {">" + at, counted, [=](const Rational& sum) { return sum > x; }},
                                      {"=" + at, counted, [=](const Rational& sum) { return sum == x; }},
                                      {fmt::format("[{0},{0}+1]", at), counted,
                                       [=](const Rational& sum) { return x <= sum && sum <= x + 1; }}};
      windows.push_back(forms[below(upper_only ? 2 : 6)]);
      if (counted < 2) windows.back().text.insert(0, fmt::format("{{{}}}", counted + 1));
    }
    return windows;
  }

  bool holds(char label, State s) const { return model.labels[2 + label - 'a'].targets[index(s)]; }

  Rational gathered(const Play& play, unsigned counted, std::size_t steps) const {
    if (counted == 2) return steps;
    Rational sum;
    const formats::RewardStructure& rewards = model.rewards[counted];
    for (std::size_t k = 0; k < steps; ++k)
      sum += rewards.states[index(play.states[k])] + rewards.actions[index(play.actions[k])];
    return sum;
  }

  bool is_open(const Play& play, const std::vector<Window>& windows, std::size_t steps) const {
    return std::ranges::all_of(windows,
                               [&](const Window& w) { return w.holds(gathered(play, w.counted, steps)); });
  }

  /// Whether F or U comes true, or G or W false, in a state that the play has left.
  bool is_decided(const Play& play, unsigned kind, const std::vector<Window>& windows) const {
    for (std::size_t k = 0; k < play.actions.size(); ++k) {
      const bool a = holds('a', play.states[k]);
      const bool b = holds('b', play.states[k]);
      if (std::array{b, !b, b, !a && !b}[kind] && is_open(play, windows, k)) return true;
      if ((kind == 2 && !a) || (kind == 3 && b)) return false;
    }
    return false;
  }

  Rational total(const Play& play, const std::vector<Window>& windows) const {
    std::size_t steps = 0;
    while (steps < play.actions.size() && is_open(play, windows, steps + 1)) ++steps;
    return gathered(play, 0, steps);
  }

  Rational until_b(const Play& play) const {
    std::size_t steps = 0;
    while (steps < play.actions.size() && !holds('b', play.states[steps])) ++steps;
    return gathered(play, 0, steps);
  }

  std::mt19937 random_;

 public:
  const Model model;
};

/// Takes random steps in the task's game, and sums each payoff by its definition.
Play random_play(const Task& task, std::mt19937& random, std::vector<Rational>& sums) {
  const Game& played = task.played.game;
  State s = played.initial();
  Play play{{task.origin(s)}, {}};
  std::vector<bool> stopped(sums.size());
  for (int step = 0; step < 7; ++step) {
    const std::size_t choice = random() % played.actions(s).size();
    const Action a = played.actions(s)[choice];
    play.actions.push_back(task.game.actions(task.origin(s))[choice]);
    for (std::size_t i = 0; i < sums.size(); ++i) {
      if (!stopped[i]) sums[i] += task.played.payoffs[i].rewards[a];
      stopped[i] = stopped[i] || task.played.payoffs[i].stops[index(s)];
    }
    s = played.transitions(a)[random() % played.transitions(a).size()].target;
    play.states.push_back(task.origin(s));
  }
  return play;
}

void expect_faithful_product(const Task& task) {
  const auto row = [](const Game& game, Action a, const auto& origin) {
    std::map<State, Rational> probabilities;
    for (const Transition t : game.transitions(a)) probabilities[origin(t.target)] = game.probability(t);
    return std::pair(game.name(a), probabilities);
  };
  const Game& played = task.played.game;
  for (const State s : played.states()) {
    ASSERT_EQ(played.actions(s).size(), task.game.actions(task.origin(s)).size());
    for (std::size_t i = 0; i < played.actions(s).size(); ++i) {
      ASSERT_TRUE(row(played, played.actions(s)[i], [&](State t) { return task.origin(t); }) ==
                  row(task.game, task.game.actions(task.origin(s))[i], std::identity()));
    }
  }
}

TEST(Translation, EachPayoffIsWorthWhatItsObjectiveIsOnEveryPlay) {
  std::size_t positive = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    Sampler sampler(seed);
    const std::vector samples{sampler.objective(), sampler.objective(), sampler.objective()};
    const std::string property =
        fmt::format("multi({}, {}, {})", samples[0].text, samples[1].text, samples[2].text);
    SCOPED_TRACE(fmt::format("seed {}: {}", seed, property));
    const Task task = task_of(sampler.model, property);
    expect_faithful_product(task);
    std::mt19937 random(seed);
    for (int round = 0; round < 10; ++round) {
      std::vector<Rational> sums(3);
      const Play play = random_play(task, random, sums);
      for (std::size_t i = 0; i < 3; ++i) ASSERT_EQ(sums[i], samples[i].worth(play)) << "objective " << i;
      positive += std::ranges::count_if(sums, [](const Rational& sum) { return sum > 0; });
    }
  }
  EXPECT_GT(positive, 2000);
}

/// The first player may wait for nothing, pay to wait, or pay to go on; the second then does the same.
Model corridor(const std::string& head, bool first_waits = true, bool second_waits = false) {
  return build(head + fmt::format(R"( module m x : [0..2]; [wait] x=0 & {} -> true; [go] x=0 -> (x'=1);
      [stay] x=1 & {} -> true; [on] x=1 -> (x'=2); [end] x=2 -> true; endmodule label "goal" = x=2; const k = 3;
      rewards "r" [go] true : 1; [on] true : 2; endrewards rewards "all" true : 1; endrewards
      rewards "debt" x=1 : -1; endrewards rewards "broken" true : y; endrewards)",
                                  first_waits, second_waits));
}

const char* const two_players = "smg player p [wait], [go], [end] endplayer player q [stay], [on] endplayer";

TEST(Translation, SafetyIsAComplementWithTheOtherSense) {
  const Task task =
      task_of(corridor("mdp"), R"(multi(P>=0.25 [G x<2], P<0.5 [x=0 W "goal"], R{"r"}min=? [C]))");
  EXPECT_FALSE(task.is_reachability());
  EXPECT_TRUE(task.origins.empty());
  EXPECT_EQ(task.measures[0].name, "G x<2");
  EXPECT_TRUE(task.measures[0].is_complement && task.measures[1].is_complement);
  EXPECT_TRUE(task.measures[0].sense == Sense::max && task.played.payoffs[0].sense == Sense::min);
  EXPECT_TRUE(task.measures[1].sense == Sense::min && task.played.payoffs[1].sense == Sense::max);
  EXPECT_EQ(task.measures[2].name, "r");
  EXPECT_FALSE(task.measures[2].is_probability);
  const auto thresholds = task.query.value_or(Query()).thresholds;
  EXPECT_EQ(thresholds.at(0).value_or(Threshold()).value, Rational(1, 4));
  EXPECT_TRUE(thresholds.at(1).value_or(Threshold()).strict);
  EXPECT_FALSE(thresholds.at(2));
  EXPECT_TRUE(task_of(corridor("mdp"), R"(multi(Pmax=? [F "goal"], P>0 [F x=1]))").is_reachability());
}

TEST(Translation, AThresholdIsAskedOfSomeStrategyOrOfAll) {
  const Model mdp = corridor("mdp");
  for (const char* some : {"multi(P<=0.5 [F x=1])", "<<*>> R<=1 [C]", "Pmax>=0.5 [F x=1]", "Rmin<2 [C]",
                           "<<>> Pmin=? [F x=1]"}) {
    EXPECT_EQ(sides(task_of(mdp, some).played.game), "+++") << some;
  }
  for (const char* all :
       {"P<=0.5 [F x=1]", "R>=1 [C] & P>0 [G x=0]", "Pmax<=0.5 [F x=1]", "Rmin>2 [C]", "<<>> R<=1 [C]"}) {
    EXPECT_EQ(sides(task_of(mdp, all).played.game), "---") << all;
  }
  const Model game = corridor(two_players);
  EXPECT_EQ(sides(task_of(game, "<<p>> P<=0.5 [F x=1]").game), "+-+");
  EXPECT_EQ(sides(task_of(game, "<<p>> Pmax<=0.5 [F x=1]").game), "-+-");
  EXPECT_EQ(sides(task_of(game, "<<>> Pmax=? [F x=1]").game), "---");
  queries::Request request;
  request.maximizers = {"q"};
  EXPECT_TRUE(says(ask(game, "P>=0.5 [F x=1]", request).warnings.at(0), "PRISM-games"));
  EXPECT_TRUE(ask(game, "multi(P>=0.5 [F x=1])", request).warnings.empty());
}

TEST(Translation, ACostWhoseGoalCanBeMissedForFreeGetsASideCondition) {
  const Model mdp = corridor("mdp");
  const Question question = ask(mdp, R"(multi(Rmin=? [F "goal"], R<=9 [F x=2], P>=0 [F<=1 x=1]))");
  EXPECT_TRUE(says(question.warnings.at(0), "from state (x=0)"));
  const Task task = task_of(mdp, question.property);
  ASSERT_EQ(task.played.payoffs.size(), 4);
  EXPECT_EQ(task.played.payoffs[3].stops, task.played.payoffs[0].stops);
  EXPECT_EQ(task.played.payoffs[3].sense, Sense::max);

  for (const char* plain :
       {R"(Rmin=? [Fc "goal"])", R"(R{"all"}min=? [F "goal"])", R"(Tmin=? [F "goal"])", "Rmin=? [F x=0]"}) {
    EXPECT_EQ(task_of(mdp, plain).played.payoffs.size(), 1) << plain;
    EXPECT_TRUE(ask(mdp, plain).warnings.empty()) << plain;
  }
}

TEST(Translation, AMaximizedRewardWhoseGoalCanBeMissed) {
  const std::string lone = R"(<<p>> Rmax=? [F "goal"])";
  EXPECT_TRUE(task_of(corridor(two_players), lone).is_infinite);
  const Task plain = task_of(corridor(two_players, false), lone);
  EXPECT_FALSE(plain.is_infinite || plain.is_dual);
  const Task dual = task_of(corridor(two_players, false, true), lone);
  EXPECT_TRUE(dual.is_dual && !dual.is_infinite);
  EXPECT_EQ(sides(dual.game) + sides(dual.played.game), "+-+-+-");
  ASSERT_EQ(dual.played.payoffs.size(), 2);
  EXPECT_TRUE(dual.measures[0].sense == Sense::max && dual.played.payoffs[0].sense == Sense::min);

  const std::string mixed = R"(multi(Rmax=? [F "goal"], Pmax=? [F x=1]))";
  const std::string refusal = ask(corridor("mdp", false, true), mixed).refusal.value_or("");
  for (const char* part : {R"('r [F "goal"]')", "(x=1)", "--missed-goal so-far"})
    EXPECT_TRUE(says(refusal, part));
  queries::Request request;
  request.missed_goal = MissedGoal::so_far;
  const Question so_far = ask(corridor("mdp"), mixed, request);
  EXPECT_TRUE(so_far.task && so_far.task->played.payoffs.size() == 2);
  EXPECT_TRUE(says(so_far.warnings.at(0), "--missed-goal infinite"));
}

TEST(Translation, TheDialectsOfBoundsAgree) {
  const Model mdp = corridor("mdp");
  const auto shape = [&](const std::string& objective) {
    const Task task = task_of(mdp, objective);
    return std::tuple(task.origins, task.played.payoffs[0].stops, task.played.payoffs[0].rewards.places);
  };
  for (const char* same :
       {"F<k+1 x=2", "F[0,k] x=2", "F<=k (x=2)", "F<=min(k,4) (x=2)", "(true U<=3 x=2)", "F^{steps<=3} x=2",
        R"(F{"all"}<=3.5 x=2)", R"(F^{rew{"all"}<=k} (x=2))", R"(F rew{2}<4 x=2)"}) {
    EXPECT_EQ(shape(fmt::format("Pmax=? [{}]", same)), shape("Pmax=? [F<=3 x=2]")) << same;
  }
  EXPECT_EQ(shape(R"(R[exp]{"all"}min=? [F x=2])"), shape("T[exp]min=? [F x=2]"));
}

TEST(Translation, ProductsStaySmall) {
  const Model mdp = corridor("mdp");
  const auto size = [&](const char* property) { return task_of(mdp, property).played.game.state_count(); };
  // Nothing is counted after the goal, nor where the goal is too far to be reached in time.
  EXPECT_EQ(size("Pmax=? [F<=100 x=0]"), 4);
  EXPECT_EQ(size("Pmax=? [F<=1 x=2]"), 4);
  EXPECT_EQ(size("multi(Pmax=? [F<=100 x=2], Pmin=? [F<=50 x=2])"), size("Pmax=? [F<=100 x=2]"));

  queries::Request request;
  request.reading.limits.max_states = 100;
  EXPECT_TRUE(says(ask(mdp, "Pmax=? [F<=1000000000000 x=2]", request).refusal.value_or(""), "--max-states"));
  EXPECT_TRUE(says(ask(mdp, "Pmax=? [F<=1e30 x=2]").refusal.value_or(""), "too large"));
}

TEST(Translation, OnlyAQueryThatUsesABadRewardStructureIsRefused) {
  const Model mdp = corridor("mdp");
  const auto refusal = [&](const char* property) { return ask(mdp, property).refusal.value_or("none"); };
  EXPECT_TRUE(says(refusal(R"(R{"debt"}max=? [C])"),
                   "negative rewards are not supported, and 'debt' gives -1 in state (x=1)"));
  EXPECT_TRUE(says(refusal(R"(Pmax=? [F{"debt"}<=1 x=1])"), "negative rewards"));
  EXPECT_TRUE(says(refusal(R"(R{"broken"}max=? [C])"), "unknown name 'y'"));
  EXPECT_TRUE(says(refusal(R"(R{"alll"}max=? [C])"), "did you mean 'all'"));
  EXPECT_TRUE(says(refusal(R"(R{5}max=? [C])"), "from 1 to 4"));
  EXPECT_TRUE(says(refusal(R"(R=? [C])"), "Markov chains"));
}

TEST(Translation, ARefusalComesBeforeTheModelIsBuilt) {
  const auto path = std::filesystem::temp_directory_path() / fmt::format("mobvi-long-{}.prism", getpid());
  std::ofstream(path) << R"(module m x : [0..5000]; [] x<5000 -> (x'=x+1); endmodule
      rewards "debt" x=9 : -1; endrewards rewards "late" x=4000 : 1; endrewards)";
  queries::Request request{path.string()};
  std::size_t built = 0;
  request.reading.progress = [&](std::size_t states) { built = std::max(built, states); };
  for (const char* property :
       {"Pmax=? [G F x=1]", "Rmax=? [S]", "Rmax=? [C]", R"(Pmax=? [F "nowhere"])", "<<q>> P>0 [F x=1]"}) {
    request.properties = formats::Source{"q", property};
    EXPECT_TRUE(queries::read_questions(request).at(0).refusal) << property;
    EXPECT_EQ(built, 0) << property;
  }
  request.properties = formats::Source{"q", "Rmax=? [C]; R{1+1}max=? [C]"};
  const std::vector<Question> questions = queries::read_questions(request);
  std::filesystem::remove(path);
  EXPECT_GT(built, 0);
  EXPECT_TRUE(questions.at(0).refusal);
  const std::optional<Task>& task = questions.at(1).task;
  EXPECT_TRUE(task && task->game.state_count() == 5001 && task->played.payoffs[0].rewards[Action{4000}] == 1);
}

}  // namespace
}  // namespace mobvi::test
