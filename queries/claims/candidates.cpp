#include "mobvi/queries/claims/candidates.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/formats/text/number.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::queries {
namespace {

using formats::InputError;

bool are_equal(const std::string& given, const std::string& logged) {
  try {
    // The tools print a constant as a double.
    const Rational value = formats::parse_rational(given);
    return abs(value - formats::parse_rational(logged)) * 100'000'000'000'000L <= abs(value);
  } catch (const InputError&) {
    return formats::lower_case(given) == formats::lower_case(logged);
  }
}

/// The name of a constant that has different values in the two.
std::optional<std::string> conflict(const Constants& given, const Constants& logged) {
  for (const auto& [name, value] : logged) {
    if (given.contains(name) && !are_equal(given.at(name), value)) return name;
  }
  return std::nullopt;
}

}  // namespace

Constants constants_of(const formats::Heading& heading) {
  Constants all = heading.model_constants;
  all.insert(heading.property_constants.begin(), heading.property_constants.end());
  return all;
}

Candidates::Candidates(const formats::Source& claim, Constants given, const formats::ClaimOptions& options)
    : claim_(&claim), headings_(read_headings(claim, options.limits)), constants_(std::move(given)) {
  const std::size_t count = count_in_file();
  if (options.result && (*options.result < 1 || *options.result > count))
    throw InputError(
        fmt::format("{}: there is no result {}; the file has {}", claim.name, *options.result, count));
  for (std::size_t i = 0; i < count; ++i) {
    if (options.same_question) headings_.results[i] = {.offset = headings_.results[i].offset};
    if (!options.result || *options.result == i + 1) places_.push_back(i);
  }
  choose_by_constants();
}

InputError Candidates::error(std::size_t place, const std::string& cause) const {
  return error_at(*claim_, (*this)[place].offset, cause);
}

InputError Candidates::ambiguity(const std::vector<std::size_t>& among, const char* options) const {
  constexpr std::size_t most_listed = 20;
  const std::string cause = fmt::format("the file has {} results{}; choose one with {}", among.size(),
                                        among.size() < count_in_file() ? " that fit" : "", options);
  std::string text = error(among.at(1), cause).what();
  for (const std::size_t place : std::span(among).first(std::min(among.size(), most_listed))) {
    const formats::Heading& heading = (*this)[place];
    if (heading.property.empty()) continue;
    text += fmt::format("\n  {}: {}", place + 1, heading.property);
    for (const auto& [name, value] : constants_of(heading)) text += fmt::format("  {}={}", name, value);
  }
  return InputError{text};
}

void Candidates::choose_by_constants() {
  const std::size_t first = places_.at(0);
  std::erase_if(places_, [&](std::size_t place) {
    return conflict(constants_, constants_of((*this)[place])).has_value();
  });
  if (places_.empty()) {
    const Constants logged = constants_of((*this)[first]);
    const std::string name = conflict(constants_, logged).value();
    throw error(first, fmt::format("this answers another question: it has {}={}, but --const has {}", name,
                                   logged.at(name), constants_.at(name)));
  }
  for (const std::size_t place : places_) {
    const Constants logged = constants_of((*this)[place]);
    if (conflict(constants_, logged)) throw ambiguity(places_, "--const or --result N");
    constants_.insert(logged.begin(), logged.end());
  }
}

}  // namespace mobvi::queries
