// From one P, R or T operator to its objective.
#pragma once

#include "mobvi/formats/models/prism/context.hpp"
#include "mobvi/formats/models/prism/statements.hpp"

namespace mobvi::formats::prism {

/// Throws Fault, or InputError for a mistake in a reward structure.
Aim aim_of(const ObjectiveSyntax& syntax, checks::Sense sense, Context& context);

}  // namespace mobvi::formats::prism
