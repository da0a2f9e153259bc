// The one set type of the reference, with the operations of Section 2.4 of the paper. All are exact.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "mobvi/reference/sets/polyhedron.hpp"
#include "mobvi/reference/sets/rational.hpp"

namespace mobvi {

/// normal·x ≤ bound, with normal ≥ 0 and bound ≥ 0.
struct Facet {
  Point normal;
  Rational bound;
  bool operator==(const Facet&) const = default;
};

/// A bounded set of non-negative vectors. Immutable and cheap to copy.
///
/// A set is *regular* if it is closed, convex, downward closed and not empty; it then has vertices and
/// facets. The repaired algorithm meets no other sets. As printed, an upper bound is any finite union of
/// polyhedra. Operations may throw Stopped (stop.hpp); use them from one thread per process.
class Set {
 public:
  /// {0}.
  static Set origin(std::size_t dimension);
  /// dwc({1}).
  static Set unit_box(std::size_t dimension);
  /// dwc({corner}).
  static Set box(Point corner);
  /// dwc(conv(points)). Throws std::invalid_argument for no points or a negative coordinate.
  static Set below(std::vector<Point> points);
  /// The points of the unit box that satisfy all facets. Throws std::invalid_argument for a negative entry.
  static Set within(std::size_t dimension, const std::vector<Facet>& facets);
  /// The union of bounded polyhedra in the orthant.
  static Set from_pieces(std::size_t dimension, const std::vector<Polyhedron>& pieces);

  std::size_t dimension() const;
  bool is_regular() const;

  /// The fewest points with this set as their dwc(conv(·)), sorted. Regular sets only.
  const std::vector<Point>& vertices() const;
  /// With x ≥ 0 they describe the set. They are the facets of conv(vertices) plus the negative orthant, so
  /// x ≥ 0 may make some redundant. Normals are coprime integers, sorted. Regular sets only.
  const std::vector<Facet>& facets() const;
  /// Polyhedra whose union is the set; they may overlap.
  const std::vector<Polyhedron>& pieces() const;

  bool contains(const Point& x) const;

  /// sup {t | t·direction ∈ X}, and 0 if there is no such t. The paper's X[d] is this times |direction|.
  Rational along(const Point& direction) const;

  /// True if the two are copies of one value. It implies equality and takes constant time.
  bool is_copy_of(const Set& other) const { return data_ == other.data_; }

 private:
  struct Data;
  static Set from_vertices(std::vector<Point> vertices, std::optional<std::vector<Facet>> facets = {});
  friend Set operator*(const Rational& c, const Set& x);
  friend Set operator+(const Set& x, const Set& y);
  friend Set intersection(const Set& x, const Set& y);
  explicit Set(std::shared_ptr<Data> data) : data_(std::move(data)) {}
  std::shared_ptr<Data> data_;
};

/// Whether a regular set is 0 in this coordinate.
bool is_flat(const Set& x, std::size_t axis);
/// The fewest of a regular set's facets that describe it together with x ≥ 0.
std::vector<Facet> essential_facets(const Set& x);

/// c·X, for c ≥ 0.
Set operator*(const Rational& c, const Set& x);
/// The Minkowski sum.
Set operator+(const Set& x, const Set& y);
Set intersection(const Set& x, const Set& y);
/// X ∪ Y, with no hull taken.
Set set_union(const Set& x, const Set& y);
/// conv(⋃ sets), of at least one set. Open faces stay open.
Set convex_hull(const std::vector<Set>& sets);
/// The least regular set that contains X.
Set regular_hull(const Set& x);

/// A point of x that is not in y, if there is one.
std::optional<Point> point_outside(const Set& x, const Set& y);
bool is_subset(const Set& x, const Set& y);
bool operator==(const Set& x, const Set& y);

}  // namespace mobvi
