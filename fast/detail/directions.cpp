#include "mobvi/fast/detail/directions.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

std::uint64_t cell(std::span<const std::uint32_t> normal, int bits) {
  std::uint64_t hash = 0;
  for (const std::uint32_t x : normal) hash = mixed(hash, x == 0 ? 0 : 1 + ((x - 1) >> (sketch_bits - bits)));
  return hash;
}

/// The facet with the widest gap in each cell that has none of `taken`, widest first.
std::vector<std::size_t> widest_per_cell(const Sketches& sketches, const std::vector<std::size_t>& facets,
                                         int bits, const std::vector<std::size_t>& taken) {
  throw_if_stopped();
  const auto is_wider = [&](std::size_t a, std::size_t b) {
    return std::pair(sketches.gaps[a], a) > std::pair(sketches.gaps[b], b);
  };
  std::unordered_map<std::uint64_t, std::size_t> widest;
  for (const std::size_t f : facets) {
    std::size_t& holder = widest.try_emplace(cell(sketches.normals[f], bits), f).first->second;
    if (is_wider(f, holder)) holder = f;
  }
  for (const std::size_t f : taken) widest.erase(cell(sketches.normals[f], bits));
  std::vector<std::size_t> result;
  result.reserve(widest.size());
  for (const auto& entry : widest) result.push_back(entry.second);
  std::ranges::sort(result, is_wider);
  return result;
}

}  // namespace

std::vector<std::size_t> spread_sample(const Sketches& sketches, std::size_t budget, std::uint64_t seed) {
  std::vector<std::size_t> facets(sketches.gaps.size());
  std::iota(facets.begin(), facets.end(), 0);
  if (facets.size() <= budget) return facets;
  std::vector<std::size_t> taken;
  const std::size_t drawn = budget / 4;
  for (int bits = 0; bits <= sketch_bits && taken.size() + drawn < budget; bits += 2) {
    for (const std::size_t f : widest_per_cell(sketches, facets, bits, taken)) {
      if (taken.size() + drawn < budget) taken.push_back(f);
    }
  }
  for (std::size_t i = 0; i < drawn; ++i) taken.push_back(mixed(mixed(seed, i), 0) % facets.size());
  return taken;
}

}  // namespace mobvi::fast::detail
