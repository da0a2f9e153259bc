// Laying out a picture of bounds, for any number of objectives. Internal: plot.hpp is the interface.
#pragma once

#include "mobvi/formats/pictures/plot.hpp"
#include "mobvi/formats/pictures/svg_axis.hpp"
#include "mobvi/formats/pictures/svg_legend.hpp"

namespace mobvi::formats::svg {

/// All is in the coordinates of the axes.
struct Scene {
  std::vector<Axis> axes;
  Shapes bounds;
  std::vector<Point> claim;
  std::optional<PlotWitness> witness;
  std::optional<Point> strategy;
  std::vector<Key> keys;
  std::string title;
};

/// A whole SVG document.
std::string draw(const Scene& scene);

}  // namespace mobvi::formats::svg
