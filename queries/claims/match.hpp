// Whether two properties ask about the same objectives, however they are written.
#pragma once

#include "mobvi/queries/task.hpp"

namespace mobvi::queries {

enum class Thresholds { ignore, compare };

/// For two tasks on one model, the place of each of our measures among theirs, if they have the same sides
/// and pay the same on every play. It may miss that two objectives are equal, but takes no two different ones
/// for the same. May throw Stopped.
std::optional<std::vector<std::size_t>> match(const Task& ours, const Task& theirs, Thresholds thresholds);

bool has_thresholds(const Task& task);

}  // namespace mobvi::queries
