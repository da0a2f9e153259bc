// The projective plane of three objectives: each direction is its point on the triangle x + y + z = 1.
#pragma once

#include <map>

#include "mobvi/formats/pictures/svg_canvas.hpp"
#include "mobvi/reference/sets/region.hpp"

namespace mobvi::paper {

Point projection(const Point& direction);

/// The corners of the convex hull of the region's projection, sorted.
std::vector<Point> projected_corners(const Region& region);

/// An open point, segment or triangle, by its corners.
using Simplex = std::vector<Point>;

/// Disjoint open simplices that each lie in one region, on these points and the corners of the triangle.
/// Points go first, then segments, then triangles, the shorter ones first; each is taken if it still fits.
std::vector<Simplex> triangulate(std::vector<Point> points, const std::map<std::string, Region>& regions);

/// "4 points, 5 segments, 2 triangles, area 1", with the area as a share of all directions.
std::string summary(const std::vector<Simplex>& complex);

/// The triangle on the page.
struct Triangle {
  formats::svg::Xy bottom_left;
  double side;
  formats::svg::Xy at(const Point& direction) const;
};

/// A region with an area is filled in a pale shade of its colour; a thinner one is drawn on top.
void draw_regions(formats::svg::Canvas& canvas, const Triangle& triangle,
                  const std::map<std::string, Region>& regions,
                  const std::map<std::string, formats::svg::Colour>& colours);

/// The complex's points and segments, each in the colour of its region.
void draw_complex(formats::svg::Canvas& canvas, const Triangle& triangle, const std::vector<Simplex>& complex,
                  const std::map<std::string, Region>& regions,
                  const std::map<std::string, formats::svg::Colour>& colours);

}  // namespace mobvi::paper
