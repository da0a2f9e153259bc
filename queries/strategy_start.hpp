// How a strategy begins: with a draw among promises.
#pragma once

#include <optional>
#include <vector>

#include "mobvi/checks/proofs/payoffs.hpp"

namespace mobvi::queries {

/// Whether x is at least as good as the goal in every payoff.
bool meets(const std::vector<checks::Payoff>& payoffs, const Point& x, const Point& goal);

/// A probability for each point, such that the mixture meets the goal; nothing if none does. Few are
/// positive, and they are short decimals where that will do. The mixture beats the goal in each payoff in
/// which any can.
std::optional<Point> mixture_for(const std::vector<checks::Payoff>& payoffs, const std::vector<Point>& points,
                                 const Point& goal);

}  // namespace mobvi::queries
