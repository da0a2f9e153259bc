#include "mobvi/formats/results/certificate_json.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "mobvi/formats/results/exact_text.hpp"
#include "mobvi/formats/results/set_json.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

constexpr std::string_view format_name = "mobvi-certificate/1";

using checks::Exact;

/// Reads the lists of one state.
struct Entry {
  std::string_view state;
  std::size_t dimension;
  const Limits& limits;

  CertificateMismatch mismatch(const JsonValue& value, std::string_view cause) const {
    return CertificateMismatch(value.error(fmt::format("at state {}, {}", in_quotes(state), cause)));
  }

  void add_number(const JsonValue& value, std::vector<Exact>& list) const {
    list.push_back(exact_in(value, limits));
    if (list.back().sign() < 0) throw mismatch(value, "a number is negative");
  }

  void add_point(const JsonValue& value, std::vector<Exact>& list) const {
    const std::vector<JsonValue> coordinates = value.elements();
    for (const JsonValue& coordinate : coordinates) add_number(coordinate, list);
    if (coordinates.size() != dimension) {
      throw mismatch(value,
                     fmt::format("{} has dimension {}, but the game has {}",
                                 to_string(value.point(coordinates.size())), coordinates.size(), dimension));
    }
  }

  checks::ListedCertificate::Lists lists(const JsonValue& bounds) const {
    checks::ListedCertificate::Lists found;
    const std::vector<JsonValue> vertices = bounds.at("lower").at("vertices").elements();
    found.vertices.reserve(vertices.size() * dimension);
    for (const JsonValue& vertex : vertices) add_point(vertex, found.vertices);
    const std::vector<JsonValue> facets = bounds.at("upper").at("facets").elements();
    found.facets.reserve(facets.size() * (dimension + 1));
    for (const JsonValue& facet : facets) {
      add_point(facet.at("normal"), found.facets);
      add_number(facet.at("bound"), found.facets);
    }
    return found;
  }
};

}  // namespace

checks::ListedCertificate read_listed_certificate(const JsonValue& root, const Game& game,
                                                  const Limits& limits) {
  root.require_format(format_name);
  checks::ListedCertificate certificate{root.at("discount").rational(), {}};
  certificate.states.resize(game.state_count());
  std::unordered_map<std::string_view, State> states;
  for (const State s : game.states()) states.emplace(game.name(s), s);
  for (const auto& [key, value] : root.at("states").members()) {
    throw_if_stopped();
    const auto found = states.find(key.string());
    if (found == states.end()) {
      throw CertificateMismatch(key.error(fmt::format("the model has no state {}", in_quotes(key.string()))));
    }
    certificate.states[index(found->second)] = Entry{key.string(), game.dimension(), limits}.lists(value);
  }
  return certificate;
}

checks::Certificate read_certificate(const Source& source, const Game& game, const Limits& limits) {
  const checks::ListedCertificate lists =
      read_listed_certificate(JsonDocument(source, limits).root(), game, limits);
  return as_sets(lists, game.dimension());
}

void write_certificate(const Game& game, const Result& result,
                       const std::function<void(std::string_view)>& write) {
  write(fmt::format(R"({{"format": "{}", "discount": {}, "states": {{)", format_name,
                    json_number(result.discount.value())));
  const StateMask reachable = reachable_states(game);
  std::string_view separator = "\n";
  for (const State s : game.states()) {
    if (!reachable[index(s)]) continue;
    const Bounds bounds = result.bounds_at(s);
    write(fmt::format(R"({} {}: {{"lower": {{"vertices": {}}}, "upper": {{"facets": {}}}}})", separator,
                      json_quote(game.name(s)), json_array(bounds.lower.vertices(), json_point),
                      json_array(essential_facets(bounds.upper), json_facet)));
    separator = ",\n";
  }
  write("}}\n");
}

}  // namespace mobvi::formats
