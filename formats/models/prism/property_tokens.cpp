#include "mobvi/formats/models/prism/property_tokens.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats::prism {
namespace {

bool is_infix(Text token) {
  return among(token, {"&", "|", "=>", "<=>", "=", "!=", "<", "<=", ">", ">=",
                       "+", "-", "*",  "/",   "^", "%",  "?", ":",  ",", ">>"});
}

bool starts_query(Text token) {
  return is_operator(token, 'P') || is_operator(token, 'R') ||
         among(token, {"Tmin", "Tmax", "<<", "[[", "multi", "filter"});
}

struct Depth {
  std::ptrdiff_t round = 0;
  std::ptrdiff_t square = 0;

  void pass(Text token) {
    if (token == "(") ++round;
    if (token == ")") --round;
    if (token == "[") ++square;
    if (token == "]") --square;
  }
};

/// Whether the line that starts with `rest` starts a new item. A bracket that a mistake left open must not
/// swallow the properties after it.
bool starts_item(Text previous, Tokens rest, Depth depth) {
  if (is_declaration(rest) || (is_named(rest) && depth.square <= 0)) return true;
  const Text next = rest.front();
  if (depth.square > 0)
    return starts_query(next) || (is_named(rest) && rest.size() > 2 && starts_query(rest[2]));
  if (is_infix(previous) || among(previous, {"(", "!", "<<", "multi"})) return false;
  if (is_infix(next) || among(next, {")", "]", "[", "{"})) return false;
  return depth.round <= 0 || starts_query(next);
}

bool ends_operand(Text token) {
  return token == ")" || token.front() == '"' || is_digit(token.front()) || is_identifier(token);
}

bool starts_operand(Text token) {
  return among(token, {"(", "!"}) || (!token.empty() && token != ")" && ends_operand(token));
}

bool is_temporal(Text token) { return among(token, {"F", "Fc", "G", "U", "W"}); }

/// Whether the tokens start as P>=0.5 [ or R{"r"} do, and not as a comparison of a variable P or R.
bool starts_nested_query(Tokens rest) {
  if (!starts_query(rest[0])) return false;
  if (rest[0].size() > 1) return true;
  const Tokens after = rest.subspan(1);
  const auto stop = std::ranges::find_if(after, [](Text token) {
    return among(token, {"[", "]", "{", "P", "R", "U", "W"});
  });
  return stop != after.end() && among(*stop, {"[", "{"});
}

std::string_view unsupported_outside_path(Text token, Text next) {
  if (token == "filter") return "filters are";
  if (token == "[[") return "the dual coalition operator [[ ]] is";
  if (is_operator(token, 'S') && among(next, {"=", "<", "<=", ">", ">="}))
    return "long-run averages and steady-state properties (S) are";
  if (among(token, {"LRA", "LRAmin", "LRAmax"})) return "long-run averages (LRA) are";
  if (among(token, {"A", "E"}) && next == "[") return "the path quantifiers A and E are";
  if (token == "quantile") return "quantiles are";
  if (token == "multilex") return "lexicographic queries are";
  return "";
}

std::string_view unsupported_in_path(Text previous, Tokens rest) {
  const Text token = rest[0];
  const Text next = rest.size() > 1 ? rest[1] : Text();
  const bool after_operand = ends_operand(previous) && !is_temporal(previous);
  if (token == "X" && starts_operand(next)) return "the LTL operator X (next) is";
  if (token == "R" && after_operand && starts_operand(next)) return "the LTL operator R (release) is";
  if (starts_nested_query(rest)) return "nested properties are";
  if (token == "{" && after_operand && !among(previous, {"C", "rew"})) return "filters are";
  if (token == "|" && next == "|") return "conditional probabilities are";
  return "";
}

}  // namespace

Text text_of(Tokens tokens) { return {tokens.front().data(), tokens.back().data() + tokens.back().size()}; }

bool among(Text token, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, token) != words.end();
}

bool is_operator(Text token, char letter) {
  return token.starts_with(letter) &&
         among(token.substr(1), {"", "min", "max", "minmin", "minmax", "maxmin", "maxmax"});
}

bool is_declaration(Tokens item) { return among(item.front(), {"const", "label", "formula"}); }

bool is_named(Tokens item) { return item.size() > 1 && item[0].front() == '"' && item[1] == ":"; }

std::vector<Tokens> split_items(Tokens tokens) {
  std::vector<Tokens> items;
  std::size_t first = 0;
  Depth depth;
  const auto end_item = [&](std::size_t end, std::size_t next) {
    if (end > first) items.push_back(tokens.subspan(first, end - first));
    first = next;
    depth = {};
  };
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens[i] == ";") {
      end_item(i, i + 1);
      continue;
    }
    if (i > first) {
      const Text previous = tokens[i - 1];
      const bool new_line = Text(previous.data(), tokens[i].data()).find('\n') != Text::npos;
      if (new_line && starts_item(previous, tokens.subspan(i), depth)) end_item(i, i);
    }
    depth.pass(tokens[i]);
  }
  end_item(tokens.size(), tokens.size());
  return items;
}

std::optional<Fault> unsupported_operator(Tokens item) {
  Depth depth;
  // A supported path has one temporal operator, which is U or W or else comes first.
  bool has_operator = false;
  bool has_operand = false;
  std::ptrdiff_t rounds_before = 0;
  for (std::size_t i = 0; i < item.size(); ++i) {
    const Text next = i + 1 < item.size() ? item[i + 1] : Text();
    std::string_view feature;
    if (depth.square <= 0) {
      has_operator = has_operand = false;
      feature = unsupported_outside_path(item[i], next);
    } else if (is_temporal(item[i]) && (starts_operand(next) || among(next, {"<=", "[", "{", "^"}))) {
      const bool is_misplaced = among(item[i], {"U", "W"}) ? depth.round > rounds_before : has_operand;
      if (has_operator || is_misplaced) feature = "LTL formulas beyond a single F, G, U or W are";
      has_operator = true;
    } else {
      feature = unsupported_in_path(item[i - 1], item.subspan(i));
      has_operand = has_operand || item[i] != "(";
    }
    if (!feature.empty()) return Fault(item[i], fmt::format("{} not supported", feature));
    depth.pass(item[i]);
    if (!has_operand) rounds_before = depth.round;
  }
  return std::nullopt;
}

}  // namespace mobvi::formats::prism
