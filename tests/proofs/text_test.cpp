// Exact numbers against GMP, and proofs as text.
#include <gtest/gtest.h>

#include <array>
#include <limits>
#include <random>

#include "mobvi/formats/results/exact_text.hpp"
#include "tests/proofs/support.hpp"

namespace mobvi::test {
namespace {

using checks::Exact;

/// Numerators and denominators crowd around the sizes at which a machine word overflows.
Rational edgy_number(std::mt19937_64& random) {
  const auto part = [&]() -> Integer {
    constexpr std::array bits{0, 0, 1, 2, 31, 32, 53, 62, 63, 64, 126, 127, 128};
    const Integer power = Integer(1) << bits[random() % bits.size()];
    return random() % 3 == 0 ? Integer(Integer(random()) % power + 1)
                             : Integer(abs(power + static_cast<int>(random() % 3) - 1));
  };
  const Integer numerator = part() * (random() % 2 == 0 ? 1 : -1);
  Rational x = ratio(numerator, random() % 2 == 0 ? Integer(1) : std::max(part(), Integer(1)));
  return random() % 2 == 0 ? x : x >> random() % 130;
}

TEST(Exact, AgreesWithGmpOnChainsOfOperations) {
  std::mt19937_64 random(2020);
  for (int round = 0; round < 6000; ++round) {
    std::vector<std::pair<Exact, Rational>> pool;
    for (int k = 0; k < 3; ++k) {
      const Rational x = edgy_number(random);
      pool.emplace_back(Exact(x), x);
    }
    for (int step = 0; step < 6; ++step) {
      const auto [x, p] = pool[random() % pool.size()];
      const auto [y, q] = pool[random() % pool.size()];
      ASSERT_EQ(x <=> y, cmp(p, q) <=> 0) << p << " and " << q;
      const std::size_t operation = random() % (sgn(q) == 0 ? 3 : 4);
      if (operation == 0) pool.emplace_back(x + y, p + q);
      if (operation == 1) pool.emplace_back(x - y, p - q);
      if (operation == 2) pool.emplace_back(x * y, p * q);
      if (operation == 3) pool.emplace_back(x / y, p / q);
      const auto& [z, r] = pool.back();
      ASSERT_EQ(z.rational(), r) << operation << " on " << p << " and " << q;
      ASSERT_EQ(z.sign(), sgn(r));
      std::string text;
      formats::append_exact(text, z);
      ASSERT_EQ(formats::parse_exact(text).value().rational(), r) << text;
    }
  }
}

TEST(Exact, SurvivesTheEdgesOfItsWords) {
  constexpr std::int64_t least = std::numeric_limits<std::int64_t>::min();
  constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
  EXPECT_EQ((-Exact::binary(least, 0)).rational(), -Rational(least));
  EXPECT_EQ((Exact::fraction(1, most) + Exact::fraction(1, most - 2)).rational(),
            ratio(1, most) + ratio(1, most - 2));

  // Doubling walks through every length of the mantissa, to -2^127 and beyond.
  Exact sum = -1;
  for (int k = 1; k < 140; ++k) {
    sum += sum;
    ASSERT_EQ((-sum).rational(), Rational(1) << k);
    ASSERT_LT(sum, sum + 1);
  }
  // Squaring does the same for the exponent.
  Exact power = Exact::binary(1, -1);
  for (int k = 0; k < 22; ++k) power *= power;
  EXPECT_EQ(power.rational(), Rational(1) >> (1 << 22));
  EXPECT_GT(power + 1, 1);
  EXPECT_EQ((power * 0).sign(), 0);

  for (const double x : {0.0, -0.1, 1e300, std::numeric_limits<double>::denorm_min()}) {
    EXPECT_EQ(Exact(x).rational(), Rational(x));
    EXPECT_EQ(Exact(x).approximately(), x);
  }
}

TEST(ProofNumbers, HaveThreeForms) {
  EXPECT_EQ(formats::parse_exact("-007/014")->rational(), ratio(-1, 2));
  EXPECT_EQ(formats::parse_exact("3/2^40000")->rational(), Rational(3) >> 40000);
  EXPECT_EQ(formats::parse_exact("18446744073709551617/2^1")->rational(), ((Rational(1) << 64) + 1) / 2);
  EXPECT_EQ(formats::parse_exact("9999999999999999999")->rational(), Rational("9999999999999999999"));
  for (const char* text :
       {"", "-", "+1", "0.5", "1e3", "1/", "/2", "1/-2", "1/2^", "1/3^2", "1/2^-1", "1/2/3", "inf"}) {
    EXPECT_FALSE(formats::parse_exact(text)) << text;
  }
  for (const char* text : {"1/0", "0/00", "1/2^332201", "1/2^99999999999999999999"}) {
    EXPECT_THROW(formats::parse_exact(text), formats::InputError) << text;
  }
  std::string text;
  formats::append_exact(text, Exact::binary(6, -41));
  EXPECT_EQ(text, "3/2^40");
}

std::string replaced(std::string text, const std::string& old, const std::string& instead) {
  for (std::size_t at = 0; (at = text.find(old, at)) != std::string::npos; at += instead.size())
    text.replace(at, old.size(), instead);
  return text;
}

std::string written_again(const std::string& text) {
  const StoredProof stored = parse_proof(text);
  return proof_text(stored.game, stored.proof);
}

std::string complaint(const std::string& text, const formats::Limits& limits = {}) {
  try {
    parse_proof(text, limits);
    return "none";
  } catch (const formats::InputError& error) {
    return error.what();
  }
}

TEST(ProofText, IsWrittenAsItWasRead) {
  for (const char* name :
       {"coin", "split", "cost", "guard", "mixture", "promise-too-high", "cover-too-small"}) {
    const std::string text = case_text(name);
    EXPECT_EQ(written_again(text), text.substr(text.find('\n') + 1));
  }
}

TEST(ProofText, MayBeSavedInOtherWays) {
  const std::string text = case_text("coin");
  for (const std::string& variant :
       {"\xEF\xBB\xBF" + replaced(text, "\n", "\r\n"), replaced(text, " ", " \t"),
        replaced(text, "\n", " \n\n  # a note\n "), text.substr(0, text.size() - 1)}) {
    EXPECT_EQ(written_again(variant), written_again(text));
  }
}

TEST(ProofText, ThatIsCutOffAnywhereIsBadInput) {
  const std::string text = case_text("guard");
  for (std::size_t size = 0; size + 1 < text.size(); ++size)
    EXPECT_NE(complaint(text.substr(0, size)), "none") << size;
  EXPECT_NE(complaint(text.substr(0, text.size() - 4)).find("truncated"), std::string::npos);
}

TEST(ProofText, ErrorsHaveLineColumnAndCause) {
  const std::string text = case_text("coin");
  const std::vector<std::array<std::string, 3>> faults{
      {"proof/1", "proof/2", "p:2:1: expected 'mobvi-proof/1', found 'mobvi-proof/2'"},
      {"game 2 0", "game 2 2", "p:3:8: there is no state 2 among 2"},
      {"game 2 0 max", "game 2 0", "p:3:9: expected 'max' or 'min', found the end of the line"},
      {"game 2", "game 3", "p:8:1: expected 'state', since only 2 of 3 have come"},
      {"max 0\n", "max 01\n", "p:4:11: expected a word of 1 digits"},
      {"0 1/2 1 1/2", "1 1/2 0 1/2", "p:5:16: the successors do not increase"},
      {"0 1/2 1 1/2", "0 1/2 1 1/3", "p:5:1: the probabilities sum to '5/6'"},
      {"0 1/2 1 1/2", "0 0 1 1", "p:5:12: a probability is not positive"},
      {"0 1/2 1 1/2", "0 0.5 1 0.5", "p:5:12: expected a probability such as"},
      {"action 1 1 1", "action -1 1 1", "p:7:8: a reward is negative"},
      {"action 1 1 1\n", "", "p:7:1: expected 'action', found 'section'"},
      {"weight 0", "weight 0 0 0", "p:10:12: expected the end of the line, found '0'"},
      {"promise 1 1 0", "promise 1 1 4294967296", "p:13:13: '4294967296' is not below 2^32"},
      {"+ 0 1 0 1\n", "+ 0 1 0* 1\n", "p:12:9: expected a factor"},
      {"cut 1", "weight 1\ncut 1", "p:17:1: expected 'weight', 'promise' and 'cut' in that order"},
      {"end", "end\nsection", "p:20:1: expected nothing after 'end'"}};
  for (const auto& [old, instead, message] : faults) {
    EXPECT_EQ(complaint(replaced(text, old, instead)).substr(0, message.size()), message);
  }
  EXPECT_NE(complaint(std::string("\xFF\xFEm\0o\0", 6)).find("UTF-16"), std::string::npos);
}

TEST(ProofText, ObeysTheLimits) {
  const std::string text = case_text("promise-too-high");
  EXPECT_NE(complaint(text, {.max_states = 2}).find("--max-states"), std::string::npos);
  EXPECT_NE(complaint(text, {.max_transitions = 4}).find("--max-transitions"), std::string::npos);
  EXPECT_NE(complaint(text, {.max_objectives = 0}).find("--max-objectives"), std::string::npos);
  EXPECT_NE(complaint(text, {.max_digits = 50}).find("--max-digits"), std::string::npos);
  EXPECT_EQ(complaint(text, {.max_states = 3, .max_transitions = 5, .max_objectives = 1, .max_digits = 61}),
            "none");
}

}  // namespace
}  // namespace mobvi::test
