// An outcome in the keys of mobvi-result/1; docs/formats.md describes them.
#pragma once

#include "mobvi/formats/text/json_text.hpp"
#include "mobvi/queries/solve.hpp"

namespace mobvi::queries {

std::string json_half_space(const checks::HalfSpace& half);
std::string json_frontier(const checks::Frontier& frontier);

/// Adds "gap", "objectives", "senses", "lower", "upper", "directions" and "evidence", and for a query
/// "answer", "value" and "excluded_by". Directions are for the paper's objectives only.
void add_outcome(formats::JsonObject& document, const Task& task, const Outcome& outcome,
                 const std::vector<Point>& directions = {});

}  // namespace mobvi::queries
