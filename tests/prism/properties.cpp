#include <fmt/core.h>

#include "mobvi/formats/models/read_model.hpp"
#include "tests/prism/support.hpp"

namespace mobvi::test {
namespace {

using formats::Model;
using formats::prism::Property;

std::string counter() {
  return " const top = 3; formula last = x=top; formula broken = 1/(x-2)>0;"
         "module m x : [0..top]; [] x<top -> (x'=x+1); endmodule label \"a\" = x=1; label \"b\" = x>1;";
}

Model game() { return build("smg player p1 m endplayer player p2 endplayer" + counter()); }

/// As in "name: <<p1>> a=0100 max; b=0011 >=1/2;", or the refusal.
std::string summary(const Property& property) {
  if (property.refusal) return *property.refusal;
  std::string text = property.name.empty() ? "" : property.name + ": ";
  if (property.coalition) {
    text += "<<";
    for (const std::string& player : *property.coalition) text += (text.ends_with('<') ? "" : ",") + player;
    text += ">> ";
  }
  for (std::size_t i = 0; i < property.objectives.size(); ++i) {
    const auto& threshold = property.query.thresholds.at(i);
    text += fmt::format("{}={} {};", property.objectives[i].name, bits(property.objectives[i].targets),
                        threshold ? (threshold->strict ? ">" : ">=") + to_string(threshold->value) : "max");
  }
  return text;
}

std::vector<std::string> read_all(const std::string& text, const Model& model = game(),
                                  const formats::ReadOptions& options = {}) {
  std::vector<std::string> summaries;
  for (const Property& property : formats::prism::read_properties({"q.props", text}, model, options)) {
    summaries.push_back(summary(property));
  }
  return summaries;
}

std::string read(const std::string& text, const Model& model = game()) {
  const auto summaries = read_all(text, model);
  return summaries.size() == 1 ? summaries[0] : "not one property";
}

TEST(PrismProperties, TheSupportedForms) {
  EXPECT_EQ(read(R"(<<p1,p2>> multi(Pmax=? [F "a"], Pmax=? [F x>2]))"), "<<p1,p2>> a=0100 max;x>2=0001 max;");
  EXPECT_EQ(read(R"(<<p1>> (P>=0.4 [F "a"] & P>1/top [F "b"]))"), "<<p1>> a=0100 >=2/5;b=0011 >1/3;");
  EXPECT_EQ(read(R"(<<p1>> ((P>=0.4 [F "a"]) & (P>0 [F "b"])))"), "<<p1>> a=0100 >=2/5;b=0011 >0;");
  EXPECT_EQ(read(R"(multi(P>=1[F"a"],P>=0[F(last)]))"), "a=0100 >=1;(last)=0001 >=0;");
  EXPECT_EQ(read(R"(<<2>> multi(P max = ? [F "init"], P>=0.3 [F "deadlock"]);)"),
            "<<p2>> init=1000 max;deadlock=0001 >=3/10;");
  EXPECT_EQ(read(R"("n": (<<*>> Pmax=? [F "a" | last]))"), R"(n: <<p1,p2>> "a" | last=0101 max;)");
  EXPECT_EQ(read(R"(<<>> P>0 [F "a"])"), "<<>> a=0100 >0;");
}

TEST(PrismProperties, ABareThresholdOnAnMdpIsForAllStrategies) {
  const Model mdp = build(counter());
  const Property bare = formats::prism::read_properties({"q", R"(P>=1 [F "a"])"}, mdp).at(0);
  EXPECT_EQ(summary(bare), "<<>> a=0100 >=1;");
  EXPECT_TRUE(says(bare.note, "every strategy"));
  EXPECT_EQ(read(R"(multi(P>=1 [F "a"]))", mdp), "a=0100 >=1;");
  EXPECT_EQ(read(R"(<<1>> P>=1 [F "a"])", mdp), "<<0>> a=0100 >=1;");
  EXPECT_EQ(read(R"(Pmax=? [F "a"])", mdp), "a=0100 max;");
  EXPECT_TRUE(says(bare.note, "<<*>>"));
  EXPECT_EQ(read(R"(Pmax>=1 [F "a"])", mdp), "a=0100 >=1;");
  EXPECT_EQ(read(R"(Pmin>=1 [F "a"])", mdp), "<<>> a=0100 >=1;");
  EXPECT_EQ(read(R"(<<>> P>=1 [F "a"])", mdp), "<<>> a=0100 >=1;");
  EXPECT_EQ(read(R"(<<>> Pmax=? [F "a"])", mdp), "a=0100 max;");
}

TEST(PrismProperties, AChainHasOneProbability) {
  const Model chain = build("dtmc" + counter());
  EXPECT_EQ(read(R"(P=? [F "a"])", chain), "a=0100 max;");
  EXPECT_EQ(read(R"(Pmin=? [F "a"])", chain), "a=0100 max;");
}

TEST(PrismProperties, AnythingElseIsRefusedByNameAndSparesItsNeighbours) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {R"(<<p1>> R{"r"}max=? [F "a"])", "no reward structure"},
      {R"(Pmax=? [G "a"])", "only maximized reachability"},
      {R"(Pmax=? ["a" U "b"])", "only maximized reachability"},
      {R"(Pmax=? [F<=5 "a"])", "only maximized reachability"},
      {R"(P<=0.5 [F "a"])", "only maximized reachability"},
      {R"(Pmin=? [F "a"])", "only maximized reachability"},
      {R"(Tmin=? [F "a"])", "only maximized reachability"},
      {R"(<<p1>> Pmin>=0.5 [F "a"])", "only maximized reachability"},
      {R"(Pmax=? [F G (x=1)])", "LTL"},
      {R"(Pmax=? [F "a" W "b"])", "LTL"},
      {R"(Pmax=? [!(F "a")])", "LTL"},
      {R"(Pmax=? [!("a" U "b")])", "LTL"},
      {R"(Pmax=? ["a" U "b" U last])", "LTL"},
      {R"(Pmax=? [(F "a") & (F "b")])", "LTL"},
      {R"(Pmax=? [X "a"])", "X (next)"},
      {R"(Pmax=? ["a" R "b"])", "R (release)"},
      {R"(Rmax=? [S])", "long-run averages"},
      {R"(multi(Pmax=? [F "a"], R{"r"}min=? [LRA]))", "long-run averages"},
      {R"(LRAmax=? ["a"])", "long-run averages"},
      {R"(R{"r"}/{"q"}>=1 [C])", "ratios"},
      {R"(Rmax=? [I=2])", "instantaneous"},
      {R"(Rmax=? [F0 "a"])", "F0"},
      {R"(Rmax=? [F<=2 "a"])", "a bound on F"},
      {R"(Rmax=? [C>=2])", "a lower bound on C"},
      {R"(Rmax=? [G "a"])", "expected 'C', 'F' or 'Fc'"},
      {R"(Pmax=? [F<=1.5 "a"])", "whole number"},
      {R"(Pmax=? [F<=-1 "a"])", "negative"},
      {R"(Pmax=? [F[3,2] "a"])", "empty"},
      {R"(Pmax=? [F<=x "a"])", "cannot depend on the state"},
      {R"(Pmax=? ["a"])", "expected 'U' or 'W'"},
      {R"(Pmax=? [F R{"r"}<=2 [C]])", "nested"},
      {R"(<<p1>> P>0 [F "a"] & P>0 [F "b"])", "write <<p1>> (... & ...)"},
      {R"(<<p1>> (P>0 [F "a"]) & (P>0 [F "b"]))", "write <<p1>> (... & ...)"},
      {R"(Pmax>0 [F "a"] & Pmax>0 [F "b"])", "a strategy of its own"},
      {R"(multi(Pmin>0 [F "a"], P>0 [F "b"]))", "every strategy"},
      {R"(Pmaxmin=? [F "a"])", "Pmaxmin"},
      {R"(P=? [F "a"])", "Markov chains"},
      {R"(S=? ["a"])", "steady-state"},
      {R"(E [F "a"])", "path quantifiers"},
      {R"(filter(max, Pmax=? [F "a"]))", "filters"},
      {R"(Pmax=? [F "a" {"b"}])", "filters"},
      {R"(Pmax=? [F P>0 [F "a"]])", "nested"},
      {R"([[p1]] Pmax=? [F "a"])", "[[ ]]"},
      {R"(<<p1:p2>>max=? (P[F "a"] + P[F "b"]))", "equilibrium"},
      {R"(<<p1>> (P>0 [F "a"] | P>0 [F "b"]))", "disjunction"},
      {R"(<<p1>> !P>0 [F "a"])", "negation"},
      {R"(<<p1>> P>0 [F "a"] & <<p2>> P>0 [F "b"])", "more than one coalition"},
      {R"((<<p1>> P>0 [F "a"]) & P>0 [F "b"])", "outside its coalition"},
      {R"(Pmax=? [F "a"] * 2)", "arithmetic"},
      {R"(Pmax=? [F "a"] & P>0 [F "b"])", "only thresholds"},
      {R"(multi(Pmax=? [F "a"], Pmax=? [F "b"], P>0 [F last]))", "more than one Pmax"},
      {"multi(P>0 [F last]" + repeated(", P>0 [F last]", 16) + ")", "--max-objectives"},
      {R"(P>=1.5 [F "a"])", "between 0 and 1"},
      {R"(P>=x [F "a"])", "cannot depend on the state"},
      {R"(P>=pow(0.5,0.5) [F "a"])", "rational"},
      {R"(Pmax=? [F x])", "type bool"},
      {R"(Pmax=? [F "deadlok"])", "did you mean 'deadlock'"},
      {R"(Pmax=? [F a])", "in double quotes"},
      {R"(<<p11>> Pmax=? [F "a"])", "did you mean 'p1'"},
      {R"(<<0>> Pmax=? [F "a"])", "from 1 to 2"},
      {R"(Pmax=? [F broken])", "m.prism:1:"},
      {R"(Pmax=? [F "a")", "q.props:2:14: expected ']'"},
      {R"(Pmax=? [F x>)", "expected an expression"},
      {R"(Pmax=? [F "a])", "expected '\"'"},
      {R"(multi(Pmax=? [F "a"])", "expected ')'"},
      {R"((Pmax=? [F "a"])", "expected ')'"},
      {R"(Pmax=? [F "a"]))", "expected nothing more"},
      {R"("a")", "expected a P operator"}};
  const Model model = game();
  for (const auto& [text, cause] : cases) {
    for (const char* end : {"\n", ";\n"}) {
      const auto found =
          read_all(fmt::format("Pmax=? [F \"a\"]{0}{1}{0}<<p1>> Pmax=? [F \"b\"]", end, text), model);
      ASSERT_EQ(found.size(), 3) << text;
      EXPECT_EQ(found[0], "a=0100 max;") << text;
      EXPECT_TRUE(says(found[1], cause)) << text;
      EXPECT_EQ(found[2], "<<p1>> b=0011 max;") << text;
    }
  }
}

TEST(PrismProperties, AFileHasConstantsLabelsCommentsAndLongProperties) {
  const std::string file = R"(// A comment; with "a quote
      const double p; const open;
      label "both" = "a" | x=k;
      "first":
      <<p1>>
      (P>=p // a remark
         [F "both"]
       & P>=p/2 [F last &
                   "b"])
      P>0 [F x=open]; multi(
        Pmax=? [F "a"],
        Pmax=? [F "b"]
      );;
      const k = top-1;)";
  EXPECT_EQ(formats::prism::open_constants({"q.props", file}), (std::vector<std::string>{"p", "open"}));
  formats::ReadOptions options;
  options.constants = {{"p", "0.5"}};
  const auto found = formats::prism::read_properties({"q.props", file}, game(), options);
  ASSERT_EQ(found.size(), 3);
  EXPECT_EQ(summary(found[0]), R"(first: <<p1>> both=0110 >=1/2;last & "b"=0001 >=1/4;)");
  EXPECT_EQ(found[0].text, R"(<<p1>> (P>=p [F "both"] & P>=p/2 [F last & "b"]))");
  EXPECT_TRUE(says(summary(found[1]), "--const open="));
  EXPECT_EQ(summary(found[2]), "a=0100 max;b=0011 max;");
}

TEST(PrismProperties, ABrokenDeclarationOrAnEmptyFileIsAnError) {
  for (const char* text : {"// nothing", "const int = 1; P>0 [F last]", "const top = 1; P>0 [F last]",
                           "label \"a\" = true; P>0 [F last]"}) {
    EXPECT_THROW(read_all(text), formats::InputError) << text;
  }
}

TEST(PrismProperties, OperatorsAreNoKeywords) {
  const Model model = build("const W = 1; const T = 2; module m R : [0..2]; [] R<T -> (R'=R+1); endmodule");
  EXPECT_EQ(read("Pmax=? [((F R=W))]", model), "R=W=010 max;");
  EXPECT_EQ(read("Pmax=? [F R%T=0]", model), "R%T=0=101 max;");
}

TEST(PrismProperties, TheVariablesOfAnotherFormatCanBeUsed) {
  Model model = build(counter());
  model.scope = formats::prism::scope_of_variables({{"n", "won"}, {false, true}, {-5, 0, 7, 1, 7, 0, 0, 1}});
  EXPECT_EQ(read("Pmax=? [F won & n>0 | n=-5]", model), "won & n>0 | n=-5=1100 max;");
}

TEST(PrismProperties, LabelsWorkWithoutAScope) {
  const Model model = formats::read_model("examples/running.json");
  EXPECT_EQ(read(R"(<<max>> Pmax=? [F "t1"])", model), "<<max>> t1=0000001100 max;");
  const auto states = [&](const std::string& text) {
    return bits(formats::prism::states_satisfying(model, {"--target", text}));
  };
  EXPECT_EQ(states(R"("t1" & !"t2" | "init")"), "1000000100");
  EXPECT_THROW(states("x=1"), formats::InputError);
  EXPECT_THROW(states(R"("t1" "t2")"), formats::InputError);
}

}  // namespace
}  // namespace mobvi::test
