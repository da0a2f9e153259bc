#include "mobvi/reference/sets/region.hpp"

#include <algorithm>
#include <map>

#include "mobvi/reference/sets/pieces.hpp"

namespace mobvi {

Region all_directions(std::size_t dimension) {
  // Every MEC asks for it, and a game may have thousands.
  static std::map<std::size_t, Region> known;
  if (!known.contains(dimension)) {
    std::vector<Constraint> constraints = orthant(dimension);
    constraints.push_back({Point(dimension, -1), Relation::below, 0});
    known.emplace(dimension, Region{{Polyhedron::from_constraints(dimension, constraints)}});
  }
  return known.at(dimension);
}

Point any_direction(const Region& region) { return primitive(region.cones.at(0).generators().points.at(0)); }

bool contains(const Region& region, const Point& direction) {
  return std::ranges::any_of(region.cones, [&](const Polyhedron& cone) { return cone.contains(direction); });
}

Set intersection(const Set& x, const Region& region) {
  const std::size_t n = x.dimension();
  if (!point_outside(all_directions(n).cones, region.cones)) return x;
  Pieces points = region.cones;
  points.push_back(Set::origin(n).pieces().front());
  return Set::from_pieces(n, intersection(x.pieces(), points));
}

Partition common_refinement(const Partition& first, const Partition& second) {
  // A partition with one region is {D}.
  if (first.size() == 1) return second;
  if (second.size() == 1) return first;
  Partition refined;
  for (const Region& r1 : first) {
    for (const Region& r2 : second) {
      Pieces common = intersection(r1.cones, r2.cones);
      if (!common.empty()) refined.push_back({std::move(common)});
    }
  }
  return refined;
}

}  // namespace mobvi
