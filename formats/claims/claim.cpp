#include <fmt/core.h>

#include <algorithm>

#include "mobvi/formats/claims/claim_readers.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

bool is_json(const Source& source) {
  const std::string_view text = trimmed(source.text);
  if (text.empty()) throw InputError(source.name + ": the file is empty");
  return text[0] == '{' || (text[0] == '[' && trimmed(text.substr(1)).starts_with('{'));
}

Reading read_any(const ClaimContext& context) {
  if (is_json(context.source)) return read_json_claim(context);
  if (const auto log = read_log(context.source)) return read_log_claim(context, *log);
  const std::string_view text = trimmed(context.source.text);
  context.choose({text});
  for (const std::string_view line : content_lines(text)) {
    if (line.starts_with('#')) continue;
    Reading reading = line[0] == '[' || line[0] == '(' ? read_list_claim(context) : read_csv_claim(context);
    // One or two digits are more likely typed than rounded.
    reading.statement.rounding = context.digits.rounding(3);
    return reading;
  }
  throw context.error(text, "the file has only comments");
}

}  // namespace

void PrintedDigits::add(std::string_view text, const Rational& value) {
  const std::string_view mantissa = text.substr(0, text.find_first_of("eE"));
  const std::size_t first = mantissa.find_first_of("123456789");
  if (first == text.npos || mantissa.find('.') == text.npos || text.find('/') != text.npos) return;
  std::string significant(mantissa.substr(first));
  std::erase_if(significant, [](char c) { return !is_digit(c); });
  const Rational place = abs(value) / Integer(significant, 10);
  const Rational half = place / 2 / std::max<Rational>(abs(value), 1);
  if (significant.size() > most_digits_) rounding_at_most_digits_ = 0;
  if (place < finest_place_) rounding_at_finest_place_ = 0;
  most_digits_ = std::max(most_digits_, significant.size());
  finest_place_ = std::min(finest_place_, place);
  if (significant.size() == most_digits_) rounding_at_most_digits_ = std::max(rounding_at_most_digits_, half);
  if (place == finest_place_) rounding_at_finest_place_ = std::max(rounding_at_finest_place_, half);
}

Rational PrintedDigits::rounding(std::size_t least) const {
  return most_digits_ < least ? Rational(0) : std::max(rounding_at_most_digits_, rounding_at_finest_place_);
}

InputError ClaimContext::error(std::string_view part, std::string_view cause) const {
  return error_at(source, part.data() - source.text.data(), cause);
}

Rational ClaimContext::number(std::string_view text, std::string_view part) const {
  try {
    return parse_rational(text, options.limits);
  } catch (const InputError& cause) {
    throw error(part, cause.what());
  }
}

Rational ClaimContext::printed(std::string_view text, std::string_view part) const {
  Rational value = number(text, part);
  digits.add(text, value);
  return value;
}

void ClaimContext::require_dimension(std::size_t count, std::string_view part) const {
  if (count == dimension()) return;
  throw error(part, fmt::format("expected one number per objective, which makes {}, but found {}",
                                dimension(), count));
}

Rational ClaimContext::not_negative(const Rational& coordinate, std::string_view part) const {
  if (coordinate >= Rational(-1, 10'000)) return std::max<Rational>(coordinate, 0);
  throw error(
      part, fmt::format("the coordinate {} is negative, which no objective can be", to_decimal(coordinate)));
}

std::optional<std::vector<std::size_t>> ClaimContext::places_among(
    const std::vector<std::string>& names) const {
  std::vector<std::size_t> places;
  for (const std::string& ours : axes.names) {
    const auto matches = [&](const std::string& name) {
      return name == ours || (std::ranges::count(names, ours) == 0 && lower_case(name) == lower_case(ours));
    };
    if (std::ranges::count_if(names, matches) != 1) return std::nullopt;
    const auto place = static_cast<std::size_t>(std::ranges::find_if(names, matches) - names.begin());
    if (std::ranges::count(places, place) > 0) return std::nullopt;
    places.push_back(place);
  }
  return places;
}

void ClaimContext::refuse_misplaced(const std::string& name, std::size_t i, std::string_view part) const {
  if (name == axes.names[i] || std::ranges::count(axes.names, name) == 0) return;
  throw error(part, fmt::format("{} stands where {} belongs; name every objective, or keep their order",
                                in_quotes(name), in_quotes(axes.names[i])));
}

std::size_t ClaimContext::choose(const std::vector<std::string_view>& results) const {
  if (!options.result && results.size() > 1) {
    throw error(results[1],
                fmt::format("the file has {} results; choose one with --result N", results.size()));
  }
  const std::uint64_t chosen = options.result.value_or(1);
  if (chosen >= 1 && chosen <= results.size()) return chosen - 1;
  throw InputError(
      fmt::format("{}: there is no result {}; the file has {}", source.name, chosen, results.size()));
}

Reading ClaimContext::frontier(std::string format, std::vector<Point> points) const {
  if (points.empty()) throw InputError(source.name + ": the claim has no point");
  const checks::Frontier spanned{std::move(points), {}};
  return {std::move(format), {spanned, spanned}};
}

Headings read_headings(const Source& source, const Limits& limits) {
  if (is_json(source)) return {read_json_headings(source, limits)};
  std::optional<Log> log = read_log(source);
  if (!log) return {{Heading{}}};
  Headings headings{{}, std::move(log->unanswered)};
  for (LogEntry& entry : log->entries) headings.results.push_back(std::move(entry.heading));
  return headings;
}

Axes axes_of(const Game& game) {
  Axes axes{{}, std::vector(game.dimension(), checks::Sense::max), &game};
  for (const Objective& objective : game.objectives()) axes.names.push_back(objective.name);
  return axes;
}

Reading read_result(const Source& source, const Axes& axes, const ClaimOptions& options) {
  PrintedDigits digits;
  Reading reading = read_any({source, axes, options, digits});
  checks::Statement& statement = reading.statement;
  const bool is_approximation = reading.format == "prism-games" ||
                                (statement.outer && (reading.format == "prism" || reading.format == "storm"));
  if (options.shift && !is_approximation) {
    throw InputError(fmt::format("--shift: {} is no Pareto set of PRISM, PRISM-games or Storm", source.name));
  }
  if (options.lower_bound) {
    statement.outer.reset();
    if (statement.answer) statement.answer->is_outer = false;
    if (statement.answer && !statement.answer->achievable) statement.answer.reset();
    for (checks::ClaimedBounds& part : reading.bounds) part.upper.reset();
  }
  std::erase_if(reading.bounds, [](const checks::ClaimedBounds& part) { return !part.lower && !part.upper; });
  if (reading.bounds.empty() && !statement.inner && !statement.outer && !statement.answer) {
    throw InputError(
        fmt::format("{}: the file claims no {}", source.name, options.lower_bound ? "lower bound" : "bound"));
  }
  return reading;
}

ClaimFile read_claim(const Source& source, const Game& game, const ClaimOptions& options) {
  Reading reading = read_result(source, axes_of(game), options);
  ClaimFile file{reading.format, std::move(reading.bounds), std::move(reading.notes)};
  const Headings headings = read_headings(source, options.limits);
  const Heading& heading = headings.results.at(options.result.value_or(1) - 1);
  file.property = heading.property;
  if (!file.claim.empty()) return file;

  const auto& [inner, outer, answer, rounding] = reading.statement;
  checks::ClaimedBounds& part = file.claim.emplace_back(checks::ClaimedBounds{game.initial(), {}, {}});
  if (inner) part.lower = Set::below(inner->vertices);
  if (outer) part.upper = Set::below(outer->vertices);
  if (!answer) return file;
  const auto& value = answer->value;
  if (!value || !value->lower || !value->upper || game.dimension() != 1) {
    throw error_at(source, heading.offset,
                   "this answers a threshold or numerical query, and claims no frontier of probabilities");
  }
  part.lower = Set::box({*value->lower});
  if (answer->is_outer) part.upper = Set::box({*value->upper});
  return file;
}

}  // namespace mobvi::formats
