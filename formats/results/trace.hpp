// The format mobvi-trace/1, one line of JSON per iteration; docs/formats.md describes it.
#pragma once

#include <string>

#include "mobvi/reference/runs/observer.hpp"
#include "mobvi/reference/runs/result.hpp"

namespace mobvi::formats {

/// An iteration of the reference, with its regions and candidates. The line ends in "\n".
std::string trace_line(const Game& game, const Iteration& iteration);

/// An iteration of an engine that has only sets to show.
std::string trace_line(const Game& game, const Result& so_far);

}  // namespace mobvi::formats
