#include "mobvi/formats/pictures/svg_scene.hpp"

#include "mobvi/formats/pictures/svg_plane.hpp"
#include "mobvi/formats/pictures/svg_space.hpp"

namespace mobvi::formats::svg {
namespace {

template <typename View>
void draw_points(Canvas& canvas, const View& view, const Scene& scene) {
  for (const Point& x : scene.claim) {
    if (!scene.witness || x != scene.witness->point) draw_symbol(canvas, view.at(x), Symbol::diamond, ink);
  }
  if (scene.witness) draw_symbol(canvas, view.at(scene.witness->point), Symbol::cross, purple);
  if (scene.strategy) draw_symbol(canvas, view.at(*scene.strategy), Symbol::ring, green);
}

/// The line through the middle of the bar for one objective.
struct Bar {
  Xy origin;
  double size;
  Axis axis;
  Xy at(const Point& x) const { return origin + Xy{size * place(axis, x[0]), 0}; }
};

// Each of these draws from `top` down, and returns the bottom right corner of the room that it took.

Xy draw_bar(Canvas& canvas, const Scene& scene, double top) {
  const Axis& axis = scene.axes[0];
  const Bar bar{{40, top + 28}, 420, axis};
  const Xy half{0, 16};
  const auto& [lower, upper] = scene.bounds;
  const auto tip = [&](const Set& set) { return bar.at({set.along({1})}); };
  if (upper) canvas.fill({rectangle(bar.at({0}) - half, tip(*upper) + half)}, pale(orange));
  if (lower) canvas.fill({rectangle(bar.at({0}) - half, tip(*lower) + half)}, pale(blue));
  if (upper) canvas.line({tip(*upper) - half, tip(*upper) + half}, {vermilion, 3.2});
  if (lower) canvas.line({tip(*lower) - half, tip(*lower) + half}, {blue, 1.6});
  const Xy start = bar.origin + Xy{0, 24};
  canvas.line({start, start + Xy{bar.size, 0}}, {});
  for (const Tick& tick : axis.ticks) {
    const Xy foot = start + Xy{tick.place * bar.size, 0};
    canvas.line({foot, foot + Xy{0, 5}}, {});
    canvas.text(foot + Xy{0, 15}, tick.label, {12});
  }
  draw_name(canvas, axis, start + Xy{bar.size / 2, 37}, {0, 1}, {14}, bar.size - 10);
  if (scene.witness && scene.witness->half_space && scene.witness->half_space->normal[0] > 0) {
    const Xy limit = bar.at({scene.witness->half_space->bound / scene.witness->half_space->normal[0]});
    canvas.fill({rectangle(limit - half, bar.at({axis.end}) + half)}, purple, 0.1);
    canvas.line({limit - 1.5 * half, limit + 1.5 * half}, {purple, 1.5, true});
  }
  draw_points(canvas, bar, scene);
  return {500, start.y + 55 + mark_room(axis)};
}

/// One panel per pair of objectives, in a triangle whose columns share their first axis.
Xy draw_planes(Canvas& canvas, const Scene& scene, double top) {
  const std::vector<Axis>& axes = scene.axes;
  const double size = axes.size() == 2 ? 380 : 180;
  const double marks = mark_room(axes[0]);
  const Xy pitch{size + 85 + marks, size + 68 + marks};
  for (std::size_t y = 1; y < axes.size(); ++y) {
    for (std::size_t x = 0; x < y; ++x) {
      const Xy origin{80 + marks + static_cast<double>(x) * pitch.x,
                      top + static_cast<double>(y) * pitch.y - 56 - marks};
      const Plane plane{origin, size, axes[x], axes[y], x, y};
      draw_axes(canvas, plane);
      draw_bounds(canvas, plane, scene.bounds);
      if (scene.witness && scene.witness->half_space) {
        const Facet& cut = *scene.witness->half_space;
        const Point& point = scene.witness->point;
        // A projection that loses the separation would suggest that the witness is allowed.
        if (axes.size() == 2 || cut.normal[x] * point[x] + cut.normal[y] * point[y] > cut.bound) {
          draw_excluded(canvas, plane, cut, purple);
        }
      }
      draw_points(canvas, plane, scene);
    }
  }
  return static_cast<double>(axes.size() - 1) * pitch + Xy{35, top};
}

/// The axis turned round, if need be.
Axis better_at_end(Axis axis) {
  if (axis.better != Better::at_start) return axis;
  axis.better = Better::at_end;
  for (Tick& tick : axis.ticks) tick.place = 1 - tick.place;
  return axis;
}

Xy draw_solid(Canvas& canvas, const Scene& scene, double top) {
  const std::vector<Axis>& axes = scene.axes;
  const double marks = mark_room(axes[0]);
  const Space space{{255 + marks, top + 262},
                    280,
                    {better_at_end(axes[0]), better_at_end(axes[1]), better_at_end(axes[2])}};
  draw_axes(canvas, space);
  draw_bounds(canvas, space, scene.bounds);
  if (scene.witness && scene.witness->half_space)
    draw_excluded(canvas, space, *scene.witness->half_space, purple);
  if (scene.witness) {
    // One position on the page stands for a whole line of sight; a plumb line settles the depth.
    const Point& point = scene.witness->point;
    const Xy foot = space.at({point[0], point[1], 0});
    canvas.line({space.at(point), foot}, {purple, 1});
    canvas.dot(foot, 2, purple);
  }
  draw_points(canvas, space, scene);
  return {540 + marks, top + 500 + marks};
}

}  // namespace

std::string draw(const Scene& scene) {
  const double top = scene.title.empty() ? 10 : 38;
  Canvas canvas;
  const Xy end = scene.axes.size() == 1   ? draw_bar(canvas, scene, top)
                 : scene.axes.size() == 3 ? draw_solid(canvas, scene, top)
                                          : draw_planes(canvas, scene, top);
  if (!scene.title.empty()) {
    const auto length = static_cast<std::size_t>((end.x - 20) / text_width("x", 14));
    canvas.text({end.x / 2, 22}, legible(scene.title, length), {14});
  }
  const double height = draw_legend(canvas, scene.keys, end.y, end.x);
  return canvas.document({end.x, height},
                         scene.title.empty() ? "Bounds on the Pareto frontier" : scene.title);
}

}  // namespace mobvi::formats::svg
