#include "mobvi/formats/results/exact_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>

#include "mobvi/formats/text/number.hpp"
#include "mobvi/formats/text/source.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

using checks::Exact;

/// Up to here a power of two is no longer when written out.
constexpr int longest_plain_power = 13;

struct Digits {
  std::string_view text;
  std::uint64_t wrapped = 0;

  bool is_short(const Limits& limits) const {
    return text.size() <= std::min<std::size_t>(19, limits.max_digits) && wrapped >> 63 == 0;
  }
  std::int64_t value() const { return static_cast<std::int64_t>(wrapped); }
};

Digits take_digits(std::string_view& rest) {
  std::uint64_t value = 0;
  std::size_t length = 0;
  for (; length < rest.size() && is_digit(rest[length]); ++length) value = 10 * value + (rest[length] - '0');
  const Digits digits{rest.substr(0, length), value};
  rest.remove_prefix(length);
  return digits;
}

bool take(std::string_view& rest, std::string_view prefix) {
  if (!rest.starts_with(prefix)) return false;
  rest.remove_prefix(prefix.size());
  return true;
}

/// The K of a denominator 2^K.
std::uint64_t power_in(std::string_view number, std::string_view digits, const Limits& limits) {
  const std::size_t allowed = std::min<std::size_t>(limits.max_digits, 1'000'000'000);
  std::uint64_t power = 0;
  if (std::from_chars(digits.begin(), digits.end(), power).ec != std::errc() ||
      power > allowed * 3322 / 1000) {
    throw InputError(fmt::format("{} has more than {} digits when written out; --max-digits sets this limit",
                                 in_quotes(number), allowed));
  }
  return power;
}

void append_power_of_two(std::string& text, std::int64_t power) {
  text += power > longest_plain_power ? "/2^" : "/";
  append_integer(text, power > longest_plain_power ? power : std::int64_t{1} << power);
}

}  // namespace

std::optional<Exact> parse_exact(std::string_view text, const Limits& limits) {
  std::string_view rest = text;
  const int sign = take(rest, "-") ? -1 : 1;
  const Digits numerator = take_digits(rest);
  const bool is_binary = take(rest, "/2^");
  const Digits below = is_binary || take(rest, "/") ? take_digits(rest) : Digits{"1", 1};
  if (numerator.text.empty() || below.text.empty() || !rest.empty()) return std::nullopt;

  if (is_binary) {
    const std::uint64_t power = power_in(text, below.text, limits);
    if (numerator.is_short(limits) && power < 1 << 15) {
      return Exact::binary(sign * numerator.value(), static_cast<std::int16_t>(-static_cast<int>(power)));
    }
    return Exact(sign * parse_rational(numerator.text, limits) >> power);
  }
  if (numerator.is_short(limits) && below.is_short(limits) && below.value() != 0) {
    return Exact::fraction(sign * numerator.value(), below.value());
  }
  return Exact(parse_rational(text, limits));
}

Exact exact_in(const JsonValue& value, const Limits& limits) {
  std::string_view rest = value.number_text();
  const Digits numerator = take_digits(rest);
  const Digits below = take(rest, "/") ? take_digits(rest) : Digits{"1", 1};
  const bool is_short =
      rest.empty() && !numerator.text.empty() && numerator.is_short(limits) && below.is_short(limits);
  return is_short && below.value() != 0 ? Exact::fraction(numerator.value(), below.value())
                                        : Exact(value.rational());
}

void append_integer(std::string& text, std::int64_t x) {
  std::array<char, 24> digits;
  text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), x).ptr - digits.data());
}

void append_exact(std::string& text, const Exact& x) {
  if (x.sign() == 0) return text.push_back('0');
  if (const auto binary = x.as_binary(); binary && binary->exponent <= 0) {
    const int zeros =
        std::min(std::countr_zero(static_cast<std::uint64_t>(binary->mantissa)), -binary->exponent);
    append_integer(text, binary->mantissa >> zeros);
    if (binary->exponent + zeros < 0) append_power_of_two(text, -binary->exponent - zeros);
    return;
  }
  const Rational value = x.rational();
  if (value.get_den() == 1 || mpz_popcount(value.get_den_mpz_t()) != 1) {
    text += value.get_str();
    return;
  }
  text += value.get_num().get_str();
  append_power_of_two(text, static_cast<std::int64_t>(mpz_scan1(value.get_den_mpz_t(), 0)));
}

}  // namespace mobvi::formats
