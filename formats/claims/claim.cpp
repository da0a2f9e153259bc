#include <fmt/core.h>

#include <algorithm>

#include "mobvi/formats/claims/claim_readers.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

ClaimFile read_any(const ClaimContext& context) {
  const std::string_view text = trimmed(context.source.text);
  if (text.empty()) throw InputError(context.source.name + ": the file is empty");
  if (text[0] == '{' || (text[0] == '[' && trimmed(text.substr(1)).starts_with('{')))
    return read_json_claim(context);
  if (std::optional<ClaimFile> file = read_log_claim(context)) return std::move(*file);
  context.choose({text});
  for (const std::string_view line : content_lines(text)) {
    if (!line.starts_with('#'))
      return line[0] == '[' || line[0] == '(' ? read_list_claim(context) : read_csv_claim(context);
  }
  throw context.error(text, "the file has only comments");
}

}  // namespace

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

void ClaimContext::require_dimension(std::size_t count, std::string_view part) const {
  if (count == game.dimension()) return;
  throw error(part, fmt::format("expected one number per objective, which makes {}, but found {}",
                                game.dimension(), count));
}

Rational ClaimContext::probability(const Rational& coordinate, std::string_view part) const {
  if (coordinate >= Rational(-1, 10'000)) return std::max<Rational>(coordinate, 0);
  throw error(part,
              fmt::format("the coordinate {} is negative, so it is no probability", to_decimal(coordinate)));
}

std::optional<std::vector<std::size_t>> ClaimContext::places_among(
    const std::vector<std::string>& names) const {
  std::vector<std::size_t> places;
  for (const Objective& objective : game.objectives()) {
    const auto matches = [&](const std::string& name) {
      return name == objective.name || (std::ranges::count(names, objective.name) == 0 &&
                                        lower_case(name) == lower_case(objective.name));
    };
    if (std::ranges::count_if(names, matches) != 1) return std::nullopt;
    places.push_back(std::ranges::find_if(names, matches) - names.begin());
  }
  return places;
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

ClaimFile ClaimContext::frontier(std::string format, std::vector<Point> points) const {
  if (points.empty()) throw InputError(source.name + ": the claim has no point");
  const Set set = Set::below(std::move(points));
  return {std::move(format), {{game.initial(), set, set}}, {}};
}

ClaimFile read_claim(const Source& source, const Game& game, const ClaimOptions& options) {
  ClaimFile file = read_any({source, game, options});
  if (options.shift && file.format != "prism-games") {
    throw InputError(fmt::format("--shift: {} is not the output of PRISM-games", source.name));
  }
  if (options.lower_bound) {
    for (checks::ClaimedBounds& part : file.claim) part.upper.reset();
  }
  std::erase_if(file.claim, [](const checks::ClaimedBounds& part) { return !part.lower && !part.upper; });
  if (file.claim.empty()) {
    throw InputError(
        fmt::format("{}: the file claims no {}", source.name, options.lower_bound ? "lower bound" : "bound"));
  }
  return file;
}

}  // namespace mobvi::formats
