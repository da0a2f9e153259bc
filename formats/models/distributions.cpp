#include "mobvi/formats/models/distributions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/formats/text/number.hpp"
#include "mobvi/formats/text/text.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats {
namespace {

/// The fraction with the least denominator in [low, high], for 0 < low ≤ high, by continued fractions.
Rational simplest_between(const Rational& low, const Rational& high) {
  const Integer whole = low.get_num() / low.get_den();
  if (low == whole) return low;
  if (whole + 1 <= high) return {whole + 1};
  return whole + 1 / simplest_between(1 / (high - whole), 1 / (low - whole));
}

/// How far a printed double may be from the probability that it stands for. The relative bound keeps a tiny
/// one from vanishing, which would change the graph.
Rational slack(const Rational& value) {
  return std::min<Rational>(Rational(1, 1'000'000'000'000'000L), value / 1'000'000);
}

/// A double whose last digits happen to be zeros prints short, and so is not recovered. If it is the only
/// such entry, the others tell its fraction.
std::optional<FittedRow> completed(const std::vector<Probability>& row, const Rational& shortfall) {
  const auto is_short = [](const Probability& p) { return p.written == p.recovered; };
  if (row.size() < 2 || std::ranges::count_if(row, is_short) != 1) return std::nullopt;
  FittedRow fitted;
  for (const Probability& p : row) {
    if (is_short(p) && abs(shortfall) > slack(p.written)) return std::nullopt;
    fitted.probabilities.push_back(is_short(p) ? p.written + shortfall : p.recovered);
  }
  return fitted;
}

bool is_long_decimal(std::string_view text) {
  std::string_view digits = text.substr(0, text.find_first_of("eE"));
  digits.remove_prefix(std::min(digits.find_first_of("123456789"), digits.size()));
  return text.find('/') == std::string_view::npos && std::ranges::count_if(digits, is_digit) >= 15;
}

}  // namespace

Rational recovered_fraction(std::string_view text, const Rational& value) {
  if (sgn(value) <= 0 || !is_long_decimal(text)) return value;
  return simplest_between(value - slack(value), value + slack(value));
}

Rational recovered_reward(std::string_view text, const Rational& value) {
  if (value.get_den() == 1 || !is_long_decimal(text)) return value;
  const Rational size = abs(value);
  const Rational distance = slack(size) * std::max<Rational>(size, 1);
  return sgn(value) * simplest_between(size - distance, size + distance);
}

Rational recovered_fraction(const Rational& value) {
  Integer rest = value.get_den();
  for (const int prime : {2, 5}) mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), Integer(prime).get_mpz_t());
  if (rest != 1) return value;
  const std::size_t enough =
      mpz_sizeinbase(value.get_num_mpz_t(), 10) + mpz_sizeinbase(value.get_den_mpz_t(), 2);
  return recovered_fraction(to_decimal(value, Rounding::nearest, static_cast<int>(enough)), value);
}

FittedRow fit_row(const std::vector<Probability>& row, LongDecimals preferred, bool strict) {
  Probability sum;
  for (const Probability& probability : row) {
    throw_if_stopped();
    sum.written += probability.written;
    sum.recovered += probability.recovered;
  }
  const bool recover = sum.recovered == 1 && (preferred == LongDecimals::as_fractions || sum.written != 1);
  FittedRow fitted;
  if (!recover && sum.written != 1) {
    if (auto whole = completed(row, 1 - sum.recovered)) return std::move(*whole);
    const bool near = abs(sum.written - 1) <= Rational(1, 100'000);
    fitted.rescaled_from = to_decimal(sum.written, sum.written < 1 ? Rounding::down : Rounding::up, 17);
    if (!near || strict) {
      throw InputError(fmt::format("sum to {}, not 1{}", *fitted.rescaled_from,
                                   near ? "; without --strict they would be rescaled" : ""));
    }
  }
  for (const Probability& probability : row) {
    fitted.probabilities.push_back(recover ? probability.recovered : probability.written / sum.written);
  }
  return fitted;
}

DistributionReader::DistributionReader(const Source& source, const ReadOptions& options,
                                       LongDecimals preferred, GameBuilder& builder, ExactNumbers exact)
    : source_(&source),
      options_(&options),
      preferred_(preferred),
      builder_(&builder),
      exact_(std::move(exact)) {}

void DistributionReader::add(State target, std::string_view probability, std::size_t offset) {
  if (++transitions_ > options_->limits.max_transitions) {
    throw error_at(*source_, offset,
                   fmt::format("more than {} transitions; --max-transitions sets this limit",
                               options_->limits.max_transitions));
  }
  if (transitions_ % 4096 == 0) throw_if_stopped();
  const auto [entry, is_new] = number_of_text_.try_emplace(probability, numbers_.size());
  if (is_new) {
    Rational value;
    try {
      value = parse_rational(probability, options_->limits);
    } catch (const InputError& cause) {
      throw error_at(*source_, offset, cause.what());
    }
    if (sgn(value) < 0) {
      throw error_at(*source_, offset, fmt::format("the probability {} is negative", in_quotes(probability)));
    }
    const auto exact = exact_.find(probability);
    numbers_.push_back(exact == exact_.end() ? Probability{value, recovered_fraction(probability, value)}
                                             : Probability{exact->second, exact->second});
  }
  row_ += entry->second;
  targets_.push_back(target);
}

DistributionReader::Row DistributionReader::resolve(std::size_t offset,
                                                    const std::function<std::string()>& row_name) {
  std::vector<Probability> numbers;
  numbers.reserve(row_.size());
  for (const char32_t place : row_) numbers.push_back(numbers_[place]);
  FittedRow fitted;
  try {
    fitted = fit_row(numbers, preferred_, options_->strict);
  } catch (const InputError& cause) {
    throw error_at(*source_, offset, fmt::format("the probabilities of {} {}", row_name(), cause.what()));
  }
  if (fitted.rescaled_from && first_rescaled_.empty()) {
    first_rescaled_ = fmt::format("{} on line {}, sums to {}", row_name(), line_number(*source_, offset),
                                  *fitted.rescaled_from);
  }
  Row row{{}, fitted.rescaled_from.has_value()};
  for (const Rational& probability : fitted.probabilities)
    row.probabilities.push_back(builder_->intern(probability));
  return row;
}

void DistributionReader::finish(std::size_t offset, const std::function<std::string()>& row_name) {
  auto known = rows_.find(row_);
  if (known == rows_.end()) known = rows_.emplace(row_, resolve(offset, row_name)).first;
  const Row& row = known->second;
  if (row.rescaled) ++rescaled_rows_;
  for (std::size_t i = 0; i < targets_.size(); ++i)
    builder_->add_transition(targets_[i], row.probabilities[i]);
  row_.clear();
  targets_.clear();
}

void DistributionReader::report(std::vector<std::string>& warnings) const {
  if (rescaled_rows_ == 0) return;
  warnings.push_back(
      fmt::format("{}: rescaled {} distribution{} to sum to 1 (--strict refuses); the first, {}",
                  source_->name, rescaled_rows_, rescaled_rows_ == 1 ? "" : "s", first_rescaled_));
}

}  // namespace mobvi::formats
