// Convex polyhedra that need not be closed: the only door to the Parma Polyhedra Library.
// PPL is not thread-safe, even on separate objects, so call it from one thread per process.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "mobvi/reference/sets/rational.hpp"

namespace mobvi {

enum class Relation { at_most, below, equal };

/// normal·x ≤ bound, normal·x < bound or normal·x = bound.
struct Constraint {
  Point normal;
  Relation relation;
  Rational bound;
};

bool satisfies(const Point& x, const Constraint& constraint);

/// x ≥ 0.
std::vector<Constraint> orthant(std::size_t dimension);

/// They generate each convex combination of points and closure points that gives some point a positive
/// weight, plus any multiples of the rays.
struct Generators {
  std::vector<Point> points;
  std::vector<Point> closure_points;
  std::vector<Point> rays;
};

/// Immutable and cheap to copy. It must contain no whole line. Any call may throw Stopped (stop.hpp).
class Polyhedron {
 public:
  static Polyhedron from_constraints(std::size_t dimension, const std::vector<Constraint>& constraints);
  static Polyhedron from_generators(std::size_t dimension, const Generators& generators);

  std::size_t dimension() const;
  bool is_empty() const;
  bool is_closed() const;
  bool contains(const Point& x) const;
  bool contains(const Polyhedron& other) const;
  bool is_disjoint_from(const Polyhedron& other) const;

  /// Both lists are free of redundancy.
  const std::vector<Constraint>& constraints() const;
  const Generators& generators() const;

  /// The points and the closure points: every vertex of the closure is among them.
  std::vector<Point> corners() const;

  Polyhedron closure() const;
  Polyhedron intersection(const Polyhedron& other) const;
  Polyhedron intersection(const std::vector<Constraint>& constraints) const;
  /// The union, if that is a polyhedron.
  std::optional<Polyhedron> exact_union(const Polyhedron& other) const;

 private:
  struct Data;
  explicit Polyhedron(std::shared_ptr<Data> data);
  std::shared_ptr<Data> data_;
};

/// Both descriptions of a closed polyhedron, free of redundancy.
struct DoubleDescription {
  std::vector<Point> vertices;
  std::vector<Constraint> constraints;
};

/// Quicker than a Polyhedron where nothing is open: no closure points and no strict constraints.
DoubleDescription describe_closed(std::size_t dimension, const Generators& generators);
DoubleDescription describe_closed(std::size_t dimension, const std::vector<Constraint>& constraints);

/// Maximizes objective·x over x ≥ 0 under non-strict constraints, by PPL's exact simplex method.
/// Returns an optimal x, or nothing if there is no feasible one; throws std::domain_error if unbounded.
std::optional<Point> maximize(const Point& objective, const std::vector<Constraint>& constraints);

/// Makes PPL's long computations throw Stopped, or run again. For stop.cpp; safe in a signal handler.
void abandon_polyhedra(bool abandon);

}  // namespace mobvi
