// Bounds on input, past which a reader refuses at once. Each has a command-line option of the same name.
#pragma once

#include <cstddef>

namespace mobvi::formats {

struct Limits {
  std::size_t max_states = 20'000'000;
  std::size_t max_transitions = 200'000'000;
  /// The depth of brackets in JSON, and of expressions in the PRISM language.
  std::size_t max_nesting = 1000;
  std::size_t max_objectives = 16;
  /// Decimal digits in a numerator or denominator, with any exponent written out.
  std::size_t max_digits = 100'000;
};

}  // namespace mobvi::formats
