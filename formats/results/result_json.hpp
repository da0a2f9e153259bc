// The format mobvi-result/1; docs/formats.md describes it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mobvi/formats/text/json_text.hpp"
#include "mobvi/reference/runs/query.hpp"
#include "mobvi/reference/runs/result.hpp"

namespace mobvi::formats {

/// What a result document holds beside the bounds at the initial state.
struct ResultExtras {
  std::vector<Point> directions;
  bool all_states = false;
  /// For a threshold or numerical query.
  std::optional<Answer> answer;
  std::vector<std::string> warnings;
};

std::vector<std::string> objective_names(const Game& game);

/// Adds "gap", "objectives", "lower", "upper" and "directions".
void add_bounds(JsonObject& document, const Game& game, const Bounds& bounds, const Rational& gap,
                const std::vector<Point>& directions);

std::string json_violation(const Game& game, const Violation& violation);

/// A whole result, to which the caller may add keys.
JsonObject json_result(const Game& game, const Result& result, const ResultExtras& extras = {});

}  // namespace mobvi::formats
