// The readers behind reading.hpp, and what they share.
#pragma once

#include <string_view>

#include "mobvi/formats/claims/log.hpp"

namespace mobvi::formats {

/// Learns from a file's longest decimals to how many digits it rounds.
class PrintedDigits {
 public:
  void add(std::string_view text, const Rational& value);
  /// Half a unit in their last place, relative above 1. It is 0 if none has `least` significant digits.
  Rational rounding(std::size_t least) const;

 private:
  std::size_t most_digits_ = 0;
  Rational finest_place_ = 1;
  Rational rounding_at_most_digits_ = 0;
  Rational rounding_at_finest_place_ = 0;
};

struct ClaimContext {
  const Source& source;
  const Axes& axes;
  const ClaimOptions& options;
  PrintedDigits& digits;

  std::size_t dimension() const { return axes.names.size(); }
  /// An error at `part`, a view into the source.
  InputError error(std::string_view part, std::string_view cause) const;
  /// The number that `text` spells. Throws an error at `part` if there is none.
  Rational number(std::string_view text, std::string_view part) const;
  /// The same, for a number that the tool has computed and rounded.
  Rational printed(std::string_view text, std::string_view part) const;
  /// Throws unless `count` is the number of objectives.
  void require_dimension(std::size_t count, std::string_view part) const;
  /// The coordinate, or 0 for one that rounding took just below. Throws for one that is clearly negative.
  Rational not_negative(const Rational& coordinate, std::string_view part) const;
  /// The place of each objective among `names`, if each is there once, in any case.
  std::optional<std::vector<std::size_t>> places_among(const std::vector<std::string>& names) const;
  /// Throws if `name`, which stands for objective i, is that of another one.
  void refuse_misplaced(const std::string& name, std::size_t i, std::string_view part) const;
  /// The chosen one of the results that start at these places in the source.
  std::size_t choose(const std::vector<std::string_view>& results) const;
  /// The claim that the points span the frontier.
  Reading frontier(std::string format, std::vector<Point> points) const;
};

/// Our result or trace, or a bare set.
Reading read_json_claim(const ClaimContext& context);
std::vector<Heading> read_json_headings(const Source& source, const Limits& limits);
Reading read_log_claim(const ClaimContext& context, const Log& log);
/// Points in round or square brackets.
Reading read_list_claim(const ClaimContext& context);
Reading read_csv_claim(const ClaimContext& context);

}  // namespace mobvi::formats
