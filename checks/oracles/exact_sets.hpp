// Exactly what Maximizer can ensure of several sums at once, where a finite method finds it.
#pragma once

#include <optional>
#include <vector>

#include "mobvi/checks/oracles/arena.hpp"
#include "mobvi/reference/sets/polyhedron.hpp"

namespace mobvi::checks::oracle {

/// All that is no better than a mixture of the vertices. With no vertex it is empty.
using Hull = DoubleDescription;

Hull hull_of(const std::vector<Sense>& senses, std::vector<Point> points);

/// By backward induction. Nothing if the arena has a cycle other than a position that the play never leaves,
/// if a maximized sum can be infinite, or if some set has more than `most` vertices. A strategy under which a
/// minimized sum is infinite gives no point. May throw Stopped.
std::optional<Hull> backward_induction(const Arena& arena, std::size_t most);

/// A set lies between these two. The outer one has only its constraints.
struct Enclosure {
  Hull inner;
  Hull outer;
  bool is_exact;
};

/// By linear programming, as if Maximizer made every choice. One program counts as the cube of the arena's
/// number of choices, and the result is exact unless that exceeds `work` in all. Nothing if a maximized sum
/// can be infinite, or if the work allows no program. May throw Stopped.
std::optional<Enclosure> linear_program(const Arena& arena, std::size_t work);

}  // namespace mobvi::checks::oracle
