#include "mobvi/reference/sets/set.hpp"

#include <algorithm>
#include <stdexcept>

#include "mobvi/reference/runs/stop.hpp"
#include "mobvi/reference/sets/fractions.hpp"
#include "mobvi/reference/sets/pieces.hpp"
#include "mobvi/reference/sets/planar.hpp"
#include "mobvi/reference/sets/vertex_sums.hpp"

// PPL sees a regular set as conv(vertices) plus the negative orthant. That polyhedron has just the set's
// maximal points as vertices, and just its facets.

namespace mobvi {

struct Set::Data {
  std::size_t dimension = 0;
  /// Empty unless the set is regular.
  std::vector<Point> vertices;
  std::optional<std::vector<Facet>> facets;
  std::optional<Pieces> pieces;
};

namespace {

void require(bool condition, const char* problem) {
  if (!condition) throw std::invalid_argument(problem);
}

bool is_non_negative(const Point& x) {
  return std::ranges::all_of(x, [](const Rational& coordinate) { return sgn(coordinate) >= 0; });
}

bool is_zero(const Point& x) {
  return std::ranges::all_of(x, [](const Rational& coordinate) { return sgn(coordinate) == 0; });
}

bool is_box(const Set& x) { return x.is_regular() && x.vertices().size() == 1; }

bool is_origin(const Set& x) { return is_box(x) && is_zero(x.vertices()[0]); }

bool both_regular(const Set& x, const Set& y) {
  require(x.dimension() == y.dimension(), "two sets differ in dimension");
  return x.is_regular() && y.is_regular();
}

std::vector<Point> maximal_points(std::vector<Point> points) {
  std::ranges::sort(points, [](const Point& x, const Point& y) {
    throw_if_stopped();
    return y < x;
  });
  std::vector<Point> kept;
  for (Point& x : points) {
    throw_if_stopped();
    if (std::none_of(kept.rbegin(), kept.rend(), [&](const Point& y) { return dominated(x, y); })) {
      kept.push_back(std::move(x));
    }
  }
  return kept;
}

DoubleDescription describe_below(const std::vector<Point>& points) {
  Generators generators{points, {}, {}};
  for (const Constraint& c : orthant(points[0].size())) generators.rays.push_back(c.normal);
  return describe_closed(points[0].size(), generators);
}

std::vector<Facet> to_facets(const std::vector<Constraint>& constraints) {
  std::vector<Facet> facets;
  for (const Constraint& c : constraints) {
    const Point normal = primitive(c.normal);
    facets.push_back({normal, c.bound * dot(normal, normal) / dot(c.normal, normal)});
  }
  std::ranges::sort(facets, {}, &Facet::normal);
  return facets;
}

void add_constraints(const std::vector<Facet>& facets, std::vector<Constraint>& constraints) {
  for (const Facet& facet : facets) constraints.push_back({facet.normal, Relation::at_most, facet.bound});
}

}  // namespace

Set Set::from_vertices(std::vector<Point> vertices, std::optional<std::vector<Facet>> facets) {
  if (!std::ranges::is_sorted(vertices)) std::ranges::sort(vertices);
  const std::size_t n = vertices[0].size();
  return Set(std::make_shared<Data>(Data{n, std::move(vertices), std::move(facets), std::nullopt}));
}

Set Set::origin(std::size_t dimension) { return box(Point(dimension)); }

Set Set::unit_box(std::size_t dimension) { return box(Point(dimension, 1)); }

Set Set::box(Point corner) {
  std::vector<Point> points;
  points.push_back(std::move(corner));
  return below(std::move(points));
}

Set Set::below(std::vector<Point> points) {
  require(!points.empty() && !points[0].empty(), "a set needs a point and a dimension");
  for (const Point& x : points) {
    require(x.size() == points[0].size(), "two points differ in dimension");
    require(is_non_negative(x), "a point has a negative coordinate");
  }
  if (points.size() == 1) return from_vertices(std::move(points));
  if (points[0].size() == 2) return from_vertices(planar::hull(std::move(points)));
  points = maximal_points(std::move(points));
  if (points.size() <= 2) return from_vertices(std::move(points));
  DoubleDescription hull = describe_below(points);
  return from_vertices(std::move(hull.vertices), to_facets(hull.constraints));
}

Set Set::within(std::size_t dimension, const std::vector<Facet>& facets) {
  for (const Facet& facet : facets) {
    require(facet.normal.size() == dimension, "a facet has the wrong dimension");
    require(is_non_negative(facet.normal) && sgn(facet.bound) >= 0, "a facet has a negative entry");
  }
  if (dimension == 2) return from_vertices(planar::within(facets));
  std::vector<Constraint> constraints = orthant(dimension);
  add_constraints(unit_box(dimension).facets(), constraints);
  add_constraints(facets, constraints);
  return below(describe_closed(dimension, constraints).vertices);
}

Set Set::from_pieces(std::size_t dimension, const Pieces& pieces) {
  for (const Polyhedron& piece : pieces) {
    require(piece.dimension() == dimension && piece.generators().rays.empty(),
            "a piece is unbounded or has the wrong dimension");
  }
  Set set(std::make_shared<Data>(Data{dimension, {}, std::nullopt, simplified(pieces)}));
  Set hull = regular_hull(set);
  return is_subset(hull, set) ? hull : set;
}

std::size_t Set::dimension() const { return data_->dimension; }

bool Set::is_regular() const { return !data_->vertices.empty(); }

const std::vector<Point>& Set::vertices() const {
  require(is_regular(), "only a regular set has vertices and facets");
  return data_->vertices;
}

const std::vector<Facet>& Set::facets() const {
  if (data_->facets) return *data_->facets;
  std::vector<Facet> facets;
  if (is_box(*this)) {
    for (std::size_t i = 0; i < dimension(); ++i)
      facets.push_back({unit_vector(dimension(), i), vertices()[0][i]});
  } else {
    facets =
        dimension() == 2 ? planar::facets(vertices()) : to_facets(describe_below(vertices()).constraints);
  }
  std::ranges::sort(facets, {}, &Facet::normal);
  return data_->facets.emplace(std::move(facets));
}

const Pieces& Set::pieces() const {
  if (data_->pieces) return *data_->pieces;
  std::vector<Constraint> constraints = orthant(dimension());
  add_constraints(facets(), constraints);
  return data_->pieces.emplace(Pieces{Polyhedron::from_constraints(dimension(), constraints)});
}

bool Set::contains(const Point& x) const {
  require(x.size() == dimension(), "a point and a set differ in dimension");
  throw_if_stopped();
  if (!is_regular()) return std::ranges::any_of(pieces(), [&](const Polyhedron& p) { return p.contains(x); });
  if (!is_non_negative(x)) return false;
  if (is_box(*this)) return dominated(x, vertices()[0]);
  if (dimension() == 2) return planar::contains(vertices(), x);
  if (std::ranges::any_of(vertices(), [&](const Point& v) { return dominated(x, v); })) return true;
  const Fractions point(x);
  return std::ranges::all_of(facets(), [&](const Facet& f) { return point.side(f.normal, f.bound) <= 0; });
}

Rational Set::along(const Point& direction) const {
  require(direction.size() == dimension() && is_non_negative(direction) && !is_zero(direction),
          "a direction has one non-negative entry per objective, and is not 0");
  throw_if_stopped();
  if (!is_regular()) {
    Rational farthest = 0;
    for (const Polyhedron& piece : pieces()) farthest = std::max(farthest, mobvi::along(piece, direction));
    return farthest;
  }
  if (dimension() == 2) return planar::along(vertices(), direction);
  // The ray meets a facet after distance / speed, and the nearest one counts.
  const Fractions ray(direction);
  Integer distance = 1;
  Integer speed = 0;
  for (const Facet& facet : facets()) {
    const Integer own_speed = ray.scaled_dot(facet.normal) * facet.bound.get_den();
    if (facet.bound.get_num() * speed >= distance * own_speed) continue;
    distance = facet.bound.get_num();
    speed = own_speed;
  }
  return ratio(distance * ray.denominator, speed);
}

bool is_flat(const Set& x, std::size_t axis) {
  return std::ranges::all_of(x.vertices(), [&](const Point& v) { return sgn(v.at(axis)) == 0; });
}

std::vector<Facet> essential_facets(const Set& x) {
  std::vector<Facet> facets = x.facets();
  // A facet that meets the orthant only where some x_i is 0 cuts nothing off, unless the whole set lies
  // there.
  for (std::size_t i = 0; i < x.dimension(); ++i) {
    if (is_flat(x, i)) continue;
    std::erase_if(facets, [&](const Facet& f) {
      const auto keeps_it = [&](const Point& v) { return sgn(v[i]) > 0 && dot(f.normal, v) == f.bound; };
      return sgn(f.normal[i]) == 0 && std::ranges::none_of(x.vertices(), keeps_it);
    });
  }
  return facets;
}

Set operator*(const Rational& c, const Set& x) {
  require(sgn(c) >= 0, "a set is scaled by a negative factor");
  if (c == 1) return x;
  if (!x.is_regular()) {
    Pieces pieces;
    for (const Polyhedron& piece : x.pieces()) {
      Generators scaled = piece.generators();
      for (Point& p : scaled.points) p = times(c, p);
      for (Point& p : scaled.closure_points) p = times(c, p);
      pieces.push_back(Polyhedron::from_generators(x.dimension(), scaled));
    }
    return Set::from_pieces(x.dimension(), pieces);
  }
  if (sgn(c) == 0) return Set::origin(x.dimension());
  if (is_origin(x)) return x;
  std::vector<Point> vertices;
  vertices.reserve(x.vertices().size());
  for (const Point& v : x.vertices()) vertices.push_back(times(c, v));
  // Beyond the plane, facets are costly to find again.
  if (x.dimension() <= 2 || !x.data_->facets) return Set::from_vertices(std::move(vertices));
  std::vector<Facet> facets = x.facets();
  for (Facet& facet : facets) facet.bound *= c;
  return Set::from_vertices(std::move(vertices), std::move(facets));
}

Set operator+(const Set& x, const Set& y) {
  const bool regular = both_regular(x, y);
  if (is_origin(x)) return y;
  if (is_origin(y)) return x;
  if (!regular) return Set::from_pieces(x.dimension(), minkowski_sum(x.pieces(), y.pieces()));
  if (x.dimension() == 2) return Set::from_vertices(planar::sum(x.vertices(), y.vertices()));
  if (x.vertices().size() < y.vertices().size()) return y + x;
  if (is_box(y)) {
    // Adding a box only moves the vertices and facets.
    const Point& corner = y.vertices()[0];
    std::vector<Point> vertices = x.vertices();
    for (Point& v : vertices) v = plus(v, corner);
    std::optional<std::vector<Facet>> facets = x.data_->facets;
    if (facets) {
      for (Facet& facet : *facets) facet.bound += dot(facet.normal, corner);
    }
    return Set::from_vertices(std::move(vertices), std::move(facets));
  }
  DoubleDescription hull = describe_below(vertex_sums(x, y));
  return Set::from_vertices(std::move(hull.vertices), to_facets(hull.constraints));
}

Set intersection(const Set& x, const Set& y) {
  if (is_subset(x, y)) return x;
  if (is_subset(y, x)) return y;
  if (!both_regular(x, y)) return Set::from_pieces(x.dimension(), intersection(x.pieces(), y.pieces()));
  if (x.dimension() == 2) return Set::from_vertices(planar::intersection(x.vertices(), y.vertices()));
  // No vertex turns negative: raising a negative coordinate to 0 keeps a point in both polyhedra.
  std::vector<Constraint> constraints;
  add_constraints(x.facets(), constraints);
  add_constraints(y.facets(), constraints);
  DoubleDescription common = describe_closed(x.dimension(), constraints);
  return Set::from_vertices(std::move(common.vertices), to_facets(common.constraints));
}

Set set_union(const Set& x, const Set& y) {
  if (is_subset(x, y)) return y;
  if (is_subset(y, x)) return x;
  Pieces pieces = x.pieces();
  std::ranges::copy(y.pieces(), std::back_inserter(pieces));
  return Set::from_pieces(x.dimension(), pieces);
}

Set convex_hull(const std::vector<Set>& sets) {
  require(!sets.empty(), "a hull needs a set");
  if (std::ranges::all_of(sets, &Set::is_regular)) {
    if (sets.size() == 1) return sets[0];
    std::vector<Point> points;
    for (const Set& set : sets) std::ranges::copy(set.vertices(), std::back_inserter(points));
    return Set::below(std::move(points));
  }
  Pieces pieces;
  for (const Set& set : sets) std::ranges::copy(set.pieces(), std::back_inserter(pieces));
  return Set::from_pieces(sets[0].dimension(), convex_hull(pieces));
}

Set regular_hull(const Set& x) {
  if (x.is_regular()) return x;
  std::vector<Point> points{Point(x.dimension())};
  for (const Polyhedron& piece : x.pieces()) std::ranges::copy(piece.corners(), std::back_inserter(points));
  return Set::below(std::move(points));
}

std::optional<Point> point_outside(const Set& x, const Set& y) {
  if (x.is_copy_of(y)) return std::nullopt;
  if (!both_regular(x, y)) return point_outside(x.pieces(), y.pieces());
  for (const Point& vertex : x.vertices()) {
    if (!y.contains(vertex)) return vertex;
  }
  return std::nullopt;
}

bool is_subset(const Set& x, const Set& y) { return !point_outside(x, y); }

bool operator==(const Set& x, const Set& y) {
  if (x.is_copy_of(y)) return true;
  if (x.is_regular() != y.is_regular()) return false;
  return x.is_regular() ? x.vertices() == y.vertices() : is_subset(x, y) && is_subset(y, x);
}

}  // namespace mobvi
