// The numbers of proofs as text, with no GMP for short ones.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "mobvi/checks/proofs/exact.hpp"
#include "mobvi/formats/text/json.hpp"
#include "mobvi/formats/text/limits.hpp"

namespace mobvi::formats {

/// Reads N, N/D or N/2^K, with an optional minus, and gives nothing for any other text. Throws InputError,
/// with a cause and no place, for a denominator of 0 or too many digits.
std::optional<checks::Exact> parse_exact(std::string_view text, const Limits& limits = {});

/// As JsonValue::rational(), but quick for a short fraction.
checks::Exact exact_in(const JsonValue& value, const Limits& limits = {});

/// As N, N/D or N/2^K.
void append_exact(std::string& text, const checks::Exact& x);
void append_integer(std::string& text, std::int64_t x);

}  // namespace mobvi::formats
