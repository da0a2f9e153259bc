#include <fmt/core.h>

#include "mobvi/reference/runs/stop.hpp"
#include "tests/prism/support.hpp"

namespace mobvi::test {
namespace {

using formats::Model;
using formats::ModelType;
using formats::ReadOptions;

/// The choices of a state, as in "[a] 1/2 (x=1) 1/2 (x=2) [] 1 (x=0)".
std::string choices(const Model& model, std::size_t state = 0) {
  const Game& game = model.game;
  std::string text;
  for (const Action a : game.actions(static_cast<State>(state))) {
    text += fmt::format(" [{}]", game.name(a));
    for (const Transition t : game.transitions(a)) {
      text += fmt::format(" {} {}", to_string(game.probability(t)), game.name(t.target));
    }
  }
  return text.substr(1);
}

std::string initial(const std::string& text, const ReadOptions& options = {}) {
  const Game game = build(text, options).game;
  return game.name(game.initial());
}

std::string one_module(const std::string& commands) {
  return "module m x : [0..3]; " + commands + " endmodule\n";
}

ReadOptions given(std::map<std::string, std::string> constants) {
  ReadOptions options;
  options.constants = std::move(constants);
  return options;
}

TEST(PrismModels, TypesAndOlderKeywords) {
  const std::string body = one_module("[] true -> true;");
  EXPECT_EQ(build(body).type, ModelType::mdp);
  EXPECT_EQ(build("nondeterministic " + body).type, ModelType::mdp);
  EXPECT_EQ(build(body + "probabilistic").type, ModelType::chain);
  EXPECT_EQ(build("dtmc " + body).type, ModelType::chain);
  EXPECT_EQ(build("smg player p m endplayer " + body).type, ModelType::game);
  EXPECT_EQ(choices(build("prob p = 1/4; rate r = 1-p; const n = 2;" +
                          one_module("[] true -> p:true + r:(x'=n);"))),
            "[] 1/4 (x=0) 3/4 (x=2)");
}

TEST(PrismModels, WhatWeLackIsRefusedByName) {
  for (const std::string type : {"ctmc", "stochastic", "pta", "pomdp", "popta", "csg", "tptg"}) {
    EXPECT_TRUE(says(refusal(type + " " + one_module("")), "model type '" + type + "'"));
  }
  EXPECT_TRUE(says(refusal(one_module("") + "system m endsystem"), "system ... endsystem is not"));
  EXPECT_TRUE(says(refusal("observables x endobservables"), "observability"));
  EXPECT_TRUE(says(refusal(one_module("c : clock;")), "clock variables"));
  EXPECT_TRUE(says(refusal(one_module("invariant true endinvariant")), "invariants"));
  EXPECT_TRUE(says(refusal(one_module("[] true -> [0.1,1] : true;")), "interval probabilities"));
  EXPECT_TRUE(says(refusal(one_module("[a,b] true -> true;")), "several actions"));
}

TEST(PrismModels, ErrorsHaveTheirPlace) {
  EXPECT_TRUE(says(refusal("mdp\nmodule m\n  x : [0..1]\n  [] true -> true;"), "m.prism:4:3: expected ';'"));
  EXPECT_TRUE(says(refusal("module m\n  x : [0..1];\n\n"), "m.prism:2:14: expected a variable, a command"));
  EXPECT_TRUE(says(refusal(one_module("[] true -> (x=1);")), "an update such as (x'=1)"));
  EXPECT_TRUE(says(refusal("modul m"), "found 'modul'"));
  EXPECT_TRUE(says(refusal("mdp dtmc"), "twice"));
  EXPECT_TRUE(says(refusal("mdp"), "at least one module"));
}

TEST(PrismModels, EveryPrefixOfAModelBuildsOrIsRefused) {
  const std::string text =
      "smg const int n = 2; global g : bool; formula f = min(x, n) > 0 ? 1 : 0; /* c */ label \"l\" = f = "
      "1;\n"
      "player p m, [a] endplayer module m x : [0..n] init 0; [a] x<n -> 0.5 : (x'=x+1) & (g'=!g) + .5 : "
      "true;\n"
      "endmodule rewards \"r\" [a] true : 1e3; x>0 : x; endrewards // the end";
  std::size_t built = 0;
  for (std::size_t length = 0; length <= text.size(); ++length) {
    const std::string outcome = refusal(text.substr(0, length));
    built += outcome == "no error" ? 1 : 0;
    EXPECT_TRUE(outcome == "no error" || outcome.starts_with("m.prism:")) << outcome;
  }
  EXPECT_EQ(built, 2 + 2 + std::string("/ the end").size());
}

TEST(PrismModels, DeclarationsComeInAnyOrder) {
  EXPECT_EQ(initial("module m x : [low..f] init f; b : bool; y : [-5..5]; endmodule formula f = n+1;"
                    "const n = low*2; const low = 3; global g : bool init n>1;"),
            "(g=true,x=7,b=false,y=-5)");
  EXPECT_TRUE(says(refusal("const a = b; const b = a+1;" + one_module("")), "in terms of itself"));
  EXPECT_TRUE(says(refusal("formula f = f;" + one_module("")), "in terms of itself"));
  EXPECT_TRUE(says(refusal("const a = x;" + one_module("")), "cannot depend on the state"));
  EXPECT_TRUE(says(refusal(one_module("y : [0..x];")), "cannot depend on the state"));
  EXPECT_TRUE(says(refusal("const x = 1;" + one_module("")), "'x' is already in use"));
  EXPECT_TRUE(says(refusal("const int a = 3/2;" + one_module("")), "type int, but is 1.5"));
  EXPECT_EQ(initial("const int a = 4/2; module m x : [0..a*1.0] init a/2; endmodule"), "(x=1)");
  EXPECT_TRUE(says(refusal(one_module("") + "module m endmodule"), "already a module"));
}

TEST(PrismModels, ConstantsFromTheCommandLine) {
  const std::string text =
      "const int size; const double p; const bool on; const fixed = 1; const unused;"
      "module m x : [-9..size] init size; [] on -> p : (x'=0) + 1-p : true; endmodule";
  EXPECT_EQ(choices(build(text, given({{"size", "2"}, {"p", "1/3"}, {"on", "true"}}))),
            "[] 2/3 (x=2) 1/3 (x=0)");
  EXPECT_TRUE(says(refusal(text), "--const size=... (also without a value: p, on, unused)"));
  EXPECT_TRUE(says(refusal(text, given({{"sise", "2"}})), "unknown constant 'sise'; did you mean 'size'"));
  EXPECT_TRUE(says(refusal(text, given({{"size", "0.5"}})), "is an int"));
  EXPECT_TRUE(says(refusal(text, given({{"size", "1e30"}})), "64 bits"));
  EXPECT_TRUE(says(refusal(text, given({{"size", "1:5"}})), "ranges"));
  EXPECT_TRUE(says(refusal(text, given({{"on", "1"}})), "true or false"));
  EXPECT_TRUE(says(refusal(text, given({{"p", "half"}})), "--const p=half"));
  EXPECT_TRUE(says(refusal(text, given({{"fixed", "2"}})), "already gives"));
  ReadOptions for_properties = given({{"bound", "1"}});
  for_properties.property_constants = {"bound"};
  EXPECT_EQ(initial(one_module(""), for_properties), "(x=0)");
}

TEST(PrismModels, RangesAreEnforced) {
  EXPECT_TRUE(says(refusal(one_module("[] true -> (x'=x+1);")),
                   "'x' to 4, outside its range [0..3], in state (x=3)"));
  EXPECT_TRUE(says(refusal(one_module("y : [1..2] init 0;")), "outside its range"));
  EXPECT_TRUE(says(refusal(one_module("y : [2..1];")), "empty"));
  EXPECT_TRUE(says(refusal(one_module("[] true -> (x'=(x+1)/2);")), "type int, but is 0.5"));
  EXPECT_EQ(choices(build(one_module("[] x=0 -> (x'=(x+4)/2);"))), "[] 1 (x=2)");
  EXPECT_TRUE(says(refusal(one_module("[] true -> (x'=1) & (x'=2);")), "twice"));
  EXPECT_TRUE(says(refusal(one_module("") + "module n [] true -> (x'=1); endmodule"), "another module"));
}

TEST(PrismModels, StatesWiderThanAWord) {
  EXPECT_EQ(choices(build("module m a : [0..4000000000000] init 5; n : int init -7; one : [3..3];"
                          "b : [-4000000000000..0] init -1; [] a=5 -> (a'=-n) & (n'=b) & (b'=-a*1000000000);"
                          "endmodule")),
            "[] 1 (a=7,n=-1,one=3,b=-5000000000)");
}

TEST(PrismModels, EqualThingsMerge) {
  EXPECT_EQ(choices(build(one_module("[] x=0 -> 1/4:(x'=1) + 0:(x'=9) + 1/2:true + 1/4:(x'=x+1);"))),
            "[] 1/2 (x=0) 1/2 (x=1)");
  EXPECT_EQ(choices(build(one_module("[] x=0 -> (x'=2); [] x=0 -> (x'=1); [a] x=0 -> (x'=2);"
                                     "[] x<1 -> 0.5:(x'=2) + 0.5:(x'=2); [a] true -> (x'=2);"))),
            "[] 1 (x=2) [] 1 (x=1) [a] 1 (x=2)");
}

TEST(PrismModels, ModulesSynchronise) {
  const Model model = build(
      one_module(
          "[a] x=0 -> 1/2:(x'=1) + 1/2:(x'=2); [a] x=0 -> (x'=3); [b] true -> (x'=9); [c] x=0 -> true;") +
      "module n y : [0..3]; [a] true -> 1/3:(y'=x+1) + 2/3:true; [b] y=3 -> true; endmodule");
  EXPECT_EQ(choices(model),
            "[a] 1/6 (x=1,y=1) 1/3 (x=1,y=0) 1/6 (x=2,y=1) 1/3 (x=2,y=0) [a] 1/3 (x=3,y=1) 2/3 (x=3,y=0) "
            "[c] 1 (x=0,y=0)");
}

TEST(PrismModels, LabelledCommandsMayWriteAGlobalIfTheyAgree) {
  const auto writing = [](int value) {
    return fmt::format(
        "global g : [0..2]; module m [a] true -> (g'=1); endmodule module n [a] true -> (g'={}); "
        "endmodule",
        value);
  };
  EXPECT_EQ(choices(build(writing(1))), "[a] 1 (g=1)");
  EXPECT_TRUE(says(refusal(writing(0)), "different values"));
}

TEST(PrismModels, RenamingIsSimultaneousAndReachesIntoFormulasOnly) {
  const std::string base =
      "const one = 1; const two = 2; const fixed = one; formula ahead = x>y;"
      "module m x : [0..3] init one; [a] ahead -> (x'=min(fixed, 3)-1); [b] !ahead -> (x'=max(fixed, 3)); "
      "endmodule ";
  EXPECT_EQ(choices(build(base + "module n = m [x=y, y=x, one=two, a=c, b=d] endmodule")),
            "[b] 1 (x=3,y=2) [c] 1 (x=1,y=0)");
  EXPECT_EQ(choices(build("module n = m [x=y, y=x, a=c, b=d, max=min] endmodule " + base)),
            "[d] 1 (y=1,x=1) [b] 1 (y=1,x=3)");
  EXPECT_TRUE(says(refusal(base + "module n = m [a=c] endmodule"), "must rename the variable 'x'"));
  EXPECT_TRUE(says(refusal(base + "module n = m [x=y, x=z] endmodule"), "renamed twice"));
  EXPECT_TRUE(says(refusal(base + "module n = m [x=y, ahead=z] endmodule"), "formula 'ahead'"));
  EXPECT_TRUE(says(refusal(base + "module n = n [x=y] endmodule"), "a renaming of itself"));
  EXPECT_TRUE(says(refusal(base + "module n = k [x=y] endmodule"), "unknown module 'k'"));
}

TEST(PrismModels, AChainChoosesUniformly) {
  EXPECT_EQ(choices(build("dtmc " +
                          one_module("[] x=0 -> (x'=1); [] x=0 -> (x'=1); [a] x=0 -> .5:(x'=2) + .5:true;"))),
            "[] 1/6 (x=0) 2/3 (x=1) 1/6 (x=2)");
}

TEST(PrismModels, AStateBelongsToTheOwnerOfItsChoices) {
  const std::string players = "smg player idle endplayer player p m endplayer player q [a] endplayer ";
  const Model model = build(players + one_module("[] x=0 -> (x'=1); [free] x=0 -> true; [a] x=1 -> (x'=2);"
                                                 "[free] x=2 -> (x'=3);"));
  EXPECT_EQ(model.players, (std::vector<std::string>{"idle", "p", "q"}));
  EXPECT_EQ(model.owners, (std::vector<std::uint32_t>{1, 2, 0, 0}));
  EXPECT_TRUE(says(refusal(players + one_module("[] true -> true; [a] true -> true;")), "two players"));
  EXPECT_TRUE(says(refusal(players + one_module("[a] false -> true; [b] true -> true; [c] true -> true;")),
                   "no player owns"));
  EXPECT_TRUE(says(refusal(players + one_module("")), "unknown action 'a'"));
  EXPECT_TRUE(
      says(refusal("player p m endplayer player q m endplayer " + one_module("")), "already belongs"));
  EXPECT_TRUE(says(refusal("smg " + one_module("")), "needs players"));
  EXPECT_TRUE(says(refusal("mdp player p m endplayer " + one_module("")), "only an smg"));
}

TEST(PrismModels, DeadlocksAndLabels) {
  const Model model = build(one_module("[] x<2 -> (x'=x+1);") + "label \"odd\" = mod(x,2)=1;");
  EXPECT_EQ(choices(model, 2), "[] 1 (x=2)");
  std::string labels;
  for (const Objective& label : model.labels) labels += label.name + ":" + bits(label.targets) + " ";
  EXPECT_EQ(labels, "init:100 deadlock:001 odd:010 ");
  ASSERT_EQ(model.warnings.size(), 1);
  EXPECT_TRUE(says(model.warnings[0], "1 deadlock state; the first is (x=2)"));
  EXPECT_TRUE(says(refusal(one_module("") + "label \"init\" = true;"), "built in"));
  EXPECT_TRUE(says(refusal(one_module("") + "label \"a\" = true; label \"a\" = true;"), "already defined"));
}

TEST(PrismModels, InitDescribesOneState) {
  const std::string body = one_module("y : [0..1000000000000]; b : bool;");
  EXPECT_EQ(initial(body + "init y=999999999999 & x*x=4 & !b endinit"), "(x=2,y=999999999999,b=false)");
  EXPECT_EQ(initial(body + "init y<9 & x+y=11 & b=(x>0) endinit"), "(x=3,y=8,b=true)");
  EXPECT_TRUE(says(refusal(body + "init x=1 & y=2 endinit"), "several initial states"));
  EXPECT_TRUE(says(refusal(body + "init x=4 endinit"), "no state"));
  EXPECT_TRUE(says(refusal(body + "init true endinit init true endinit"), "more than one"));
  EXPECT_TRUE(
      says(refusal(one_module("y : bool init true;") + "init x=0 endinit"), "cannot have an initial value"));
}

TEST(PrismModels, ProbabilityPolicy) {
  const auto thirds = [](const std::string& p) {
    return one_module(fmt::format("[] true -> {0}:(x'=1) + {0}:(x'=2) + {0}:(x'=3);", p));
  };
  const std::string exact = "[] 1/3 (x=1) 1/3 (x=2) 1/3 (x=3)";
  ReadOptions strict;
  strict.strict = true;
  EXPECT_EQ(choices(build(thirds("0.3333333333333333"), strict)), exact);
  const Model rescaled = build(thirds("0.333333"));
  EXPECT_EQ(choices(rescaled), exact);
  ASSERT_EQ(rescaled.warnings.size(), 1);
  EXPECT_TRUE(says(rescaled.warnings[0], "1 command to sum to 1"));
  EXPECT_TRUE(says(refusal(thirds("0.333333"), strict), "sum to 0.999999"));
  EXPECT_TRUE(says(refusal(thirds("0.33")), "sum to 0.99, not 1"));
  EXPECT_TRUE(says(refusal(thirds("0")), "sum to 0, not 1"));
  EXPECT_TRUE(says(refusal(one_module("[] true -> 1.5:true + -0.5:true;")), "-0.5 is negative"));
  EXPECT_TRUE(says(refusal(thirds("pow(1/10,1/2)")), "must be rational"));
  EXPECT_EQ(choices(build(thirds("pow(1/9,1/2)"))), exact);
  EXPECT_EQ(choices(build(one_module("[] x=0 -> x=0 ? 1-1e-13 : 0 : true + 1e-13 : (x'=1);"))),
            "[] 9999999999999/10000000000000 (x=0) 1/10000000000000 (x=1)");
}

TEST(PrismModels, LimitsProgressAndStopping) {
  const std::string counter = "module m x : int; [] x<9999 -> (x'=x+1); endmodule";
  ReadOptions options;
  std::vector<std::size_t> reports;
  options.progress = [&](std::size_t count) { reports.push_back(count); };
  options.limits.max_states = options.limits.max_transitions = 10'000;
  EXPECT_EQ(build(counter, options).game.state_count(), 10'000);
  EXPECT_EQ(reports, (std::vector<std::size_t>{4096, 8192}));
  options.limits.max_transitions = 9999;
  EXPECT_TRUE(says(refusal(counter, options), "--max-transitions"));
  options.limits.max_states = 9999;
  EXPECT_TRUE(says(refusal(counter, options), "--max-states"));

  std::string coins = "module m0 x0 : bool; [toss] true -> .5:(x0'=true) + .5:(x0'=false); endmodule";
  for (int i = 1; i < 80; ++i) coins += fmt::format(" module m{0} = m0 [x0=x{0}] endmodule", i);
  EXPECT_TRUE(says(refusal(coins), "--max-transitions"));

  ReadOptions interrupted;
  interrupted.progress = [](std::size_t) { request_stop(StopReason::interrupted); };
  EXPECT_THROW(build(counter, interrupted), Stopped);
  clear_stop();
}

TEST(PrismModels, ARenamedModuleCanBeRenamedAgain) {
  const std::string base =
      "const c = 1; const d = 2; const e = 3; module m x : [0..3]; [a] x=0 -> (x'=c); endmodule ";
  const std::string second = "module n = m [x=y, a=b] endmodule ";
  const std::string third = "module o = n [y=z, b=f, c=d] endmodule ";
  const std::string fourth = "module p = o [z=w, f=g, d=e] endmodule ";
  EXPECT_EQ(
      choices(build(base + second + third + fourth)),
      "[a] 1 (x=1,y=0,z=0,w=0) [b] 1 (x=0,y=1,z=0,w=0) [f] 1 (x=0,y=0,z=2,w=0) [g] 1 (x=0,y=0,z=0,w=3)");
  EXPECT_EQ(build(fourth + third + second + base).game.state_count(), 16);
  EXPECT_TRUE(says(refusal(base + second + "module o = n [x=z] endmodule"), "must rename the variable 'y'"));
  EXPECT_TRUE(says(refusal(base + "module n = o [y=z] endmodule module o = n [z=y] endmodule"), "of itself"));
}

TEST(PrismModels, AssignmentsThatAreJoinedWronglyAreToldSo) {
  for (const char* updates : {"(x'=1) + (y'=1)", "0.5:(x'=1) + 0.5:(x'=0) + (y'=1)", "(x'=1), (y'=1)",
                              "(x'=1) (y'=1)", "(x'=1) | (y'=1)"}) {
    EXPECT_TRUE(
        says(refusal(one_module(fmt::format("y : [0..1]; [] true -> {};", updates))), "joined by '&'"))
        << updates;
  }
}

TEST(PrismModels, ALimitNamesTheVariableThatKeepsGrowing) {
  ReadOptions options;
  options.limits.max_states = 500;
  const std::string model = "module m a : int; b : int; c : [0..999]; [] a<20 -> (a'=a+1); [] a=20 -> ";
  EXPECT_TRUE(says(refusal(model + "(b'=b-2); endmodule", options), "'b' has no range and keeps growing"));
  EXPECT_FALSE(says(refusal(model + "(c'=min(c+1,999)); endmodule", options), "growing"));
}

TEST(PrismModels, AnEndlessModelIsRefusedBeforeItsNumbersFillTheMemory) {
  const std::string model =
      "const double big = pow(2.0, 300000); module m n : int; [] big+n>0 -> (n'=n+1); endmodule";
  EXPECT_TRUE(says(refusal(model), "the variable 'n' has no range and keeps growing: after"));
}

TEST(PrismModels, NoLimitLetsANumberOutgrowGmp) {
  ReadOptions options;
  options.limits.max_digits = std::size_t{1} << 50;
  EXPECT_TRUE(
      says(refusal(one_module("[] pow(3.0, 500000000000)>x -> true;"), options), "no --max-digits allows"));
}

TEST(PrismModels, DenseAndSparseStatesAreNumberedAlike) {
  const auto grid = [](const char* range) {
    return build(fmt::format(
        "module m x : {0}; y : {0}; [] true -> 0.5:(x'=mod(x+7,60)) + 0.5:(y'=mod(x+y,50)); endmodule",
        range));
  };
  const Model dense = grid("[0..63]");
  const Model sparse = grid("[0..9999999]");
  ASSERT_EQ(dense.game.state_count(), 3000);
  for (std::size_t s = 0; s < 3000; ++s) ASSERT_EQ(choices(dense, s), choices(sparse, s));
}

}  // namespace
}  // namespace mobvi::test
