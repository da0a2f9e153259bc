#include "mobvi/formats/results/certificate_json.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "mobvi/formats/results/set_json.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

constexpr std::string_view format_name = "mobvi-certificate/1";

/// Reads the sets of one state.
struct Entry {
  std::string_view state;
  std::size_t dimension;

  CertificateMismatch mismatch(const JsonValue& value, std::string_view cause) const {
    return CertificateMismatch(value.error(fmt::format("at state {}, {}", in_quotes(state), cause)));
  }

  Rational number(const JsonValue& value) const {
    Rational x = value.rational();
    if (sgn(x) < 0) throw mismatch(value, "a number is negative");
    return x;
  }

  Point point(const JsonValue& value) const {
    Point x;
    for (const JsonValue& coordinate : value.elements()) x.push_back(number(coordinate));
    if (x.size() != dimension) {
      throw mismatch(
          value, fmt::format("{} has dimension {}, but the game has {}", to_string(x), x.size(), dimension));
    }
    return x;
  }

  Set lower(const JsonValue& set) const {
    std::vector<Point> points;
    for (const JsonValue& vertex : set.at("vertices").elements()) points.push_back(point(vertex));
    return points.empty() ? Set::origin(dimension) : Set::below(std::move(points));
  }

  Set upper(const JsonValue& set) const {
    std::vector<Facet> facets;
    for (const JsonValue& facet : set.at("facets").elements()) {
      facets.push_back({point(facet.at("normal")), number(facet.at("bound"))});
    }
    return Set::within(dimension, facets);
  }
};

}  // namespace

checks::Certificate read_certificate(const Source& source, const Game& game, const Limits& limits) {
  const JsonDocument document(source, limits);
  const JsonValue root = document.root();
  root.require_format(format_name);
  checks::Certificate certificate{root.at("discount").rational(),
                                  std::vector<std::optional<Bounds>>(game.state_count())};
  std::unordered_map<std::string_view, State> states;
  for (const State s : game.states()) states.emplace(game.name(s), s);
  for (const auto& [key, value] : root.at("states").members()) {
    throw_if_stopped();
    const auto found = states.find(key.string());
    if (found == states.end()) {
      throw CertificateMismatch(key.error(fmt::format("the model has no state {}", in_quotes(key.string()))));
    }
    const Entry entry{key.string(), game.dimension()};
    certificate.states[index(found->second)] =
        Bounds{entry.lower(value.at("lower")), entry.upper(value.at("upper"))};
  }
  return certificate;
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
