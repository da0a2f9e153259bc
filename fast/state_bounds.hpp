// A proof about maximized reachability, read as sets at each state.
#pragma once

#include "mobvi/checks/proofs/kernel.hpp"
#include "mobvi/reference/runs/result.hpp"

namespace mobvi::fast {

/// The part of the unit box that the conclusion leaves open, and the hull of its points. May throw Stopped.
Bounds bounds_of(const checks::Conclusion& conclusion, std::size_t dimension);

/// The same from the promises and cuts at each state. The proof is read at the first call.
std::function<Bounds(State)> state_bounds(const Game& game, checks::Proof proof);

}  // namespace mobvi::fast
