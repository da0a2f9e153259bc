// Choosing the normals in which to look for end components.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "mobvi/fast/detail/graph.hpp"

namespace mobvi::fast::detail {

constexpr int sketch_bits = 24;

/// Rough pictures of some facets of lower sets. They only guide the search.
struct Sketches {
  /// Each entry is at most 2^sketch_bits, and is 0 only if it is 0 in the facet.
  Lists<std::uint32_t> normals;
  /// How far the upper set is beyond each facet, on any scale.
  std::vector<std::uint32_t> gaps;
};

/// Up to `budget` facets: the one with the widest gap in each cell of ever finer partitions of the normals,
/// and a quarter drawn by the seed. The faces of the orthant have cells of their own.
std::vector<std::size_t> spread_sample(const Sketches& sketches, std::size_t budget, std::uint64_t seed);

/// A hash of a sequence, the same on every machine.
constexpr std::uint64_t mixed(std::uint64_t hash, std::uint64_t next) {
  hash = (hash + next + 1) * 0x9e3779b97f4a7c15U;
  return hash ^ (hash >> 29);
}

}  // namespace mobvi::fast::detail
