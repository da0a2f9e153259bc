// The readers behind claim.hpp, and what they share.
#pragma once

#include <string_view>

#include "mobvi/formats/claims/claim.hpp"

namespace mobvi::formats {

struct ClaimContext {
  const Source& source;
  const Game& game;
  const ClaimOptions& options;

  /// An error at `part`, a view into the source.
  InputError error(std::string_view part, std::string_view cause) const;
  /// The number that `text` spells. Throws an error at `part` if there is none.
  Rational number(std::string_view text, std::string_view part) const;
  /// Throws unless `count` is the number of objectives.
  void require_dimension(std::size_t count, std::string_view part) const;
  /// The coordinate, or 0 for one that rounding took just below. Throws for one that is clearly negative.
  Rational probability(const Rational& coordinate, std::string_view part) const;
  /// The place of each objective among `names`, if each is there once, in any case.
  std::optional<std::vector<std::size_t>> places_among(const std::vector<std::string>& names) const;
  /// The chosen one of the results that start at these places in the source.
  std::size_t choose(const std::vector<std::string_view>& results) const;
  /// The claim that the points span the frontier at the initial state.
  ClaimFile frontier(std::string format, std::vector<Point> points) const;
};

/// Our result or trace, or a bare set.
ClaimFile read_json_claim(const ClaimContext& context);
/// The saved output of PRISM, PRISM-games or Storm; nothing if the text has none of their marks.
std::optional<ClaimFile> read_log_claim(const ClaimContext& context);
/// Points in round or square brackets.
ClaimFile read_list_claim(const ClaimContext& context);
ClaimFile read_csv_claim(const ClaimContext& context);

}  // namespace mobvi::formats
