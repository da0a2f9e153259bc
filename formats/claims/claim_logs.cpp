// Claims with their points in brackets: bare lists, and the saved output of PRISM, PRISM-games and Storm.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "mobvi/formats/claims/claim_readers.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

using checks::Sense;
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
  if (fields.size() != context.dimension()) {
    // Java prints a decimal comma in many locales, NumPy no comma at all.
    std::vector<std::string_view> spaced = split(trimmed(text), fields.size() == 1 ? " " : ", ");
    std::erase(spaced, "");
    if (spaced.size() == context.dimension() && spaced.size() > 1) fields = spaced;
  }
  context.require_dimension(fields.size(), text);
  Point point;
  for (const std::string_view field : fields) {
    std::string number(trimmed(field));
    if (number.size() > 1 && number.front() == number.back() && (number[0] == '"' || number[0] == '\'')) {
      number = number.substr(1, number.size() - 2);
    }
    std::ranges::replace(number, ',', '.');
    point.push_back(context.printed(number, trimmed(field)));
  }
  if (context.axes.places.empty()) return point;
  Point ours;
  for (const std::size_t place : context.axes.places) ours.push_back(point[place]);
  return ours;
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
    for (Rational& coordinate : tuple.point) coordinate = context.not_negative(coordinate, tuple.text);
    points.push_back(std::move(tuple.point));
  }
  return points;
}

/// What the run was asked for: --shift, or else the option's value in the log, or else its default.
Rational precision(const ClaimContext& context, const LogEntry& entry, std::string_view option,
                   const Rational& by_default) {
  if (context.options.shift) return *context.options.shift;
  const auto word = logged_option(entry, option);
  return word ? Rational(abs(context.number(*word, *word))) : by_default;
}

/// Made better by `step` in every coordinate.
Point improved(const ClaimContext& context, Point x, const Rational& step) {
  for (std::size_t i = 0; i < x.size(); ++i) x[i] += context.axes.senses[i] == Sense::max ? step : -step;
  return x;
}

/// The rays point to worse values, so they tell the senses even where the log has lost its property.
void check_ray(const ClaimContext& context, const Tuple& ray) {
  for (std::size_t i = 0; i < ray.point.size(); ++i) {
    const bool is_max = context.axes.senses[i] == Sense::max;
    if (sgn(ray.point[i]) != (is_max ? 1 : -1)) continue;
    throw context.error(ray.text,
                        fmt::format("this ray points {}, so the set is not one in which {} is {}",
                                    is_max ? "upwards" : "downwards", in_quotes(context.axes.names[i]),
                                    is_max ? "maximized" : "minimized"));
  }
}

Reading read_prism_games(const ClaimContext& context, const Lines& lines, const LogEntry& entry) {
  std::size_t at = entry.line;
  while (lines[at].starts_with("Resulting") || lines[at].starts_with("maxcorners=")) {
    if (++at == lines.size())
      throw context.error(lines.back(), "no Pareto set follows; is the log truncated?");
  }
  if (lines[at] == "[")
    throw context.error(lines[at], "a union of Pareto sets answers a disjunction, which is not supported");
  const Rational shift = precision(context, entry, "-paretoepsilon", Rational(1, 100));
  const Rational rounding(1, 20'000);
  // A shift that is smaller than the rounding does not keep the printed vertices on the safe side.
  const Rational margin = std::max<Rational>(rounding - shift, 0);
  std::vector<Point> inner;
  std::vector<Point> outer;
  for (const Tuple& tuple : read_tuples(context, lines[at])) {
    if (tuple.is_ray) {
      check_ray(context, tuple);
      continue;
    }
    inner.push_back(improved(context, tuple.point, -margin));
    outer.push_back(improved(context, tuple.point, shift + rounding));
    for (std::size_t i = 0; i < context.dimension(); ++i) {
      if (sgn(std::max(inner.back()[i], outer.back()[i])) < 0) {
        throw context.error(tuple.text, fmt::format("this vertex is negative even after a shift by {}; give "
                                                    "the -paretoepsilon of the run as --shift",
                                                    to_decimal(shift)));
      }
      inner.back()[i] = std::max<Rational>(inner.back()[i], 0);
    }
  }
  Reading reading = context.frontier("prism-games", std::move(inner));
  reading.statement.outer->vertices = std::move(outer);
  reading.notes.push_back(
      fmt::format("PRISM-games shifts its vertices down by {}{} and rounds to four decimals, so they count "
                  "as achievable {}, "
                  "and as the frontier once they are made better by {}",
                  to_decimal(shift),
                  std::ranges::count(context.axes.senses, Sense::min) > 0 ? ", or up if minimized," : "",
                  sgn(margin) > 0 ? "once they are made worse by " + to_decimal(margin) : "as printed",
                  to_decimal(shift + rounding)));
  return reading;
}

/// PRISM and Storm list achievable points, and stop once no other can be better by their precision.
Reading approximation(const ClaimContext& context, const LogEntry& entry, std::vector<Point> points) {
  const bool is_storm = entry.heading.tool == Heading::Tool::storm;
  Reading reading = context.frontier(is_storm ? "storm" : "prism", std::move(points));
  // With no command in the log, nothing is known of the run.
  const Rational by_default = entry.command.empty() ? Rational(0) : Rational(1, is_storm ? 10'000 : 100);
  const Rational shortfall =
      precision(context, entry, is_storm ? "-multiobjective:precision" : "-paretoepsilon", by_default);
  if (sgn(shortfall) == 0) return reading;
  for (Point& vertex : reading.statement.outer->vertices) vertex = improved(context, vertex, shortfall);
  reading.notes.push_back(fmt::format(
      "the run approximates the frontier to {}, so its points count as the frontier once they are "
      "made better by that",
      to_decimal(shortfall)));
  return reading;
}

Reading read_storm(const ClaimContext& context, const Lines& lines, const LogEntry& entry) {
  const std::string_view count = storm_count(lines[entry.line]).value();
  std::vector<Point> points;
  for (std::size_t at = entry.line + 1; at < lines.size() && lines[at].starts_with('('); ++at) {
    // In exact mode the fractions are followed by their decimals.
    for (Point& point : read_points(context, lines[at].substr(0, lines[at].find("approx"))))
      points.push_back(std::move(point));
  }
  if (context.number(count, count) != points.size()) {
    throw context.error(
        count, fmt::format("the list that follows has length {}; is the log truncated?", points.size()));
  }
  return approximation(context, entry, std::move(points));
}

checks::ClaimedAnswer read_answer(const ClaimContext& context, std::string_view word) {
  const std::string text = lower_case(word);
  if (text == "true") return {true};
  // NaN is PRISM's value for thresholds that cannot be met.
  if (text == "false" || text == "nan") return {false};
  if (text == "inf" || text == "infinity") return {true, checks::ClaimedValue{}};
  const Rational value = context.not_negative(context.printed(word, word), word);
  return {true, checks::ClaimedValue{value, value}};
}

Reading read_result_line(const ClaimContext& context, std::string_view line, const LogEntry& entry) {
  const std::string_view text = result_text(line).value();
  // The tools' lists of points have round brackets inside the square ones.
  const bool is_interval = text[0] == '[' && text.find('(') > text.find(']') && !entry.command.empty();
  if (is_interval || text.find("(range") != text.npos)
    throw context.error(text, "this is a range of values over several states, and no answer for one");
  if (text.starts_with('[') || text.starts_with('(')) {
    // An explanation in words may follow the list.
    const std::size_t end = text.starts_with('[') ? text.find("] (") : text.npos;
    return approximation(context, entry,
                         read_points(context, end == text.npos ? text : text.substr(0, end + 1)));
  }
  return {entry.heading.tool == Heading::Tool::storm ? "storm" : "prism",
          {.answer = read_answer(context, text.substr(0, text.find_first_of(" \t")))}};
}

}  // namespace

Reading read_log_claim(const ClaimContext& context, const Log& log) {
  Lines starts;
  for (const LogEntry& entry : log.entries) starts.push_back(log.lines[entry.line]);
  const LogEntry& entry = log.entries[context.choose(starts)];
  if (entry.form == LogEntry::Form::game_set) return read_prism_games(context, log.lines, entry);
  Reading reading = entry.form == LogEntry::Form::storm_points
                        ? read_storm(context, log.lines, entry)
                        : read_result_line(context, log.lines[entry.line], entry);
  // Storm prints ten digits and PRISM a whole double, without the zeros at the end. Older Storms print six.
  if (sgn(context.digits.rounding(0)) > 0) {
    const Rational least(1, reading.format == "storm" ? 2'000'000'000L : 1'000'000'000'000'000L);
    reading.statement.rounding = std::max(least, context.digits.rounding(6));
  }
  return reading;
}

Reading read_list_claim(const ClaimContext& context) {
  return context.frontier("points", read_points(context, context.source.text));
}

}  // namespace mobvi::formats
