#include "mobvi/formats/pictures/svg_space.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace mobvi::formats::svg {
namespace {

/// A point of the cube, each coordinate as a share of its axis.
using Xyz = std::array<double, 3>;

// An orthonormal frame, for a viewer 38° round from the first axis and 26° up.
constexpr Xyz to_viewer{0.7083, 0.5534, 0.4384};
constexpr Xyz to_right{-0.6157, 0.7880, 0};
constexpr Xyz to_top{-0.3454, -0.2699, 0.8988};
constexpr Xyz to_light{0.5, 0.15, 0.85};

double inner(const Xyz& a, const Xyz& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

Xy project(const Space& space, const Xyz& p) {
  return space.origin + space.size * Xy{inner(p, to_right), -inner(p, to_top)};
}

Xyz in_cube(const Space& space, const Point& x) {
  return {place(space.axes[0], x[0]), place(space.axes[1], x[1]), place(space.axes[2], x[2])};
}

/// The points in the cube, on a grid far finer than any screen. That keeps hulls cheap however long the
/// exact numbers are.
std::vector<Point> snapped(const Space& space, const std::vector<Point>& points) {
  constexpr long grid = 1L << 30;
  std::vector<Point> result;
  for (const Point& point : points) {
    Point& rounded = result.emplace_back();
    for (const double x : in_cube(space, point)) rounded.push_back(ratio(std::lround(x * grid), grid));
  }
  return result;
}

/// A side that the viewer sees, in the plane normal·x = offset. The normal has length 1.
struct Face {
  std::vector<Xyz> corners;
  Xyz normal;
  double offset;
};

Path polygon(const Space& space, const std::vector<Xyz>& corners) {
  Path path;
  for (const Xyz& corner : corners) path.push_back(project(space, corner));
  return path;
}

/// A flat solid is one face, which may be a segment or a point.
void add_faces(const Space& space, const Polyhedron& solid, std::vector<Face>& faces) {
  if (solid.is_empty()) return;
  std::vector<Xyz> points;
  for (const Point& x : corners(solid)) points.push_back({x[0].get_d(), x[1].get_d(), x[2].get_d()});
  const auto is_equation = [](const Constraint& c) { return c.relation == Relation::equal; };
  const bool flat = std::ranges::any_of(solid.constraints(), is_equation);
  for (const Constraint& c : solid.constraints()) {
    if (flat && !is_equation(c)) continue;
    Xyz normal{c.normal[0].get_d(), c.normal[1].get_d(), c.normal[2].get_d()};
    const bool faces_away = inner(normal, to_viewer) <= 0;
    if (faces_away && !flat) continue;
    const double scale = (faces_away ? -1 : 1) / std::sqrt(inner(normal, normal));
    for (double& x : normal) x *= scale;
    Face face{{}, normal, c.bound.get_d() * scale};
    std::vector<Xyz> incident;
    for (const Xyz& p : points) {
      if (std::abs(inner(normal, p) - face.offset) < 1e-13) incident.push_back(p);
    }
    for (const std::size_t i : hull_order(polygon(space, incident))) face.corners.push_back(incident[i]);
    faces.push_back(std::move(face));
    if (flat) return;
  }
}

/// From far to near.
std::vector<Face> faces_of(const Space& space, const Set& set) {
  std::vector<Face> faces;
  if (set.is_regular()) {
    const Set rounded = Set::below(snapped(space, set.vertices()));
    for (const Polyhedron& solid : rounded.pieces()) add_faces(space, solid, faces);
    return faces;
  }
  for (const Polyhedron& piece : set.pieces()) {
    add_faces(space, Polyhedron::from_generators(3, {snapped(space, corners(piece)), {}, {}}), faces);
  }
  std::ranges::stable_sort(faces, {}, [](const Face& face) {
    double depth = 0;
    for (const Xyz& corner : face.corners) depth += inner(corner, to_viewer);
    return depth / static_cast<double>(std::max<std::size_t>(face.corners.size(), 1));
  });
  return faces;
}

/// Rounding may split a facet; the edges between its parts are left out.
void draw_edges(Canvas& canvas, const Space& space, const std::vector<Face>& faces, const Pen& pen) {
  std::map<std::pair<Xyz, Xyz>, std::vector<Xyz>> normals_at;
  for (const Face& face : faces) {
    if (face.corners.size() < 3) {
      canvas.outline(polygon(space, face.corners), {pen.colour, pen.width + 1});
      continue;
    }
    for (std::size_t i = 0; i < face.corners.size(); ++i) {
      normals_at[std::minmax(face.corners[i], face.corners[(i + 1) % face.corners.size()])].push_back(
          face.normal);
    }
  }
  for (const auto& [edge, normals] : normals_at) {
    if (normals.size() == 2 && inner(normals[0], normals[1]) > 1 - 1e-9) continue;
    canvas.line(polygon(space, {edge.first, edge.second}), pen);
  }
}

void draw_shaded(Canvas& canvas, const Space& space, const std::vector<Face>& faces, Colour colour) {
  for (const Face& face : faces) {
    const Colour shade = mix(colour, white, 0.15 + 0.58 * std::max(0.0, inner(face.normal, to_light)));
    const Path path = polygon(space, face.corners);
    canvas.fill({path}, shade);
    // Otherwise a hairline shows between two parts of a facet.
    canvas.outline(path, {shade, 0.5});
  }
}

double edge_width(const std::vector<Face>& faces) { return faces.size() > 60 ? 0.4 : 1.1; }

/// How far p lies beyond the faces of a convex set, or below 0, behind them.
double height(const Xyz& p, const std::vector<Face>& faces) {
  double most = -2;
  for (const Face& face : faces) most = std::max(most, inner(face.normal, p) - face.offset);
  return most;
}

/// Ticks along the cube's edge from `from` to `to`, with their labels in the direction `out`.
void draw_ticks(Canvas& canvas, const Axis& axis, Xy from, Xy to, Xy out, double font) {
  canvas.line({from, to}, {});
  const Anchor anchor = out.x > 0 ? Anchor::start : Anchor::end;
  double widest = 0;
  for (const Tick& tick : axis.ticks) {
    const Xy foot = from + tick.place * (to - from);
    canvas.line({foot, foot + 5 * out}, {});
    canvas.text(foot + Xy{9 * out.x, 20 * out.y}, tick.label, {font, anchor});
    widest = std::max(widest, text_width(tick.label, font));
  }
  const bool forward = from.x < to.x || (from.x == to.x && from.y > to.y);
  const Xy run = forward ? to - from : from - to;
  const double length = std::hypot(run.x, run.y);
  const Xy normal = (out.y == 0 ? -1 / length : 1 / length) * Xy{-run.y, run.x};
  const double distance = 22 + 14 * std::abs(normal.y) + widest * std::abs(normal.x);
  draw_name(canvas, axis, 0.5 * (from + to) + distance * normal, normal,
            {font + 2, Anchor::middle, ink, std::atan2(run.y, run.x) * 180 / std::acos(-1.0)}, length,
            forward);
}

}  // namespace

Xy Space::at(const Point& point) const { return project(*this, in_cube(*this, point)); }

void draw_axes(Canvas& canvas, const Space& space) {
  for (std::size_t i = 0; i < 3; ++i) {
    for (const Tick& tick : space.axes[i].ticks) {
      std::vector<Xyz> bend(3, Xyz{});
      for (Xyz& p : bend) p[i] = tick.place;
      bend.front()[(i + 1) % 3] = bend.back()[(i + 2) % 3] = 1;
      canvas.line(polygon(space, bend), {faint, 0.8});
    }
  }
  const double font = space.size < 220 ? 10 : 12;
  const auto at = [&](const Xyz& p) { return project(space, p); };
  draw_ticks(canvas, space.axes[0], at({0, 1, 0}), at({1, 1, 0}), {0.9, 0.4}, font);
  draw_ticks(canvas, space.axes[1], at({1, 0, 0}), at({1, 1, 0}), {-0.8, 0.55}, font);
  draw_ticks(canvas, space.axes[2], at({1, 0, 0}), at({1, 0, 1}), {-1, 0}, font);
}

void draw_set(Canvas& canvas, const Space& space, const Set& set, Colour colour) {
  const std::vector<Face> faces = faces_of(space, set);
  draw_shaded(canvas, space, faces, colour);
  draw_edges(canvas, space, faces, {mix(colour, ink, 0.4), edge_width(faces)});
}

void draw_bounds(Canvas& canvas, const Space& space, const Shapes& bounds) {
  const std::vector<Face> lower = bounds.lower ? faces_of(space, *bounds.lower) : std::vector<Face>();
  const std::vector<Face> upper = bounds.upper ? faces_of(space, *bounds.upper) : std::vector<Face>();
  // As in a plane, the filling covers all of these lines but a rim around U.
  std::vector<Path> silhouette;
  for (const Face& face : upper) {
    silhouette.push_back(polygon(space, face.corners));
    canvas.outline(silhouette.back(), {vermilion, 3.6});
  }
  canvas.fill(silhouette, pale(orange));
  draw_shaded(canvas, space, lower, blue);

  std::vector<Face> apart;
  for (const Face& face : upper) {
    double distance = 0;
    for (const Xyz& corner : face.corners) {
      // A regular U behind the surface of L is unsound and must show; an irregular one has inner walls there.
      const double above = height(corner, lower);
      distance = std::max(distance, bounds.upper->is_regular() ? std::abs(above) : above);
    }
    if (distance < 0.002) continue;
    canvas.fill({polygon(space, face.corners)}, orange, std::min(0.14, 5 * distance));
    apart.push_back(face);
  }
  draw_edges(canvas, space, apart, {vermilion, edge_width(upper)});
  draw_edges(canvas, space, lower, {mix(blue, ink, 0.3), edge_width(lower)});
}

void draw_excluded(Canvas& canvas, const Space& space, const Facet& half_space, Colour colour) {
  // The plane meets the cube in the hull of the points where it meets the cube's edges.
  Path crossings;
  for (std::size_t i = 0; i < 3; ++i) {
    if (half_space.normal[i] == 0) continue;
    for (unsigned far = 0; far < 4; ++far) {
      Point x(3);
      if ((far & 1U) != 0) x[(i + 1) % 3] = space.axes[(i + 1) % 3].end;
      if ((far & 2U) != 0) x[(i + 2) % 3] = space.axes[(i + 2) % 3].end;
      x[i] = (half_space.bound - dot(half_space.normal, x)) / half_space.normal[i];
      if (x[i] >= 0 && x[i] <= space.axes[i].end) crossings.push_back(space.at(x));
    }
  }
  canvas.fill({hull(crossings)}, colour, 0.1);
  canvas.outline(hull(crossings), {colour, 1.5, true});
}

}  // namespace mobvi::formats::svg
