// A pair of bounds as an SVG picture.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mobvi/checks/proofs/frontier.hpp"
#include "mobvi/reference/runs/result.hpp"

namespace mobvi::formats {

struct PlotWitness {
  Point point;
  /// A half-space that contains the upper bound but not the point.
  std::optional<Facet> half_space = std::nullopt;
};

struct Plot {
  /// One name per axis.
  std::vector<std::string> objectives;
  /// The upper bound may be irregular.
  Bounds bounds;
  /// Another tool's points.
  std::vector<Point> claim = {};
  std::optional<PlotWitness> witness = std::nullopt;
  std::string title = {};
};

/// A whole SVG document: a bar for one objective, a plane figure for two, a solid for three, and pairwise
/// projections for more. Positions are rounded, so a picture proves nothing. It ignores a requested stop.
/// Throws std::invalid_argument if the parts differ in dimension.
std::string to_svg(const Plot& plot);

struct FrontierWitness {
  Point point;
  /// A half-space that contains the upper bound but not the point.
  std::optional<checks::HalfSpace> half_space = std::nullopt;
};

/// Objectives of either sense. All points are in the objectives' own units.
struct FrontierPlot {
  /// One name per axis.
  std::vector<std::string> objectives;
  /// Either bound may be empty or unbounded.
  checks::FrontierBounds bounds;
  /// Another tool's points.
  std::vector<Point> claim = {};
  std::optional<FrontierWitness> witness = std::nullopt;
  std::string title = {};
  /// What a strategy ensures.
  std::optional<Point> strategy = std::nullopt;
};

/// The same kinds of picture, with the better direction marked on each axis.
std::string to_svg(const FrontierPlot& plot);

}  // namespace mobvi::formats
