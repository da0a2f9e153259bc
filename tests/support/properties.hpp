// RapidCheck generators of points and sets, on a coarse grid so that ties and flat sets are common.
#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <rapidcheck/gtest.h>

#include "tests/support/games.hpp"

namespace mobvi::test {

/// From `first` to `last`, both included. These functions may be called only inside a property.
inline int any_int(int first, int last) { return *rc::gen::resize(100, rc::gen::inRange(first, last + 1)); }

inline Point any_point(std::size_t dimension, int steps = 4) {
  Point x(dimension);
  for (Rational& coordinate : x) coordinate = ratio(any_int(0, steps), steps);
  return x;
}

inline Point any_ray(std::size_t dimension, int steps = 4) {
  const Point x = any_point(dimension, steps);
  return x == Point(dimension) ? Point(dimension, 1) : x;
}

inline std::vector<Point> any_points(std::size_t dimension, int most, int steps = 4) {
  std::vector<Point> points(any_int(1, most));
  for (Point& x : points) x = any_point(dimension, steps);
  return points;
}

inline Set any_set(std::size_t dimension, int steps = 4) {
  return Set::below(any_points(dimension, 5, steps));
}

inline Game any_game(std::size_t objectives) {
  const int seed = any_int(0, 1'000'000);
  return random_game(seed, objectives, any_int(2, 4));
}

}  // namespace mobvi::test
