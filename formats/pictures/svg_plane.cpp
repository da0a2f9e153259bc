#include "mobvi/formats/pictures/svg_plane.hpp"

#include <algorithm>
#include <set>

namespace mobvi::formats::svg {
namespace {

/// Past this many, dots on the vertices would hide the frontier.
constexpr std::size_t most_dots = 30;

Path positions(const Plane& plane, const std::vector<Point>& points) {
  Path path;
  for (const Point& point : points) path.push_back(plane.at(point));
  return path;
}

bool lacks_edge(const Polyhedron& piece, const Point& from, const Point& to) {
  return std::ranges::any_of(piece.constraints(), [&](const Constraint& c) {
    return c.relation == Relation::below && dot(c.normal, from) == c.bound && dot(c.normal, to) == c.bound;
  });
}

bool on_an_axis(const Plane& plane, Xy from, Xy to) {
  const Xy worst = plane.worst();
  return (from.x == worst.x && to.x == worst.x) || (from.y == worst.y && to.y == worst.y);
}

/// The outline of a polygon_below() without its two sides on the axes, unless those are all that it has.
void draw_far_sides(Canvas& canvas, const Plane& plane, Path polygon, const Pen& pen) {
  if (polygon.size() < 3) {
    canvas.outline(polygon, pen);
    return;
  }
  std::ranges::rotate(polygon, std::ranges::find(polygon, plane.worst()));
  std::erase(polygon, plane.worst());
  canvas.line(polygon, pen);
}

/// The edges go first and twice as wide as they should look: the filling then covers their inner halves,
/// and with them every edge inside a union. So the border lies just outside the set.
void draw_with_rim(Canvas& canvas, const Plane& plane, const Set& set, Colour border, Colour inside) {
  constexpr double width = 2.4;
  if (set.is_regular()) {
    const Path polygon = polygon_below(plane, set.vertices());
    draw_far_sides(canvas, plane, polygon, {border, 2 * width});
    canvas.fill({polygon}, inside);
    return;
  }
  std::vector<Path> polygons;
  for (const Polyhedron& piece : set.pieces()) {
    const std::vector<Point> points = corners(piece);
    const Path path = positions(plane, points);
    const std::vector<std::size_t> order = hull_order(path);
    polygons.push_back(hull(path));
    if (order.size() < 3) {
      canvas.outline(polygons.back(), {border, width});
      continue;
    }
    for (std::size_t i = 0; i < order.size(); ++i) {
      const std::size_t from = order[i];
      const std::size_t to = order[(i + 1) % order.size()];
      const bool open = set.dimension() == 2 && lacks_edge(piece, points[from], points[to]);
      if (open || !on_an_axis(plane, path[from], path[to])) {
        canvas.line({path[from], path[to]}, {border, 2 * width, open});
      }
    }
  }
  canvas.fill(polygons, inside);
}

void draw_missing_corners(Canvas& canvas, const Plane& plane, const Set& set, Colour colour) {
  if (set.dimension() != 2) return;
  std::set<Point> doubtful;
  for (const Polyhedron& piece : set.pieces()) {
    doubtful.insert(piece.generators().closure_points.begin(), piece.generators().closure_points.end());
  }
  if (doubtful.size() > most_dots) return;
  for (const Point& corner : doubtful) {
    if (!set.contains(corner)) canvas.circle(plane.at(corner), 3.5, white, {colour, 1.5});
  }
}

}  // namespace

Xy Plane::at(const Point& point) const {
  return origin + size * Xy{place(x, point[x_index]), -place(y, point[y_index])};
}

Xy Plane::worst() const { return origin + size * Xy{place(x, 0), -place(y, 0)}; }

void draw_axes(Canvas& canvas, const Plane& plane) {
  const double font = plane.size < 250 ? 10 : 12;
  for (const Tick& tick : plane.x.ticks) {
    const Xy foot = plane.origin + Xy{tick.place * plane.size, 0};
    canvas.line({foot, foot - Xy{0, plane.size}}, {faint, 0.7});
    canvas.line({foot, foot + Xy{0, 5}}, {});
    // Labels too long to stand side by side are slanted.
    const double room = plane.size * plane.x.ticks[1].place;
    const bool slanted = text_width(plane.x.ticks[1].label, font) > room - 3;
    canvas.text(foot + Xy{0, 15}, tick.label, {font, Anchor::middle, ink, slanted ? -20.0 : 0.0});
  }
  double widest = 0;
  for (const Tick& tick : plane.y.ticks) {
    const Xy foot = plane.origin - Xy{0, tick.place * plane.size};
    canvas.line({foot, foot + Xy{plane.size, 0}}, {faint, 0.7});
    canvas.line({foot, foot - Xy{5, 0}}, {});
    canvas.text(foot - Xy{8, 0}, tick.label, {font, Anchor::end});
    widest = std::max(widest, text_width(tick.label, font));
  }
  // Half a pixel out, where no filling covers it.
  const Xy corner = plane.origin + Xy{-0.5, 0.5};
  canvas.line({corner - Xy{0, plane.size}, corner, corner + Xy{plane.size, 0}}, {});
  draw_name(canvas, plane.x, plane.origin + Xy{plane.size / 2, 37}, {0, 1}, {font + 2}, plane.size);
  draw_name(canvas, plane.y, plane.origin - Xy{std::min(widest + 22, 66.0), plane.size / 2}, {-1, 0},
            {font + 2, Anchor::middle, ink, -90}, plane.size);
}

Path polygon_below(const Plane& plane, const std::vector<Point>& points) {
  const Xy worst = plane.worst();
  Path path{worst};
  for (const Xy p : positions(plane, points)) path.insert(path.end(), {p, {p.x, worst.y}, {worst.x, p.y}});
  return hull(path);
}

void draw_frontier(Canvas& canvas, const Plane& plane, const Set& set, Colour colour) {
  const std::vector<Point> points = corners(set);
  draw_far_sides(canvas, plane, polygon_below(plane, points), {colour, 1.6});
  if (set.dimension() > 2 || points.size() > most_dots) return;
  for (const Point& vertex : points) canvas.dot(plane.at(vertex), 3, colour);
}

void draw_set(Canvas& canvas, const Plane& plane, const Set& set, Colour colour) {
  canvas.fill({polygon_below(plane, corners(set))}, pale(colour));
  draw_frontier(canvas, plane, set, colour);
}

void draw_bounds(Canvas& canvas, const Plane& plane, const Shapes& bounds) {
  const auto& [lower, upper] = bounds;
  if (upper) draw_with_rim(canvas, plane, *upper, vermilion, pale(orange));
  if (lower) {
    // An unsound U does not contain L, so it has to show through. Over the gap's colour this gives pale blue.
    constexpr double opacity = 0.75;
    canvas.fill({polygon_below(plane, corners(*lower))}, mix(pale(orange), pale(blue), 1 / opacity), opacity);
    draw_frontier(canvas, plane, *lower, blue);
  }
  if (upper && !upper->is_regular()) draw_missing_corners(canvas, plane, *upper, vermilion);
}

void draw_excluded(Canvas& canvas, const Plane& plane, const Facet& half_space, Colour colour) {
  const std::vector<Point> square{{0, 0}, {plane.x.end, 0}, {plane.x.end, plane.y.end}, {0, plane.y.end}};
  const Point normal{half_space.normal[plane.x_index], half_space.normal[plane.y_index]};
  const Plane flat{plane.origin, plane.size, plane.x, plane.y};
  Path excluded;
  Path border;
  for (std::size_t i = 0; i < square.size(); ++i) {
    const Point& from = square[i];
    const Point& to = square[(i + 1) % square.size()];
    const Rational before = dot(normal, from) - half_space.bound;
    const Rational after = dot(normal, to) - half_space.bound;
    if (before > 0) excluded.push_back(flat.at(from));
    if ((before > 0) != (after > 0)) {
      const Rational share = before / (before - after);
      border.push_back(flat.at(plus(times(1 - share, from), times(share, to))));
      excluded.push_back(border.back());
    }
  }
  canvas.fill({excluded}, colour, 0.1);
  canvas.line(border, {colour, 1.5, true});
}

}  // namespace mobvi::formats::svg
