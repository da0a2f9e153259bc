#include "mobvi/formats/models/prism/property_tokens.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>

namespace mobvi::formats::prism {
namespace {

bool among(Text token, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, token) != words.end();
}

/// P, Pmax, Pminmax and so on, or the same for R.
bool is_operator(Text token, char letter) {
  return token.front() == letter &&
         among(token.substr(1), {"", "min", "max", "minmin", "minmax", "maxmin", "maxmax"});
}

bool is_infix(Text token) {
  return among(token, {"&", "|", "=>", "<=>", "=", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/", "^", "?",
                       ":", ",", ">>"});
}

bool starts_query(Text token) {
  return is_operator(token, 'P') || is_operator(token, 'R') || among(token, {"<<", "[[", "multi", "filter"});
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

std::string_view unsupported_feature(Text token, Text next, bool in_path) {
  if (token == "filter") return "filters are";
  if (token == "[[") return "the dual coalition operator [[ ]] is";
  if (token == "S" && among(next, {"=", "<", "<=", ">", ">="}) && !in_path)
    return "steady-state properties (S) are";
  if (among(token, {"A", "E"}) && next == "[") return "the path quantifiers A and E are";
  if (!in_path) return is_operator(token, 'R') ? "reward properties (R) are" : "";
  if (token == "G") return "the operator G (globally) is";
  if (token == "X") return "the operator X (next) is";
  if (token == "U") return "the operator U (until) is";
  if (token == "W") return "the operator W (weak until) is";
  if (token == "R" && next != "{") return "the operator R (release) is";
  if (starts_query(token)) return "nested properties are";
  if (token == "F" && among(next, {"<", "<=", ">", ">=", "=", "[", "^", "{"})) return "step bounds are";
  if (token == "{") return "filters are";
  return "";
}

}  // namespace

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
  for (std::size_t i = 0; i < item.size(); ++i) {
    const Text next = i + 1 < item.size() ? item[i + 1] : Text();
    std::string_view feature = unsupported_feature(item[i], next, depth.square > 0);
    if (feature.empty() && item[i] == "F" && depth.square > 0 && item[i - 1] != "[") {
      feature = "LTL formulas beyond a single F are";
    }
    if (!feature.empty()) return Fault(item[i], fmt::format("{} not supported", feature));
    depth.pass(item[i]);
  }
  return std::nullopt;
}

}  // namespace mobvi::formats::prism
