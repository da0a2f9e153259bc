#include "mobvi/formats/text/number.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "mobvi/formats/text/source.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

Integer power_of_ten(unsigned long exponent) {
  Integer power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, exponent);
  return power;
}

Rational shifted(const Rational& x, long places) {
  if (places >= 0) return x * power_of_ten(places);
  return x / power_of_ten(-places);
}

std::string_view take_digits(std::string_view& rest) {
  const std::string_view digits = rest.substr(0, std::ranges::find_if_not(rest, is_digit) - rest.begin());
  rest.remove_prefix(digits.size());
  return digits;
}

/// True for a minus.
bool take_sign(std::string_view& rest) {
  const bool negative = rest.starts_with('-');
  if (negative || rest.starts_with('+')) rest.remove_prefix(1);
  return negative;
}

InputError not_a_number(std::string_view whole) {
  return InputError{in_quotes(whole) + " is not a number such as 0.7, 7e-1 or 7/10"};
}

/// An unsigned decimal, which is `whole` or one side of its fraction bar.
Rational parse_decimal(std::string_view rest, std::string_view whole, const Limits& limits) {
  std::string digits(take_digits(rest));
  long places = 0;
  if (rest.starts_with('.')) {
    rest.remove_prefix(1);
    const std::string_view fraction = take_digits(rest);
    digits += fraction;
    places = -static_cast<long>(fraction.size());
  }
  if (rest.starts_with('e') || rest.starts_with('E')) {
    rest.remove_prefix(1);
    const bool negative = take_sign(rest);
    const std::string_view written = take_digits(rest);
    if (written.empty()) throw not_a_number(whole);
    long exponent = 0;
    for (const char c : written) exponent = std::min(10 * exponent + (c - '0'), 1L << 50);
    places += negative ? -exponent : exponent;
  }
  if (digits.empty() || !rest.empty()) throw not_a_number(whole);
  digits.erase(0, digits.find_first_not_of('0'));
  if (digits.empty()) return 0;
  const auto length = static_cast<long>(digits.size());
  const auto needed = static_cast<std::size_t>(std::max({length, length + places, 1 - places}));
  // GMP aborts on a number that it cannot hold, whatever the user allows.
  const std::size_t allowed = std::min<std::size_t>(limits.max_digits, 1'000'000'000);
  if (needed > allowed) {
    throw InputError(fmt::format("{} has more than {} digits when written out; --max-digits sets this limit",
                                 in_quotes(whole), allowed));
  }
  Rational value;
  value.get_num().set_str(digits, 10);
  return places == 0 ? value : shifted(value, places);
}

}  // namespace

Rational parse_rational(std::string_view text, const Limits& limits) {
  std::string_view rest = trimmed(text);
  const bool negative = take_sign(rest);
  const std::size_t bar = rest.find('/');
  Rational value = parse_decimal(trimmed(rest.substr(0, bar)), text, limits);
  if (bar != std::string_view::npos) {
    const Rational denominator = parse_decimal(trimmed(rest.substr(bar + 1)), text, limits);
    if (sgn(denominator) == 0) throw InputError(in_quotes(text) + " divides by zero");
    value /= denominator;
  }
  if (negative) value = -value;
  return value;
}

std::string to_decimal(const Rational& x, Rounding rounding, int digits) {
  if (sgn(x) == 0) return "0";
  if (sgn(x) < 0) {
    const Rounding mirrored = rounding == Rounding::up     ? Rounding::down
                              : rounding == Rounding::down ? Rounding::up
                                                           : rounding;
    return fmt::format("-{}", to_decimal(-x, mirrored, digits));
  }
  digits = std::max(digits, 1);
  // 10^exponent ≤ x < 10^(exponent + 1). GMP's count of digits may be one too high.
  long exponent = static_cast<long>(mpz_sizeinbase(x.get_num_mpz_t(), 10)) -
                  static_cast<long>(mpz_sizeinbase(x.get_den_mpz_t(), 10)) + 1;
  while (shifted(x, -exponent) < 1) --exponent;
  Rational scaled = shifted(x, digits - 1 - exponent);
  if (rounding == Rounding::nearest) scaled += Rational(1, 2);
  Integer kept = scaled.get_num() / scaled.get_den();
  if (rounding == Rounding::up && scaled.get_den() != 1) ++kept;
  std::string text = kept.get_str();
  if (text.size() > static_cast<std::size_t>(digits)) ++exponent;
  text.erase(text.find_last_not_of('0') + 1);

  if (exponent < -4 || exponent >= std::max(digits, 6)) {
    if (text.size() > 1) text.insert(1, 1, '.');
    return fmt::format("{}e{}{:02}", text, exponent < 0 ? '-' : '+', std::labs(exponent));
  }
  if (exponent < 0) return fmt::format("0.{}{}", std::string(-exponent - 1, '0'), text);
  const auto whole_digits = static_cast<std::size_t>(exponent) + 1;
  if (text.size() > whole_digits) return text.insert(whole_digits, 1, '.');
  return text.append(whole_digits - text.size(), '0');
}

}  // namespace mobvi::formats
