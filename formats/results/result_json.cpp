#include "mobvi/formats/results/result_json.hpp"

#include "mobvi/formats/results/set_json.hpp"

namespace mobvi::formats {

std::vector<std::string> objective_names(const Game& game) {
  std::vector<std::string> names;
  names.reserve(game.dimension());
  for (const Objective& objective : game.objectives()) names.push_back(objective.name);
  return names;
}

void add_bounds(JsonObject& document, const Game& game, const Bounds& bounds, const Rational& gap,
                const std::vector<Point>& directions) {
  const auto json_direction = [&](const Point& direction) {
    return JsonObject()
        .add("direction", json_point(direction))
        .add("lower", json_number(bounds.lower.along(direction)))
        .add("upper", json_number(bounds.upper.along(direction)))
        .text();
  };
  document.add("gap", json_number(gap))
      .add("objectives", json_strings(objective_names(game)))
      .add("lower", json_set(bounds.lower))
      .add("upper", json_set(bounds.upper))
      .add("directions", json_array(directions, json_direction));
}

std::string json_violation(const Game& game, const Violation& violation) {
  return JsonObject()
      .add_string("invariant", violation.invariant)
      .add("iteration", std::to_string(violation.iteration))
      .add_string("state", game.name(violation.state))
      .add("witness", json_point(violation.witness))
      .add_string("message", describe(violation, game))
      .text();
}

JsonObject json_result(const Game& game, const Result& result, const ResultExtras& extras) {
  JsonObject document;
  document.add_string("format", "mobvi-result/1")
      .add_string("status", to_string(result.status))
      .add("iterations", std::to_string(result.iterations));
  add_bounds(document, game, result.bounds, result.gap, extras.directions);
  if (extras.all_states) document.add("states", json_state_bounds(game, result.bounds_at));
  if (extras.answer) document.add("answer", json_bool(extras.answer->achievable));
  if (extras.answer && extras.answer->value) {
    const auto& [lower, upper] = *extras.answer->value;
    document.add("value",
                 JsonObject().add("lower", json_number(lower)).add("upper", json_number(upper)).text());
  }
  if (result.violation) document.add("violation", json_violation(game, *result.violation));
  document.add("warnings", json_strings(extras.warnings));
  return document;
}

}  // namespace mobvi::formats
