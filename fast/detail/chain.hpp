// Sets for two objectives, as sorted chains. hull.hpp has the same operations for any number.
// Normals are sorted from (0, 1) to (1, 0), so that many queries take one merge.
#pragma once

#include <span>

#include "mobvi/fast/detail/grid.hpp"

namespace mobvi::fast::detail {

using Plane = MachineGrid<2>;

/// Positive if b lies anticlockwise of a.
inline Int128 cross(const Vec<Plane>& a, const Vec<Plane>& b) {
  return product(a[0], b[1]) - product(a[1], b[0]);
}

/// Replaces the items from `first` up to `last` by one.
template <typename Item>
void splice(std::vector<Item>& items, std::size_t first, std::size_t last, const Item& item) {
  const auto place = items.begin() + static_cast<std::ptrdiff_t>(first);
  if (first == last) {
    items.insert(place, item);
  } else {
    *place = item;
    items.erase(place + 1, place + static_cast<std::ptrdiff_t>(last - first));
  }
}

/// Everything below the convex hull of some grid points.
class LowerChain {
 public:
  /// {0}.
  explicit LowerChain(const Plane& /*grid*/) : points_(1) {}

  template <typename Visit>
  void for_each_point(const Visit& visit) const {
    for (const Vec<Plane>& point : points_) visit(point);
  }

  /// The facets, each within 2 in every entry of a multiple whose largest entry in the normal is at least ½.
  /// No bound is 0.
  void facets(const Plane& /*grid*/, std::vector<Cut<Plane>>& out) const {
    out.resize(points_.size() + 1);
    out.front() = {{0, Plane::one()}, points_.front()[1] + 1};
    for (std::size_t i = 1; i < points_.size(); ++i) {
      Vec<Plane> normal{points_[i - 1][1] - points_[i][1], points_[i][0] - points_[i - 1][0]};
      const auto largest = static_cast<std::uint64_t>(std::max(normal[0], normal[1]));
      const int room = Plane::bits() - static_cast<int>(std::bit_width(largest - 1));
      normal = {normal[0] << room, normal[1] << room};
      out[i] = {normal, shifted<Round::down>(inner(normal, points_[i]), Plane::bits()) + 1};
    }
    out.back() = {{Plane::one(), 0}, points_.back()[0] + 1};
  }

  /// Calls visit(j, x) with a point x of the set that is furthest along the normal of cuts[j].
  template <typename Visit>
  void furthest(std::span<const Cut<Plane>> cuts, const Visit& visit) const {
    const Vec<Plane>* at = points_.data();
    const Vec<Plane>* last = &points_.back();
    for (std::size_t j = 0; j < cuts.size(); ++j) {
      const Vec<Plane>& w = cuts[j].normal;
      while (at != last && product(w[0], at[1][0] - at[0][0]) > product(w[1], at[0][1] - at[1][1])) ++at;
      visit(j, *at);
    }
  }

  /// False only if x, which may have negative coordinates, is outside.
  bool covers(const Plane& /*grid*/, const Vec<Plane>& x) const { return covers_at(position(x), x); }

  /// False if the set stays the same.
  bool insert(const Plane& /*grid*/, const Vec<Plane>& x) {
    std::size_t first = position(x);
    if (covers_at(first, x)) return false;
    std::size_t last = first;
    if (last < points_.size() && points_[last][0] == x[0]) ++last;
    while (first > 0 && points_[first - 1][1] <= x[1]) --first;
    while (first > 1 && is_below(points_[first - 1], points_[first - 2], x)) --first;
    while (last + 1 < points_.size() && is_below(points_[last], x, points_[last + 1])) ++last;
    splice(points_, first, last, x);
    return true;
  }

 private:
  /// Whether x is on or below the line from `left` to `right`.
  static bool is_below(const Vec<Plane>& x, const Vec<Plane>& left, const Vec<Plane>& right) {
    return cross({right[0] - left[0], right[1] - left[1]}, {x[0] - left[0], x[1] - left[1]}) <= 0;
  }

  /// The first point that is not to the left of x.
  std::size_t position(const Vec<Plane>& x) const {
    return std::ranges::partition_point(points_, [&](const Vec<Plane>& p) { return p[0] < x[0]; }) -
           points_.begin();
  }

  bool covers_at(std::size_t i, const Vec<Plane>& x) const {
    if (i == points_.size()) return false;
    return i == 0 ? x[1] <= points_[0][1] : is_below(x, points_[i - 1], points_[i]);
  }

  /// From top left to bottom right, strictly convex.
  std::vector<Vec<Plane>> points_;
};

/// The points of the unit box that satisfy some cuts and are 0 in the flat coordinates. Every cut has a
/// positive bound, and a normal that is 0 in the flat coordinates.
class UpperChain {
 public:
  /// The unit box.
  explicit UpperChain(const Plane& /*grid*/)
      : sides_{{{{0, one}, one}, {0, one}}, {{{one, 0}, one}, {one, one}}, {{{0, -1}, 0}, {one, 0}}} {}

  /// Only for the unit box.
  void flatten(Mask flat) {
    flat_ = flat;
    for (Side& side : sides_) fill(side.start, flat, 0);
  }

  /// With the flat coordinates, they describe the set.
  template <typename Visit>
  void for_each_cut(const Visit& visit) const {
    for (std::size_t i = 0; i + 1 < sides_.size(); ++i) visit(sides_[i].cut);
  }

  /// Points less than 2 above vertices in every coordinate, among them all vertices that no other dominates.
  template <typename Visit>
  void for_each_vertex(const Visit& visit) const {
    const std::size_t first = sides_.front().cut.normal[0] == 0 ? 1 : 0;
    const std::size_t last = sides_.size() - (sides_[sides_.size() - 2].cut.normal[1] == 0 ? 1 : 0);
    for (std::size_t i = first; i < last; ++i) visit(sides_[i].start);
  }

  /// Calls visit(j, x) with a point x that no point of the set exceeds along the normal of cuts[j].
  template <typename Visit>
  void furthest(std::span<const Cut<Plane>> cuts, const Visit& visit) const {
    // Normals are compared, because the rounded vertices need not be convex.
    const Side* at = sides_.data();
    const Side* last = &sides_.back();
    for (std::size_t j = 0; j < cuts.size(); ++j) {
      while (at != last && cross(cuts[j].normal, at->cut.normal) > 0) ++at;
      visit(j, at->start);
    }
  }

  /// Whether the rounded vertex that is furthest along the cut's normal satisfies it.
  bool obeys(const Plane& /*grid*/, const Cut<Plane>& cut) const {
    return inner(cut.normal, sides_[position(cut)].start) <= product(cut.bound, one);
  }

  /// False if the set stays the same.
  bool insert(const Plane& /*grid*/, const Cut<Plane>& cut) {
    std::size_t first = position(cut);
    if (excess(first, cut) <= 0) return false;
    std::size_t last = first;
    while (first > 0 && excess(first - 1, cut) >= 0) --first;
    while (last + 1 < sides_.size() && excess(last + 1, cut) >= 0) ++last;
    sides_[last].start = rounded(meet(cut, sides_[last].cut));
    splice(sides_, first, last, {cut, rounded(meet(before(first), cut))});
    return true;
  }

 private:
  static constexpr std::int64_t one = Plane::one();

  struct Side {
    Cut<Plane> cut;
    /// Where it meets the side before it, rounded up.
    Vec<Plane> start;
  };

  /// (x / scale, y / scale).
  struct Vertex {
    Int128 x;
    Int128 y;
    Int128 scale;
  };

  static Vertex meet(const Cut<Plane>& a, const Cut<Plane>& b) {
    return {product(b.bound, a.normal[1]) - product(a.bound, b.normal[1]),
            product(a.bound, b.normal[0]) - product(b.bound, a.normal[0]), cross(b.normal, a.normal)};
  }

  Vec<Plane> rounded(const Vertex& v) const {
    return {has(flat_, 0) ? 0 : quotient<Round::up>(v.x, v.scale, Plane::bits()),
            has(flat_, 1) ? 0 : quotient<Round::up>(v.y, v.scale, Plane::bits())};
  }

  Cut<Plane> before(std::size_t i) const { return i == 0 ? Cut<Plane>{{-1, 0}, 0} : sides_[i - 1].cut; }

  /// The side whose start is furthest along the cut's normal.
  std::size_t position(const Cut<Plane>& cut) const {
    const auto is_earlier = [&](const Side& side) { return cross(cut.normal, side.cut.normal) > 0; };
    return std::partition_point(sides_.begin(), sides_.end() - 1, is_earlier) - sides_.begin();
  }

  /// Has the sign of normal·x − bound at the exact start x of side i.
  Int128 excess(std::size_t i, const Cut<Plane>& cut) const {
    const Int128 estimate = inner(cut.normal, sides_[i].start) - product(cut.bound, one);
    if (estimate < 0 || estimate > product(4, one)) return estimate;
    const Vertex v = meet(before(i), sides_[i].cut);
    return v.x * cut.normal[0] + v.y * cut.normal[1] - v.scale * cut.bound;
  }

  /// Clockwise, with none redundant. The last is y ≥ 0; x ≥ 0 comes before the first.
  std::vector<Side> sides_;
  Mask flat_ = 0;
};

struct ChainSpace {
  using Grid = Plane;
  using Lower = LowerChain;
  using Upper = UpperChain;
  /// How many updates are worth handing to another thread.
  static constexpr std::size_t grain = 64;
};

}  // namespace mobvi::fast::detail
