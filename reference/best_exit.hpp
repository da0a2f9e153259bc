// The best exit of a set of states (Section 4.1 of the paper).
#pragma once

#include "mobvi/reference/bellman.hpp"
#include "mobvi/reference/graphs/end_components.hpp"

namespace mobvi {

/// BE^f(T). The exits are Maximizer's actions that leave T.
Set best_exit(const Component& component, const Bound& f);

}  // namespace mobvi
