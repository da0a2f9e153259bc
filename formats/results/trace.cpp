#include "mobvi/formats/results/trace.hpp"

#include "mobvi/formats/results/set_json.hpp"

namespace mobvi::formats {
namespace {

JsonObject sets_of(const Game& game, std::uint64_t number, const Rational& gap,
                   const std::function<Bounds(State)>& bounds_at) {
  JsonObject line;
  line.add_string("format", "mobvi-trace/1")
      .add("iteration", std::to_string(number))
      .add("gap", json_number(gap))
      .add("states", json_state_bounds(game, bounds_at));
  return line;
}

std::string json_mec(const Game& game, const MecAnalysis& analysis) {
  const auto json_states = [&](const Component& states) {
    return json_array(states, [&](State s) { return json_quote(game.name(s)); });
  };
  std::size_t r = 0;
  const auto json_entry = [&](const Region& region) {
    return JsonObject()
        .add("direction", json_point(any_direction(region)))
        .add("cones", json_region(region))
        .add("candidates", json_array(analysis.candidates.at(r++), json_states))
        .text();
  };
  return JsonObject()
      .add("states", json_states(analysis.mec))
      .add("regions", json_array(analysis.regions, json_entry))
      .text();
}

}  // namespace

std::string trace_line(const Game& game, const Iteration& iteration) {
  const auto bounds_at = [&](State s) {
    return Bounds{iteration.lower[index(s)], iteration.upper[index(s)]};
  };
  return sets_of(game, iteration.number, iteration.gap, bounds_at)
             .add("mecs", json_array(iteration.mecs, [&](const auto& mec) { return json_mec(game, *mec); }))
             .text() +
         "\n";
}

std::string trace_line(const Game& game, const Result& so_far) {
  return sets_of(game, so_far.iterations, so_far.gap, so_far.bounds_at).text() + "\n";
}

}  // namespace mobvi::formats
