#include "mobvi/queries/outcome_json.hpp"

#include <algorithm>

#include "mobvi/formats/results/result_json.hpp"
#include "mobvi/queries/strategy.hpp"

namespace mobvi::queries {
namespace {

using formats::json_array;
using formats::JsonObject;

std::string json_extended(const std::optional<Rational>& x) {
  return x ? formats::json_number(*x) : "\"inf\"";
}

}  // namespace

std::string json_half_space(const checks::HalfSpace& half) {
  return JsonObject()
      .add("normal", formats::json_point(half.normal))
      .add("bound", formats::json_number(half.bound))
      .text();
}

std::string json_frontier(const checks::Frontier& frontier) {
  const auto json_vertex = [&](const Point& x) {
    std::size_t i = 0;
    return json_array(x, [&](const Rational& coordinate) {
      return json_extended(std::ranges::count(frontier.unbounded, i++) > 0 ? std::nullopt
                                                                           : std::optional(coordinate));
    });
  };
  return JsonObject()
      .add("vertices", json_array(frontier.vertices, json_vertex))
      .add("facets", json_array(frontier.facets, json_half_space))
      .text();
}

void add_outcome(JsonObject& document, const Task& task, const Outcome& outcome,
                 const std::vector<Point>& directions) {
  if (outcome.sets) {
    formats::add_bounds(document, task.game, outcome.sets->bounds, outcome.sets->gap, directions);
  } else {
    document.add("gap", json_extended(outcome.gap))
        .add("objectives", formats::json_strings(measure_names(task)))
        .add("lower", json_frontier(outcome.bounds.lower))
        .add("upper", json_frontier(outcome.bounds.upper))
        .add("directions", "[]");
  }
  document.add("senses", formats::json_strings(measure_senses(task)))
      .add_string("evidence", to_string(outcome.evidence));
  if (task.query) document.add("answer", formats::json_bool(outcome.achievable));
  if (const auto& value = outcome.value) {
    document.add("value", JsonObject()
                              .add("lower", json_extended(value->lower))
                              .add("upper", json_extended(value->upper))
                              .text());
  }
  if (outcome.excluded_by) document.add("excluded_by", json_half_space(*outcome.excluded_by));
}

}  // namespace mobvi::queries
