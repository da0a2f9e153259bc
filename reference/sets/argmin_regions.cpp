#include "mobvi/reference/sets/argmin_regions.hpp"

#include <algorithm>
#include <numeric>

#include "mobvi/reference/runs/stop.hpp"
#include "mobvi/reference/sets/pieces.hpp"

// Write each facet with a positive bound as form·x ≤ 1. The ray along d leaves the sets' intersection through
// the facets whose form·d is largest, and the least sets along d are those that have such a facet. A facet
// with bound 0 makes its set flat in one coordinate, and 0 along every direction that uses this coordinate.

namespace mobvi {
namespace {

using Cells = std::map<Argmin, Pieces>;

/// A facet, of one or more of the sets, that touches their intersection.
struct Wall {
  Point form;
  Argmin owners;
  /// The vertices of the intersection that lie on it.
  std::vector<std::size_t> touches;
};

Argmin united(const Argmin& a, const Argmin& b) {
  Argmin both;
  std::ranges::set_union(a, b, std::back_inserter(both));
  return both;
}

/// Sorted so that, in the plane, neighbours follow each other and their cones merge early.
std::vector<Wall> walls_of(const std::vector<Set>& sets, const Set& common) {
  std::map<Point, Argmin> owners;
  for (std::size_t i = 0; i < sets.size(); ++i) {
    for (const Facet& facet : sets[i].facets()) {
      if (sgn(facet.bound) > 0) owners[times(1 / facet.bound, facet.normal)].push_back(i);
    }
  }
  std::vector<Wall> walls;
  for (const auto& [form, sets_with_it] : owners) {
    throw_if_stopped();
    Wall wall{form, sets_with_it, {}};
    for (std::size_t v = 0; v < common.vertices().size(); ++v) {
      if (dot(form, common.vertices()[v]) == 1) wall.touches.push_back(v);
    }
    if (!wall.touches.empty()) walls.push_back(std::move(wall));
  }
  std::ranges::stable_sort(walls, {}, &Wall::touches);
  return walls;
}

bool meet(const Wall& a, const Wall& b) {
  return std::ranges::find_first_of(a.touches, b.touches) != a.touches.end();
}

/// Compares other.form·d with wall.form·d.
Constraint compare(const Wall& other, Relation relation, const Wall& wall) {
  return {plus(other.form, times(-1, wall.form)), relation, 0};
}

/// The directions of `base` that leave through walls[w] and through no earlier wall, split by the later
/// walls that they leave through as well. Walls that do not meet it cannot bound it.
void add_cells_of_wall(const Polyhedron& base, const std::vector<Wall>& walls, std::size_t w, Cells& cells) {
  std::vector<Constraint> first_largest;
  std::vector<const Wall*> later;
  for (std::size_t other = 0; other < walls.size(); ++other) {
    if (other == w || !meet(walls[other], walls[w])) continue;
    first_largest.push_back(compare(walls[other], other < w ? Relation::below : Relation::at_most, walls[w]));
    if (other > w) later.push_back(&walls[other]);
  }
  std::vector<std::pair<Argmin, Polyhedron>> parts{{walls[w].owners, base.intersection(first_largest)}};
  for (const Wall* other : later) {
    for (std::size_t i = parts.size(); i-- > 0;) {
      const auto [owners, cone] = parts[i];
      if (cone.is_empty() || std::ranges::includes(owners, other->owners)) continue;
      parts[i].second = cone.intersection({compare(*other, Relation::below, walls[w])});
      parts.emplace_back(united(owners, other->owners),
                         cone.intersection({compare(*other, Relation::equal, walls[w])}));
    }
  }
  for (const auto& [owners, cone] : parts) {
    if (!cone.is_empty()) cells[owners].push_back(cone);
  }
}

/// Splits `cone` by which of the axes from `axis` on a direction uses, where that changes which sets are 0
/// along it. The directions along which no set is 0 end up under the empty key.
void split_by_flat_axes(const std::vector<Set>& sets, std::size_t axis, const Polyhedron& cone,
                        const Argmin& zero, Cells& cells) {
  const std::size_t n = cone.dimension();
  if (cone.is_empty()) return;
  if (axis == n) {
    cells[zero].push_back(cone);
    return;
  }
  Argmin flat;
  for (std::size_t i = 0; i < sets.size(); ++i) {
    if (is_flat(sets[i], axis)) flat.push_back(i);
  }
  if (std::ranges::includes(zero, flat)) return split_by_flat_axes(sets, axis + 1, cone, zero, cells);
  const Point down = times(-1, unit_vector(n, axis));
  split_by_flat_axes(sets, axis + 1, cone.intersection({{down, Relation::equal, 0}}), zero, cells);
  split_by_flat_axes(sets, axis + 1, cone.intersection({{down, Relation::below, 0}}), united(zero, flat),
                     cells);
}

}  // namespace

Argmin argmin_along(const std::vector<Set>& sets, const Point& direction) {
  Argmin least;
  Rational minimum;
  for (std::size_t i = 0; i < sets.size(); ++i) {
    const Rational value = sets[i].along(direction);
    if (least.empty() || value < minimum) {
      least.clear();
      minimum = value;
    }
    if (value == minimum) least.push_back(i);
  }
  return least;
}

std::map<Argmin, Region> argmin_regions(const std::vector<Set>& sets) {
  const Region directions = all_directions(sets.at(0).dimension());
  if (std::ranges::all_of(sets, [&](const Set& set) { return set == sets[0]; })) {
    Argmin all(sets.size());
    std::iota(all.begin(), all.end(), 0);
    return {{all, directions}};
  }

  Cells cells;
  split_by_flat_axes(sets, 0, directions.cones.front(), {}, cells);
  if (const auto positive = cells.extract(Argmin{})) {
    const Polyhedron& base = positive.mapped().front();
    Set common = sets[0];
    for (const Set& set : sets) common = intersection(common, set);
    const std::vector<Wall> walls = walls_of(sets, common);
    if (std::ranges::all_of(walls, [&](const Wall& wall) { return wall.owners == walls[0].owners; })) {
      cells[walls.at(0).owners].push_back(base);
    } else {
      for (std::size_t w = 0; w < walls.size(); ++w) add_cells_of_wall(base, walls, w, cells);
    }
  }

  std::map<Argmin, Region> regions;
  for (const auto& [least, cones] : cells)
    regions[least] = cells.size() == 1 ? directions : Region{simplified(cones)};
  return regions;
}

}  // namespace mobvi
