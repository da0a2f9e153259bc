// Claims in our own formats, mobvi-result/1 and mobvi-trace/1, of which other tools need write only a part.
#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "mobvi/formats/claims/claim_readers.hpp"
#include "mobvi/formats/text/json.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

class JsonClaimReader {
 public:
  explicit JsonClaimReader(const ClaimContext& context)
      : context_(&context), places_(context.game.dimension()) {
    std::iota(places_.begin(), places_.end(), 0);
  }

  void read_document(JsonValue root) {
    if (root.kind() == JsonKind::array) {
      for (const JsonValue iteration : root.elements()) read_iteration(iteration);
      return;
    }
    if (root.find("iteration") || has_format(root, "mobvi-trace/1")) return read_iteration(root);
    if (has_format(root, "mobvi-results/1")) {
      const std::vector<JsonValue> results = root.at("results").elements();
      std::vector<std::string_view> places;
      places.reserve(results.size());
      for (const JsonValue result : results) places.push_back(place(result));
      root = results[context_->choose(places)];
    } else {
      context_->choose({place(root)});
    }
    if (root.find("format")) root.require_format("mobvi-result/1");
    file.format = "result";
    read_order(root);
    const State initial = context_->game.initial();
    if (root.find("vertices")) {
      const Set set = read_set(root);
      file.claim.push_back({initial, set, set});
    } else if (root.find("lower") || root.find("upper") || !root.find("states")) {
      file.claim.push_back(read_bounds(root, initial));
    }
    if (const auto states = root.find("states")) {
      for (const auto& [name, bounds] : states->members())
        file.claim.push_back(read_bounds(bounds, find_state(name)));
    }
  }

  void read_iteration(JsonValue line) {
    if (line.find("format")) line.require_format("mobvi-trace/1");
    file.format = "trace";
    read_order(line);
    const std::uint64_t iteration = line.at("iteration").count();
    if (iteration < iteration_) {
      throw line.at("iteration")
          .error(fmt::format("iteration {} follows iteration {}", iteration, iteration_));
    }
    iteration_ = iteration;
    for (const auto& [name, bounds] : line.at("states").members()) {
      checks::ClaimedBounds part = read_bounds(bounds, find_state(name));
      part.iteration = iteration;
      // An iterate that repeats cannot be the first wrong one.
      auto& [lower, upper] = latest_[part.state];
      for (const auto& [now, before] : {std::tie(part.lower, lower), std::tie(part.upper, upper)}) {
        if (now && now == before) now.reset();
        if (now) before = now;
      }
      if (part.lower || part.upper) file.claim.push_back(std::move(part));
    }
  }

  ClaimFile file;

 private:
  static bool has_format(JsonValue object, std::string_view format) {
    const auto found = object.find("format");
    return found && found->string() == format;
  }

  std::string_view place(JsonValue value) const {
    return std::string_view(context_->source.text).substr(value.offset());
  }

  void note(const std::string& text) {
    if (std::ranges::count(file.notes, text) == 0) file.notes.push_back(text);
  }

  void read_order(JsonValue object) {
    const auto objectives = object.find("objectives");
    if (!objectives) return;
    std::vector<std::string> names;
    for (const JsonValue name : objectives->elements()) names.emplace_back(name.string());
    if (names.size() != places_.size()) {
      throw objectives->error(fmt::format("the number of objectives is {} in the claim, but {} in the game",
                                          names.size(), places_.size()));
    }
    const auto places = context_->places_among(names);
    if (places) places_ = *places;
    if (places && std::ranges::is_sorted(places_)) return;
    note(fmt::format("the claim's objectives {} were matched with ours by {}", listed(names),
                     places ? "name" : "position"));
  }

  State find_state(JsonValue name) {
    const Game& game = context_->game;
    if (states_.empty()) {
      for (const State s : game.states()) states_.emplace(game.name(s), s);
    }
    const std::string_view text = name.string();
    if (const auto found = states_.find(text); found != states_.end()) return found->second;
    if (!text.empty() && text.size() < 10 && std::ranges::all_of(text, is_digit) &&
        name.count() < game.state_count()) {
      note("states given by number were counted from 0 in the model's order");
      return static_cast<State>(name.count());
    }
    std::vector<std::string> known;
    for (const State s : game.states()) known.push_back(game.name(s));
    throw name.error("unknown state " + in_quotes(text) + suggestion(text, known));
  }

  /// In the order of our objectives.
  Point read_vector(JsonValue value) const {
    const Point written = value.point(places_.size());
    Point x;
    for (const std::size_t i : places_) x.push_back(written[i]);
    return x;
  }

  std::vector<Point> read_points(JsonValue list) const {
    std::vector<Point> points;
    for (const JsonValue value : list.elements()) {
      points.push_back(read_vector(value));
      for (Rational& coordinate : points.back()) coordinate = context_->probability(coordinate, place(value));
    }
    return points;
  }

  Set read_facets(JsonValue list) const {
    std::vector<Facet> facets;
    for (const JsonValue value : list.elements()) {
      const Facet facet{read_vector(value.at("normal")), value.at("bound").rational()};
      if (sgn(facet.bound) < 0 || !dominated(Point(places_.size()), facet.normal)) {
        throw value.error("a facet has no negative numbers");
      }
      facets.push_back(facet);
    }
    return Set::within(places_.size(), facets);
  }

  Set read_pieces(JsonValue list) const {
    std::vector<Polyhedron> pieces;
    for (const JsonValue piece : list.elements()) {
      const Generators generators{
          read_points(piece.at("points")), read_points(piece.at("closure_points")), {}};
      if (generators.points.empty()) throw piece.error("a piece needs at least one point");
      pieces.push_back(Polyhedron::from_generators(places_.size(), generators));
    }
    if (pieces.empty()) throw list.error("a set needs at least one piece");
    return Set::from_pieces(places_.size(), pieces);
  }

  Set read_set(JsonValue set) const {
    throw_if_stopped();
    if (set.kind() != JsonKind::array && !set.find("vertices")) {
      if (const auto facets = set.find("facets")) return read_facets(*facets);
      if (const auto pieces = set.find("pieces")) return read_pieces(*pieces);
    }
    const JsonValue vertices = set.kind() == JsonKind::array ? set : set.at("vertices");
    std::vector<Point> points = read_points(vertices);
    if (points.empty()) throw vertices.error("a set needs at least one vertex");
    return Set::below(std::move(points));
  }

  checks::ClaimedBounds read_bounds(JsonValue object, State s) const {
    const auto side = [&](std::string_view key) -> std::optional<Set> {
      const auto value = object.find(key);
      if (value && value->kind() != JsonKind::null) return read_set(*value);
      // A misspelt side would otherwise go unjudged.
      for (const JsonMember& member : object.members()) {
        const std::string_view other = member.key.string();
        const std::string hint =
            other == "lower" || other == "upper" ? "" : suggestion(other, {std::string(key)});
        if (!hint.empty()) throw member.key.error("unknown key " + in_quotes(other) + hint);
      }
      return std::nullopt;
    };
    checks::ClaimedBounds part{s, side("lower"), side("upper")};
    if (!object.find("lower") && !object.find("upper"))
      throw object.error(R"(expected the key "lower" or "upper")");
    if (part.lower && !part.lower->is_regular())
      throw object.at("lower").error("a lower bound needs vertices");
    return part;
  }

  const ClaimContext* context_;
  /// For each of our objectives, its coordinate in the file.
  std::vector<std::size_t> places_;
  std::unordered_map<std::string_view, State> states_;
  std::unordered_map<State, std::pair<std::optional<Set>, std::optional<Set>>> latest_;
  std::uint64_t iteration_ = 0;
};

}  // namespace

ClaimFile read_json_claim(const ClaimContext& context) {
  const std::vector<std::string_view> lines = content_lines(context.source.text);
  JsonClaimReader reader(context);
  if (lines.size() > 1 && lines[0].starts_with('{') && lines[0].ends_with('}') && lines[1].starts_with('{')) {
    for (const std::string_view line : lines) {
      reader.read_iteration(JsonDocument(context.source, line, context.options.limits).root());
    }
  } else {
    reader.read_document(JsonDocument(context.source, context.options.limits).root());
  }
  return std::move(reader.file);
}

}  // namespace mobvi::formats
