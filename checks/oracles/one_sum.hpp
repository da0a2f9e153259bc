// The exact value of one sum, finite or not.
#pragma once

#include <optional>
#include <string>

#include "mobvi/checks/oracles/arena.hpp"

namespace mobvi::checks::oracle {

/// A number, or infinity.
struct Amount {
  /// 0 if it is infinite.
  Rational finite = 0;
  bool is_infinite = false;

  static Amount infinity() { return {0, true}; }
  bool operator==(const Amount& other) const = default;
  bool operator<(const Amount& other) const {
    return !is_infinite && (other.is_infinite || finite < other.finite);
  }
};

/// Such as "7/10" or "inf".
std::string to_string(const Amount& amount);

/// What Maximizer ensures of this sum alone. In each strongly connected component it tries every memoryless
/// strategy of one player, against the other's best answer. Nothing if both have more than `most` strategies
/// in some component. May throw Stopped.
std::optional<Amount> value_of(const Arena& arena, std::size_t sum, std::size_t most);

/// The most that both players together can make of the sum.
Amount highest(const Arena& arena, std::size_t sum);

}  // namespace mobvi::checks::oracle
