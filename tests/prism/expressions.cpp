#include <fmt/core.h>

#include <functional>
#include <random>

#include "tests/prism/support.hpp"

namespace mobvi::test {
namespace {

/// Its one state has zero=0, two=2 and yes=true, with which an expression escapes constant folding.
std::string with_label(const std::string& condition, const std::string& declarations = "") {
  return declarations +
         " module m zero : [0..1]; two : [0..9] init 2; yes : bool init true; [] true -> true; " +
         "endmodule label \"l\" = " + condition + ";";
}

bool holds(const std::string& condition, const std::string& declarations = "") {
  return build(with_label(condition, declarations)).labels.back().targets[0];
}

void expect_all(std::initializer_list<const char*> conditions) {
  for (const std::string condition : conditions) {
    EXPECT_TRUE(holds(condition)) << condition;
    EXPECT_FALSE(holds("!(" + condition + ")")) << condition;
  }
}

void expect_refusals(std::initializer_list<std::pair<const char*, const char*>> cases) {
  for (const auto& [condition, cause] : cases)
    EXPECT_TRUE(says(refusal(with_label(condition)), cause)) << condition;
}

TEST(PrismExpressions, PrecedenceIsPrisms) {
  expect_all({"1+2*3=7",
              "10-4-3=3",
              "10-4+3=9",
              "2-3*4=-10",
              "8/4/2=1",
              "8/4*2=4",
              "-2^2=4",
              "0-2^2=-4",
              "2*3^2=18",
              "1--1=2",
              "!two=3",
              "!!yes",
              "((1)=1)",
              "1<2=true",
              "true|true&false",
              "!(false<=>false|true)",
              "false=>false=>false",
              "false=>true<=>false",
              "(yes?1:2+3)=1",
              "(false?1:yes?2:3)=2",
              "(yes?false?1:2:3)=2",
              "max(yes?1:5,0)=1"});
}

TEST(PrismExpressions, ArithmeticIsExact) {
  expect_all({"0.1+0.2=0.3", "22/7>3", "two/4=.5", "1/3*3=1", "1e-20>0", "1+1e-30>1", "2.5E+1=25",
              "1/100000000000000000000000=1e-23", "4294967296*two=8589934592"});
}

TEST(PrismExpressions, Functions) {
  expect_all({"min(3,two,4)=2",     "max(1,2.5,two)=2.5", "min(two)=2",          "floor(-0.5)=-1",
              "ceil(-0.5)=0",       "ceil(two/3)=1",      "round(-1.5)=-1",      "round(two+0.5)=3",
              "mod(-1,4)=3",        "mod(7,two)=1",       "pow(two,10)=1024",    "pow(0,0)=1",
              "pow(-2,63)<0",       "pow(2.0,-two)=1/4",  "pow(-1.0,1e30)=1",    "pow(9.0,0.5)=3",
              "pow(8/27,-2/3)=9/4", "pow(0,0.5)=0",       "func(floor,13.5)=13", "func(max,1,two)=2",
              "log(1000,10)=3",     "log(8,4)=3/2",       "log(4/9,27/8)=-2/3",  "log(1,7)=0",
              "log(1/8,1/2)=3"});
}

TEST(PrismExpressions, AnIrrationalDecidesOnlyWhatItsEnclosureDoes) {
  expect_all({"pow(2,0.5)>1.41421356237309504880", "pow(2,0.5)<1.41421356237309504881", "pow(2,0.5)!=1.5",
              "floor(log(1000,2))=9", "ceil(log(1025,two))=11", "log(4,3/2)>3.41&log(4,3/2)<3.42",
              "max(pow(2,0.5),2)=2", "0*log(3,2)=0", "pow(1-pow(2,0.5),3)<-0.071",
              "pow(1-pow(2,0.5),3)>-0.072"});
  expect_refusals({{"pow(2,0.5)*pow(2,0.5)=2", "irrational"},
                   {"pow(2,0.5)*pow(2,0.5)>2", "irrational"},
                   {"floor(pow(pow(two,0.5),2))=2", "irrational"},
                   {"1/(log(3,2)-log(3,2))>0", "irrational"}});
}

TEST(PrismExpressions, UndefinedOperationsFailOnlyIfEvaluated) {
  expect_all(
      {"zero=0|1/zero>0", "!(zero>0&1/zero>0)", "zero>0=>1/zero>0", "(yes?1:1/0)=1", "(true?1:mod(1,0))=1"});
  expect_refusals({{"1/zero>0", "division by zero, in state (zero=0,two=2,yes=true)"},
                   {"0.5/0>0", "division by zero"},
                   {"pow(0.0,-1)>0", "division by zero"},
                   {"mod(1,zero)=0", "positive divisor"},
                   {"pow(2,-1)>0", "negative power"},
                   {"pow(-8,1/3)>0", "fractional power"},
                   {"log(0,2)>0", "positive number"},
                   {"log(2,1)>0", "base"}});
}

TEST(PrismExpressions, NumbersHaveLimits) {
  expect_refusals({{"9223372036854775807+two>0", "64 bits"},
                   {"4294967296*4294967296>0", "64 bits"},
                   {"pow(two,63)>0", "64 bits"},
                   {"floor(1e30)>0", "64 bits"},
                   {"1e999999999>0", "--max-digits"},
                   {"pow(1.5,1000000000000)>0", "--max-digits"},
                   {"pow(2,1e15+0.5)>0", "--max-digits"},
                   {"pow(2,-1e15-0.5)>0", "--max-digits"},
                   {"1e90000*1e90000>0", "--max-digits"}});
}

TEST(PrismExpressions, MistakesAreNamed) {
  expect_refusals({{"1", "a label must have type bool, not int"},
                   {"yes+1>0", "'+' needs numbers"},
                   {"two&yes", "'&' needs type bool"},
                   {"yes=1", "cannot compare"},
                   {"1<2<3", "'<' needs numbers"},
                   {"(1?2:3)=2", "needs a bool"},
                   {"(yes?1:false)", "one branch"},
                   {"mod(4/2,2)=0", "needs type int"},
                   {"2*3%4=2", "write (a*b)%c"},
                   {"7%2^2=3", "write (a*b)%c"},
                   {"floor(1,2)=1", "one argument"},
                   {"flor(1)=1", "did you mean 'floor'"},
                   {"zer=0", "did you mean 'zero'"},
                   {"\"other\"", "not in the model"},
                   {"2^3^2=64", "(a^b)^c"},
                   {"(yes", "expected ')'"},
                   {"yes?yes", "expected ':'"},
                   {"yes &", "expected an expression, but found ';'"},
                   {"yes /* ", "never closed"}});
}

TEST(PrismExpressions, LongChainsAreNotNesting) {
  EXPECT_TRUE(holds("0" + repeated("+two-1", 5000) + "=5000"));
  EXPECT_TRUE(holds(repeated("zero=1|", 5000) + repeated("yes&", 5000) + "yes"));
  EXPECT_TRUE(holds(repeated("zero=1?false:", 5000) + "yes"));
  EXPECT_TRUE(holds(repeated("!", 5000) + "yes"));
  std::string aliases = "const c0 = 0;";
  for (int i = 5000; i > 0; --i) aliases += fmt::format("const c{} = c{} + 1;", i, i - 1);
  EXPECT_TRUE(holds("c5000=5000", aliases));
}

TEST(PrismExpressions, NestingIsLimitedAndNeverOverflowsTheStack) {
  const auto nested = [](std::size_t depth) { return repeated("(", depth) + "yes" + repeated(")", depth); };
  EXPECT_TRUE(holds(nested(1000)));
  EXPECT_TRUE(says(refusal(with_label(nested(1001))), "--max-nesting"));

  const auto formulas = [](int depth, const std::string& step) {
    std::string text = "formula f0 = two;";
    for (int i = 1; i <= depth; ++i) text += fmt::format("formula f{} = {}f{};", i, step, i - 1);
    return with_label(fmt::format("f{}>0", depth), text);
  };
  formats::ReadOptions unlimited;
  unlimited.limits.max_nesting = 1'000'000'000;
  EXPECT_EQ(refusal(with_label(nested(50'000)), unlimited), "no error");
  for (const char* step : {"1+", "zero=1?0:"}) {
    EXPECT_TRUE(says(refusal(formulas(1100, step)), "--max-nesting"));
    EXPECT_EQ(refusal(formulas(3990, step), unlimited), "no error");
    EXPECT_TRUE(says(refusal(formulas(4100, step), unlimited), "up to 4000"));
  }
}

TEST(PrismExpressions, FormulasThatDoubleAreEvaluatedOnce) {
  std::string text = "formula f0 = two; formula g0 = yes;";
  for (int i = 1; i <= 60; ++i)
    text += fmt::format("formula f{0} = f{1}+f{1}; formula g{0} = g{1}&g{1};", i, i - 1);
  EXPECT_TRUE(holds("f60=pow(2,61)", text + "module n [] g60 -> true; endmodule"));
}

/// Random expressions over x, y and b, each with its meaning written directly in C++.
class Generator {
 public:
  using Meaning = std::function<Rational(int x, int y, bool b)>;
  struct Sample {
    std::string text;
    int precedence;
    Meaning at;
  };

  explicit Generator(unsigned seed) : random_(seed) {}

  Sample number(int depth) {
    const int c = pick(7) - 3;
    switch (pick(depth == 0 ? 3 : 9)) {
      case 0:
        return {"x", 9, [](int x, int, bool) { return Rational(x); }};
      case 1:
        return {"y", 9, [](int, int y, bool) { return Rational(y); }};
      case 2:
        return {std::to_string(c), 9, [c](int, int, bool) { return Rational(c); }};
      case 3:
        return binary("+", 7, numbers(depth), [](auto p, auto q) { return Rational(p + q); });
      case 4:
        return binary("-", 7, numbers(depth), [](auto p, auto q) { return Rational(p - q); });
      case 5:
        return binary("*", 8, numbers(depth), [](auto p, auto q) { return Rational(p * q); });
      case 6:
        return binary("/", 8, {number(depth - 1), {"3", 9, [](int, int, bool) { return Rational(3); }}},
                      [](auto p, auto q) { return Rational(p / q); });
      case 7: {
        const Sample both = binary(",", 0, numbers(depth), [](auto p, auto q) { return std::min(p, q); });
        return {"min(" + both.text + ")", 9, both.at};
      }
      default: {
        const Sample test = condition(depth - 1);
        const Pair branches = numbers(depth);
        return {within(test, 1) + "?" + within(branches.left, 1) + ":" + branches.right.text, 0,
                [=](int x, int y, bool b) {
                  return (test.at(x, y, b) != 0 ? branches.left : branches.right).at(x, y, b);
                }};
      }
    }
  }

  Sample condition(int depth) {
    switch (pick(depth == 0 ? 8 : 16)) {
      case 0:
        return {"b", 9, [](int, int, bool b) { return Rational(b ? 1 : 0); }};
      case 1:
        return binary("<", 6, numbers(depth), std::less<>());
      case 2:
        return binary("<=", 6, numbers(depth), std::less_equal<>());
      case 3:
        return binary(">", 6, numbers(depth), std::greater<>());
      case 4:
        return binary(">=", 6, numbers(depth), std::greater_equal<>());
      case 5:
        return binary("!=", 5, numbers(depth), std::not_equal_to<>());
      case 6:
      case 7:
        return binary("=", 5, numbers(depth), std::equal_to<>());
      case 8: {
        const Sample inner = condition(depth - 1);
        return {"!" + within(inner, 4), 4,
                [=](int x, int y, bool b) { return Rational(1 - inner.at(x, y, b)); }};
      }
      case 9:
        return binary("<=>", 1, {condition(depth - 1), condition(depth - 1)}, std::equal_to<>());
      case 10:
      case 11:
        return chain("|", 2, 1 + pick(10), depth, [](auto p, auto q) { return std::max(p, q); });
      default:
        return chain("&", 3, 1 + pick(2), depth, [](auto p, auto q) { return std::min(p, q); });
    }
  }

 private:
  struct Pair {
    Sample left;
    Sample right;
  };
  using Operation = std::function<Rational(Rational, Rational)>;

  int pick(unsigned count) { return static_cast<int>(random_() % count); }
  Pair numbers(int depth) { return {number(std::max(depth - 1, 0)), number(std::max(depth - 1, 0))}; }

  static std::string within(const Sample& sample, int precedence) {
    return sample.precedence < precedence ? "(" + sample.text + ")" : sample.text;
  }

  static Sample binary(const std::string& sign, int precedence, const Pair& pair,
                       const Operation& operation) {
    return {within(pair.left, precedence) + " " + sign + " " + within(pair.right, precedence + 1), precedence,
            [=](int x, int y, bool b) { return operation(pair.left.at(x, y, b), pair.right.at(x, y, b)); }};
  }

  Sample chain(const std::string& sign, int precedence, int links, int depth, const Operation& operation) {
    Sample result = condition(depth - 1);
    for (int i = 0; i < links; ++i) result = binary(sign, precedence, {result, condition(0)}, operation);
    return result;
  }

  std::mt19937 random_;
};

// Covers the parser's precedence, every simplification and the index of guards at once.
TEST(PrismExpressions, RandomGuardsEnableWhatTheyMean) {
  constexpr int guards = 40;
  for (unsigned seed = 0; seed < 20; ++seed) {
    Generator generator(seed);
    std::vector<Generator::Sample> samples;
    std::string text =
        "module m x : [-2..2]; y : [-1..2]; b : bool;\n"
        "[] x<2 -> (x'=x+1); [] y<2 -> (y'=y+1); [] true -> (b'=true);\n";
    for (int i = 0; i < guards; ++i) {
      samples.push_back(generator.condition(i % 4));
      text += fmt::format("[a{}] {} -> true;\n", i, samples.back().text);
    }
    const Game game = build(text + "endmodule").game;
    std::map<std::string, std::string> enabled;
    for (const State s : game.states()) {
      for (const Action a : game.actions(s)) enabled[game.name(s)] += game.name(a) + ";";
    }
    ASSERT_EQ(enabled.size(), 40);
    for (int n = 0; n < 40; ++n) {
      const int x = n % 5 - 2;
      const int y = n / 5 % 4 - 1;
      const bool b = n >= 20;
      const std::string state = fmt::format("(x={},y={},b={})", x, y, b);
      for (int i = 0; i < guards; ++i) {
        ASSERT_EQ(enabled.at(state).find(fmt::format("a{};", i)) != std::string::npos,
                  samples[i].at(x, y, b) != 0)
            << samples[i].text << " in " << state;
      }
    }
  }
}

}  // namespace
}  // namespace mobvi::test
