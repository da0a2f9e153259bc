// Exact numbers as text.
#pragma once

#include <string>
#include <string_view>

#include "mobvi/formats/text/limits.hpp"
#include "mobvi/reference/sets/rational.hpp"

namespace mobvi::formats {

/// Reads "7/10", "0.7", "-7e-1" or "3" exactly. Throws InputError with a cause and no place.
Rational parse_rational(std::string_view text, const Limits& limits = {});

enum class Rounding { down, nearest, up };

/// A decimal for people, with at most `digits` significant digits: "0.5", "0.333334", "1.2e-09".
std::string to_decimal(const Rational& x, Rounding rounding = Rounding::nearest, int digits = 6);

}  // namespace mobvi::formats
