// Random cases with a property. docs/fuzzing.md describes them.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "mobvi/fuzz/case.hpp"

namespace mobvi::fuzz {

struct Wishes {
  /// From 1 to most_objectives. Otherwise the seed chooses.
  std::optional<std::size_t> objectives = std::nullopt;
  /// If set, the seed draws again until this accepts the case. Its thresholds have no values yet.
  std::function<bool(const Case&)> admits = nullptr;
  /// Every formula is a maximized P [F ...] with no bound.
  bool only_reachability = false;
  /// Every state is Maximizer's.
  bool only_mdps = false;
};

/// The name of the family that generate_mixed takes the seed's graph from.
std::string mixed_family_of(std::uint64_t seed);

/// The same case on every machine. Throws std::invalid_argument for wishes that cannot be met, or Stopped.
Case generate_mixed(std::uint64_t seed, const Wishes& wishes = {});

}  // namespace mobvi::fuzz
