// Claims with their points in brackets: bare lists, and the saved output of PRISM, PRISM-games and Storm.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "mobvi/formats/claims/claim_readers.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

using Lines = std::vector<std::string_view>;

/// An innermost pair of brackets.
struct Tuple {
  Point point;
  std::string_view text;
  /// After PRISM-games' mark "r:".
  bool is_ray;
};

Point read_coordinates(const ClaimContext& context, std::string_view text) {
  std::vector<std::string_view> fields = split(text, ",");
  if (fields.size() != context.game.dimension()) {
    // Java prints a decimal comma in many locales, NumPy no comma at all.
    std::vector<std::string_view> spaced = split(trimmed(text), fields.size() == 1 ? " " : ", ");
    std::erase(spaced, "");
    if (spaced.size() == context.game.dimension() && spaced.size() > 1) fields = spaced;
  }
  context.require_dimension(fields.size(), text);
  Point point;
  for (const std::string_view field : fields) {
    std::string number(trimmed(field));
    if (number.size() > 1 && number.front() == number.back() && (number[0] == '"' || number[0] == '\'')) {
      number = number.substr(1, number.size() - 2);
    }
    std::ranges::replace(number, ',', '.');
    point.push_back(context.number(number, trimmed(field)));
  }
  return point;
}

/// The tuples in text made of brackets, commas, blanks and comments from "#".
std::vector<Tuple> read_tuples(const ClaimContext& context, std::string_view text) {
  std::vector<Tuple> tuples;
  std::string closers;
  bool is_ray = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '(' || c == '[') {
      closers += c == '(' ? ')' : ']';
      const std::size_t next = std::min(text.find_first_of("()[]", at + 1), text.size());
      const std::string_view inner = text.substr(at + 1, next - at - 1);
      if (next == text.size()) break;
      if (text[next] != closers.back() || trimmed(inner).empty()) continue;
      throw_if_stopped();
      tuples.push_back({read_coordinates(context, inner), inner, std::exchange(is_ray, false)});
      at = next - 1;
    } else if (!closers.empty() && c == closers.back()) {
      closers.pop_back();
    } else if (text.substr(at).starts_with("r:")) {
      is_ray = true;
      ++at;
    } else if (c == '#') {
      at = std::min(text.find('\n', at), text.size());
    } else if (!is_space(c) && c != ',' && c != ';') {
      throw context.error(text.substr(at), "expected a point in brackets, such as (0.5, 0.25)");
    }
  }
  if (closers.empty()) return tuples;
  throw context.error(text.substr(text.size()), "a bracket is not closed; is the text truncated?");
}

std::vector<Point> read_points(const ClaimContext& context, std::string_view text) {
  std::vector<Point> points;
  for (Tuple& tuple : read_tuples(context, text)) {
    if (tuple.is_ray) throw context.error(tuple.text, "a ray belongs in the output of PRISM-games only");
    for (Rational& coordinate : tuple.point) coordinate = context.probability(coordinate, tuple.text);
    points.push_back(std::move(tuple.point));
  }
  return points;
}

/// The -paretoepsilon in the log's echo of its command line.
std::optional<Rational> logged_epsilon(const ClaimContext& context, const Lines& lines) {
  for (const std::string_view line : lines) {
    if (!line.starts_with("Command line:")) continue;
    const std::vector<std::string_view> words = split(line, " ");
    for (std::size_t i = 1; i < words.size(); ++i) {
      if (words[i - 1].ends_with("-paretoepsilon")) return abs(context.number(words[i], words[i]));
    }
  }
  return std::nullopt;
}

ClaimFile read_prism_games(const ClaimContext& context, const Lines& lines, std::size_t at) {
  while (lines[at].starts_with("Resulting") || lines[at].starts_with("maxcorners=")) {
    if (++at == lines.size())
      throw context.error(lines.back(), "no Pareto set follows; is the log truncated?");
  }
  if (lines[at] == "[")
    throw context.error(lines[at], "a union of Pareto sets answers a disjunction, which is not supported");
  const Rational shift = context.options.shift ? *context.options.shift
                                               : logged_epsilon(context, lines).value_or(Rational(1, 100));
  const Rational rounding(1, 20'000);
  std::vector<Point> printed;
  std::vector<Point> restored;
  for (const Tuple& tuple : read_tuples(context, lines[at])) {
    if (tuple.is_ray && !dominated(tuple.point, Point(tuple.point.size()))) {
      throw context.error(tuple.text,
                          "this ray points upwards, so the set is not one of reachable probabilities");
    }
    if (tuple.is_ray) continue;
    printed.emplace_back();
    restored.emplace_back();
    for (const Rational& coordinate : tuple.point) {
      if (coordinate + shift + rounding < 0) {
        throw context.error(tuple.text, fmt::format("this vertex is negative even after a shift by {}; give "
                                                    "the -paretoepsilon of the run as --shift",
                                                    to_decimal(shift)));
      }
      printed.back().push_back(std::max<Rational>(coordinate, 0));
      restored.back().push_back(coordinate + shift + rounding);
    }
  }
  ClaimFile file = context.frontier("prism-games", std::move(printed));
  file.claim[0].upper = Set::below(std::move(restored));
  file.notes.push_back(
      fmt::format("PRISM-games shifts its vertices down by {} and prints four decimals, so they count as "
                  "achievable as printed, "
                  "and as the frontier after a shift up by {}",
                  to_decimal(shift), to_decimal(shift + rounding)));
  return file;
}

/// "2 Pareto optimal points found:" starts Storm's list.
std::optional<std::string_view> storm_count(std::string_view line) {
  const std::size_t digits = std::ranges::find_if_not(line, is_digit) - line.begin();
  constexpr std::string_view words = " pareto optimal points found";
  if (digits == 0 || lower_case(line.substr(digits, words.size())) != words) return std::nullopt;
  return line.substr(0, digits);
}

ClaimFile read_storm(const ClaimContext& context, const Lines& lines, std::size_t at) {
  const std::string_view count = *storm_count(lines[at]);
  std::vector<Point> points;
  while (++at < lines.size() && lines[at].starts_with('(')) {
    // In exact mode the fractions are followed by their decimals.
    for (Point& point : read_points(context, lines[at].substr(0, lines[at].find("approx"))))
      points.push_back(std::move(point));
  }
  if (context.number(count, count) != points.size()) {
    throw context.error(
        count, fmt::format("the list that follows has length {}; is the log truncated?", points.size()));
  }
  return context.frontier("storm", std::move(points));
}

/// What follows "Result:" in PRISM, or "Result (for initial states):" in Storm.
std::optional<std::string_view> result_text(std::string_view line) {
  const std::size_t colon = line.find(':');
  if (colon == line.npos || !(line.starts_with("Result:") || line.starts_with("Result (")))
    return std::nullopt;
  const std::string_view text = trimmed(line.substr(colon + 1));
  // A Pareto set of Storm or PRISM-games has lines of its own.
  if (text.empty() || text.find("Pareto") != text.npos) return std::nullopt;
  return text;
}

ClaimFile read_result(const ClaimContext& context, std::string_view line) {
  const std::string_view text = *result_text(line);
  const char* tool = line.starts_with("Result:") ? "prism" : "storm";
  if (text.starts_with('[') || text.starts_with('(')) {
    // An explanation in words may follow the list.
    const std::size_t end = text.starts_with('[') ? text.find("] (") : text.npos;
    return context.frontier(tool, read_points(context, end == text.npos ? text : text.substr(0, end + 1)));
  }
  const std::string_view value = text.substr(0, text.find_first_of(" \t"));
  if (value == "true" || value == "false") {
    throw context.error(
        value,
        "this answers a threshold query and claims no frontier; compare it with mobvi solve --property");
  }
  const Rational number = context.probability(context.number(value, value), value);
  context.require_dimension(1, value);
  return context.frontier(tool, {{number}});
}

}  // namespace

std::optional<ClaimFile> read_log_claim(const ClaimContext& context) {
  const Lines lines = content_lines(context.source.text);
  const auto starts_game_set = [&](std::size_t i) {
    // A user may have kept the set alone, with or without the line above it.
    return lines[i].starts_with("Resulting Pareto set") ||
           (i == 0 && (lines[i].starts_with("maxcorners=") ||
                       (lines[i][0] == '[' && lines[i].find("r:[") != std::string_view::npos)));
  };
  std::vector<std::size_t> places;
  Lines results;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (!starts_game_set(i) && !storm_count(lines[i]) && !result_text(lines[i])) continue;
    places.push_back(i);
    results.push_back(lines[i]);
  }
  if (places.empty()) {
    const bool is_log = lines[0].starts_with("PRISM") || lines[0].starts_with("Storm ");
    const auto failure = std::ranges::find_if(
        lines, [](std::string_view line) { return lower_case(line.substr(0, 5)) == "error"; });
    if (is_log && failure != lines.end())
      throw context.error(*failure, "the log has no result, but this error");
    return std::nullopt;
  }
  const std::size_t at = places[context.choose(results)];
  if (starts_game_set(at)) return read_prism_games(context, lines, at);
  return storm_count(lines[at]) ? read_storm(context, lines, at) : read_result(context, lines[at]);
}

ClaimFile read_list_claim(const ClaimContext& context) {
  return context.frontier("points", read_points(context, context.source.text));
}

}  // namespace mobvi::formats
