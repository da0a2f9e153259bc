// Strategies for people.
#pragma once

#include "mobvi/queries/strategy.hpp"

namespace mobvi::cli {

/// Prints what the strategy ensures and its size, and then a table if it is small.
void print_strategy(const queries::Task& task, const queries::Strategy& strategy);

}  // namespace mobvi::cli
