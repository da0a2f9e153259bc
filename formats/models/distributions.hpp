// From probabilities as a file writes them to exact distributions; docs/models.md states the policy.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "mobvi/formats/models/model.hpp"

namespace mobvi::formats {

/// Which reading wins when a row sums to 1 both as written and with its long decimals taken for fractions.
enum class LongDecimals { as_written, as_fractions };

/// Decimals, as they are written, with the numbers that they stand for.
using ExactNumbers = std::map<std::string, Rational, std::less<>>;

/// The fraction that a printed floating-point number stands for: if `text` is a decimal with 15 or more
/// significant digits, the simplest fraction within 1e-15 of its value, and within a millionth part of it.
Rational recovered_fraction(std::string_view text, const Rational& value);

/// The same for a value whose text is not at hand: it counts the digits of the value's finite decimal, if
/// any.
Rational recovered_fraction(const Rational& value);

/// The same for a reward, which may have any sign and size: above 1 the distance counts in proportion.
Rational recovered_reward(std::string_view text, const Rational& value);

struct Probability {
  Rational written;
  /// By recovered_fraction.
  Rational recovered;
};

struct FittedRow {
  /// They sum to 1.
  std::vector<Rational> probabilities;
  /// If the row was rescaled, its sum as written, for a message.
  std::optional<std::string> rescaled_from;
};

/// The policy for one row. Throws InputError with the words "sum to 0.9, not 1" and no place.
FittedRow fit_row(const std::vector<Probability>& row, LongDecimals preferred, bool strict);

/// Feeds one row of probabilities after another to a builder. Each distinct text is parsed once and each
/// distinct row summed once. All arguments, and the texts, must outlive it.
class DistributionReader {
 public:
  DistributionReader(const Source& source, const ReadOptions& options, LongDecimals preferred,
                     GameBuilder& builder, ExactNumbers exact = {});

  /// `offset` is the place of the probability in the source.
  void add(State target, std::string_view probability, std::size_t offset);

  /// Gives the row to the builder's current action. Throws InputError unless it makes a distribution.
  void finish(std::size_t offset, const std::function<std::string()>& row_name);

  /// Appends one warning if any row was rescaled.
  void report(std::vector<std::string>& warnings) const;

 private:
  struct Row {
    std::vector<ProbabilityId> probabilities;
    bool rescaled = false;
  };
  Row resolve(std::size_t offset, const std::function<std::string()>& row_name);

  const Source* source_;
  const ReadOptions* options_;
  LongDecimals preferred_;
  GameBuilder* builder_;
  ExactNumbers exact_;

  std::vector<Probability> numbers_;
  std::unordered_map<std::string_view, char32_t> number_of_text_;
  /// A row is keyed by its places in `numbers_`, as a string because that comes with a hash.
  std::unordered_map<std::u32string, Row> rows_;
  std::u32string row_;
  std::vector<State> targets_;

  std::size_t transitions_ = 0;
  std::size_t rescaled_rows_ = 0;
  std::string first_rescaled_;
};

}  // namespace mobvi::formats
