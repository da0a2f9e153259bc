// Text, numbers, JSON and output files.
#include <unistd.h>

#include <filesystem>

#include "mobvi/formats/text/json.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/formats/text/output_file.hpp"
#include "mobvi/formats/text/text.hpp"
#include "tests/formats/refusal.hpp"

namespace mobvi::formats {
namespace {

using namespace std::string_literals;
using test::refuses;
namespace fs = std::filesystem;

std::string decoded(const std::string& bytes) { return decode_source("f", bytes).text; }

std::string utf16(const std::u16string& text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return bytes;
}

TEST(Source, DecodesEveryEncodingToTheSameText) {
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(decoded(utf16(u"\uFEFFa é 𝛾\r\nb", big_endian)), "a é 𝛾\nb");
    EXPECT_EQ(decoded(utf16(u"a é 𝛾\r\nb", big_endian)), "a é 𝛾\nb");
  }
  EXPECT_EQ(decoded("\xFF\xFE\0\0x\0\0\0"s), "x");
  EXPECT_EQ(decoded("\xEF\xBB\xBFx\n\xEF\xBB\xBFy"), "x\ny");
  EXPECT_EQ(decoded("caf\xE9 \x80 é \xED\xA0\x80"), "café € é í\u00A0€");
  EXPECT_EQ(decoded("a\rb\r\nc\r\r\nd\n\x1A"), "a\nb\nc\nd\n");
}

TEST(Source, RefusesWhatIsNoText) {
  EXPECT_TRUE(refuses(
      [] {
        decoded(
            "\x7F"
            "ELF\2\1\1\0\0\0\0\0\0\0\0\0"s);
      },
      "binary data"));
  EXPECT_TRUE(refuses([] { decoded("\x1F\x8B\x08"); }, "compressed"));
  EXPECT_TRUE(refuses([] { decoded("\xFF\xFEx\0y"s); }, "cut off"));
  EXPECT_TRUE(refuses([] { decoded("\xFF\xFE\x01\xDC"s); }, "invalid character"));
  EXPECT_TRUE(refuses([] { read_source("examples"); }, "directory"));
  EXPECT_TRUE(refuses([] { read_source("no such file"); }, "cannot read 'no such file'"));
}

TEST(Source, PointsAtCharactersNotBytes) {
  EXPECT_STREQ(error_at({"f", "one\n\té x\n"}, 8, "bad").what(), "f:2:4: bad\n   é x\n     ^");
  EXPECT_STREQ(error_at({"f", "ab\n\n"}, 4, "end").what(), "f:1:3: end\n  ab\n    ^");
  const std::string message = error_at({"f", std::string(100'000, 'x')}, 50'000, "far").what();
  EXPECT_TRUE(message.starts_with("f:1:50001: far"));
  EXPECT_LT(message.size(), 300U);
}

TEST(Source, SuggestsOnlyNearNames) {
  EXPECT_EQ(suggestion("gaol", {"init", "goal"}), "; did you mean 'goal'?");
  EXPECT_EQ(suggestion("n", {"k", "N"}), "; did you mean 'N'?");
  EXPECT_EQ(suggestion("x", {"y"}), "");
  EXPECT_EQ(suggestion("finish", {"init", "goal"}), "");
}

TEST(Text, KeepsNamesApart) {
  EXPECT_EQ(made_distinct({"a", "a", "a_2", "a"}), (std::vector<std::string>{"a", "a_3", "a_2", "a_4"}));
  EXPECT_EQ(in_quotes("a\0\nb"s), R"('a\x00\x0ab')");
  EXPECT_EQ(shell_word("a/b.c"), "a/b.c");
  EXPECT_EQ(shell_word("it's $x"), R"('it'\''s $x')");
}

TEST(Number, ReadsExactly) {
  for (const char* text : {"7/10", "0.7", "7e-1", ".7", "+70E-2", " 14 / 20 ", "0.07e1", "007/010"}) {
    EXPECT_EQ(parse_rational(text), Rational(7, 10)) << text;
  }
  EXPECT_EQ(parse_rational("-3."), -3);
  EXPECT_EQ(parse_rational("0e999999999999999999999"), 0);
  for (const char* text : {"", ".", "e5", "1e", "0x10", "1/2/3", "1/-2", "--1", "1 2", "0,5", "nan", "1/"}) {
    EXPECT_TRUE(refuses([&] { parse_rational(text); }, "not a number")) << text;
  }
  EXPECT_TRUE(refuses([] { parse_rational("1/0"); }, "zero"));
  for (const char* text : {"1e999999999", "1e-999999999", "1e99999999999999999999999"}) {
    EXPECT_TRUE(refuses([&] { parse_rational(text); }, "--max-digits")) << text;
  }
  EXPECT_EQ(parse_rational("1e2", {.max_digits = 3}), 100);
  EXPECT_TRUE(refuses([] { parse_rational("1e3", {.max_digits = 3}); }, "more than 3 digits"));
}

TEST(Number, RoundsDecimalsTheWayItIsTold) {
  EXPECT_EQ(to_decimal(Rational(1, 2), Rounding::up), "0.5");
  EXPECT_EQ(to_decimal(Rational(1, 3), Rounding::up), "0.333334");
  EXPECT_EQ(to_decimal(Rational(-1, 3), Rounding::down), "-0.333334");
  EXPECT_EQ(to_decimal(Rational(2, 3)), "0.666667");
  EXPECT_EQ(to_decimal(parse_rational("0.9999999"), Rounding::up), "1");
  EXPECT_EQ(to_decimal(parse_rational("1.2e-9")), "1.2e-09");
  EXPECT_EQ(to_decimal(1200), "1200");
  for (int n = 1; n < 1200; n += 37) {
    for (const int d : {1, 7, 999, 1000, 1'234'567}) {
      const Rational x = ratio(n, d);
      const Rational below = parse_rational(to_decimal(x, Rounding::down, 3));
      const Rational above = parse_rational(to_decimal(x, Rounding::up, 3));
      EXPECT_TRUE(below <= x && x <= above && above - below <= x / 100) << x;
    }
  }
}

TEST(Json, GivesExactNumbersAndPlaces) {
  const Source source{
      "f", R"({"a\n": [0.7, "0.7", 7e-1, "7/10"], "big": 1e400, "t": true, "s": "é\"\u00e9", "n": null})"};
  const JsonDocument document(source);
  const JsonValue root = document.root();
  EXPECT_EQ(root.at("a\n").point(4), Point(4, Rational(7, 10)));
  EXPECT_EQ(root.at("big").rational(), parse_rational("1e400"));
  EXPECT_TRUE(root.at("t").boolean());
  EXPECT_EQ(root.at("s").string(), "é\"é");
  EXPECT_EQ(root.at("n").offset(), source.text.find("null"));
  EXPECT_EQ(root.members().size(), 5U);
  EXPECT_TRUE(refuses([&] { root.at("t").string(); }, "f:1:56: expected a string, found true or false"));
  EXPECT_TRUE(refuses([&] { root.at("bug"); }, "unknown key 'big'; did you mean 'bug'?"));
  EXPECT_TRUE(refuses([&] { root.at("big").count(); }, "whole number"));
}

TEST(Json, RefusesWithThePlace) {
  const auto parse = [](const std::string& text) {
    return [source = Source{"f", text}] { static_cast<void>(JsonDocument(source)); };
  };
  EXPECT_TRUE(refuses(parse("{\"a\": 1,\n \"\\u0061\": 2}"), "f:2:2: the key 'a' occurs twice"));
  EXPECT_TRUE(refuses(parse("[1,\n2"), "f:2:2: the JSON text ends too early"));
  EXPECT_TRUE(refuses(parse("[1,]"), "f:1:4: invalid JSON"));
  EXPECT_TRUE(refuses(parse("[1e999999999]"), "f:1:2: '1e999999999' has more than"));
  EXPECT_TRUE(refuses(parse(std::string(100'000, '[')), "f:1:1001: brackets nest"));
  const Source lines{"f", "[1]\n[2 x]\n"};
  EXPECT_TRUE(
      refuses([&] { static_cast<void>(JsonDocument(lines, content_lines(lines.text)[1])); }, "f:2:4:"));
}

TEST(Json, QuotesAnyText) { EXPECT_EQ(json_quote("a\"\\\n\x01é\xFF"), "\"a\\\"\\\\\\n\\u0001é\uFFFD\""); }

class Output : public testing::Test {
 protected:
  void SetUp() override { fs::create_directory(folder); }
  void TearDown() override { fs::remove_all(folder); }
  std::ptrdiff_t file_count() const { return std::distance(fs::directory_iterator(folder), {}); }
  const fs::path folder = fs::temp_directory_path() / ("mobvi-output-" + std::to_string(getpid()));
};

TEST_F(Output, ReplacesAFileOnlyOnCommit) {
  write_file(folder / "a", "old");
  fs::permissions(folder / "a", fs::perms::owner_all);
  OutputFile(folder / "a").write("half");
  EXPECT_EQ(read_source(folder / "a").text, "old");
  write_file(folder / "a", "new");
  EXPECT_EQ(read_source(folder / "a").text, "new");
  EXPECT_EQ(fs::status(folder / "a").permissions(), fs::perms::owner_all);
  EXPECT_EQ(file_count(), 1);
}

TEST_F(Output, KeepsLinks) {
  fs::create_symlink("real", folder / "link");
  write_file(folder / "link", "text");
  EXPECT_TRUE(fs::is_symlink(folder / "link"));
  EXPECT_EQ(read_source(folder / "real").text, "text");
}

TEST_F(Output, WritesSeveralFilesOrNone) {
  fs::create_directory(folder / "b");
  EXPECT_TRUE(refuses([&] { write_files({{folder / "a", "1"}, {folder / "b", "2"}}); }, "cannot write"));
  EXPECT_TRUE(refuses([&] { write_file(folder / "c" / "d", ""); }, "cannot write"));
  EXPECT_EQ(file_count(), 1);
}

}  // namespace
}  // namespace mobvi::formats
