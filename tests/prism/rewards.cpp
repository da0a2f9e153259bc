#include "tests/prism/support.hpp"

namespace mobvi::test {
namespace {

using formats::Model;

/// For each state its reward, and in brackets those of its actions; or the fault.
std::string values(const Model& model, std::size_t place = 0) {
  const formats::RewardStructure& rewards = model.rewards.at(place);
  if (rewards.fault) return *rewards.fault;
  std::string text;
  for (const State s : model.game.states()) {
    text += to_string(rewards.states[index(s)]) + "[";
    for (const Action a : model.game.actions(s))
      text += (text.ends_with('[') ? "" : " ") + to_string(rewards.actions[index(a)]);
    text += "]";
  }
  return text;
}

std::string fork(const std::string& rewards) {
  return "module m x : [0..2]; [] x=0 -> (x'=1); [a] x=0 -> (x'=1); [a] x=0 -> (x'=1); [b] x<2 -> (x'=x+1); "
         "endmodule\n" +
         rewards;
}

TEST(PrismRewards, ItemsAddUpAndStatesAndActionsStayApart) {
  const Model model = build(fork(
      R"(rewards "r" x<2 : 1; x>0 : x/4; [a] true : 2; [a] x=0 : 0.5; [] true : 7; [b] x=1 : 3; endrewards
      rewards endrewards)"));
  EXPECT_EQ(values(model), "1[7 5/2 0]5/4[3]1/2[0]");
  EXPECT_EQ(model.rewards[0].name, "r");
  EXPECT_EQ(values(model, 1), "0[0 0 0]0[0]0[0]");
  EXPECT_TRUE(model.rewards[1].actions.places.empty());
}

TEST(PrismRewards, AChainEarnsTheMeanOfItsChoices) {
  const Model model =
      build("dtmc " + fork("rewards [a] true : 3; [b] true : 1; endrewards rewards true : 1; endrewards"
                           " rewards [a] true : 9; [b] x=0 : -1; endrewards"));
  EXPECT_EQ(values(model), "0[7/4]0[1]0[0]");
  EXPECT_TRUE(model.rewards[0].is_averaged);
  EXPECT_FALSE(model.rewards[1].is_averaged);
  EXPECT_LT(model.rewards[2].actions[0], 0);
}

TEST(PrismRewards, AMistakeCostsOnlyItsStructure) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"true : open;", "--const open="},
      {"true : y;", "m.prism:2:24: unknown name 'y'"},
      {"true : 1/(x-1);", "division by zero, in state (x=1)"},
      {"[c] true : 1;", "unknown action 'c'"},
      {"[a,b] true : 1;", "several actions"},
      {"x : 1;", "type bool"},
      {"true : pow(2, 0.5);", "rational"},
      {"endrewards rewards \"r\"", "already a reward structure"}};
  for (const auto& [items, cause] : cases) {
    const Model model =
        build(fork("    rewards \"r\" " + items + " endrewards const open; rewards x=2 : -1; endrewards"));
    EXPECT_TRUE(says(values(model), cause));
    EXPECT_EQ(values(model, model.rewards.size() - 1), "0[0 0 0]0[0]-1[0]");
  }
}

TEST(PrismRewards, OnlyTheWantedStructuresAreEvaluated) {
  formats::ReadOptions options;
  options.wants_rewards = [](std::size_t /*place*/, const std::string& name) { return name == "q"; };
  const Model model =
      build(fork(R"(rewards "r" true : 1; endrewards rewards "q" true : 2; endrewards)"), options);
  EXPECT_TRUE(says(values(model), "not asked for"));
  EXPECT_EQ(values(model, 1), "2[0 0 0]2[0]2[0]");
}

}  // namespace
}  // namespace mobvi::test
