#include "mobvi/formats/results/set_json.hpp"

#include <array>

namespace mobvi::formats {
namespace {

std::string json_constraint(const Constraint& c) {
  constexpr std::array relations{"<=", "<", "="};
  return JsonObject()
      .add("normal", json_point(c.normal))
      .add_string("relation", relations.at(static_cast<std::size_t>(c.relation)))
      .add("bound", json_number(c.bound))
      .text();
}

std::string json_piece(const Polyhedron& piece) {
  return JsonObject()
      .add("constraints", json_array(piece.constraints(), json_constraint))
      .add("points", json_array(piece.generators().points, json_point))
      .add("closure_points", json_array(piece.generators().closure_points, json_point))
      .text();
}

std::string json_cone(const Polyhedron& cone) {
  return JsonObject()
      .add("constraints", json_array(cone.constraints(), json_constraint))
      .add("rays", json_array(cone.generators().rays, json_point))
      .text();
}

}  // namespace

std::string json_facet(const Facet& facet) {
  return JsonObject().add("normal", json_point(facet.normal)).add("bound", json_number(facet.bound)).text();
}

std::string json_set(const Set& set) {
  if (!set.is_regular()) return JsonObject().add("pieces", json_array(set.pieces(), json_piece)).text();
  return JsonObject()
      .add("vertices", json_array(set.vertices(), json_point))
      .add("facets", json_array(essential_facets(set), json_facet))
      .text();
}

std::string json_bounds(const Bounds& bounds) {
  return JsonObject().add("lower", json_set(bounds.lower)).add("upper", json_set(bounds.upper)).text();
}

std::string json_region(const Region& region) { return json_array(region.cones, json_cone); }

std::string json_state_bounds(const Game& game, const std::function<Bounds(State)>& bounds_at) {
  JsonObject states;
  for (const State s : game.states()) {
    throw_if_stopped();
    states.add(game.name(s), json_bounds(bounds_at(s)));
  }
  return states.text();
}

}  // namespace mobvi::formats
