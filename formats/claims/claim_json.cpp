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

bool has_format(JsonValue object, std::string_view format) {
  const auto found = object.find("format");
  return found && found->string() == format;
}

bool is_trace(JsonValue root) {
  return root.kind() == JsonKind::array || root.find("iteration") || has_format(root, "mobvi-trace/1");
}

/// Of a file that has a document on each line; none for any other.
std::vector<std::string_view> document_lines(const Source& source) {
  std::vector<std::string_view> lines = content_lines(source.text);
  if (lines.size() < 2 || !lines[0].starts_with('{') || !lines[0].ends_with('}') ||
      !lines[1].starts_with('{'))
    lines.clear();
  return lines;
}

std::vector<JsonValue> results_of(JsonValue root) {
  if (!has_format(root, "mobvi-results/1")) return {root};
  std::vector<JsonValue> results = root.at("results").elements();
  if (results.empty()) throw root.at("results").error("there is no result");
  return results;
}

std::optional<JsonValue> find_present(JsonValue object, std::string_view key) {
  const auto value = object.find(key);
  return value && value->kind() != JsonKind::null ? value : std::nullopt;
}

bool is_infinity(JsonValue value) { return value.kind() == JsonKind::string && value.string() == "inf"; }

class JsonClaimReader {
 public:
  explicit JsonClaimReader(const ClaimContext& context) : context_(&context), places_(context.axes.places) {
    if (!places_.empty()) return;
    places_.resize(context.dimension());
    std::iota(places_.begin(), places_.end(), 0);
  }

  void read_document(JsonValue root) {
    if (is_trace(root)) {
      context_->choose({place(root)});
      if (root.kind() != JsonKind::array) return read_iteration(root);
      for (const JsonValue iteration : root.elements()) read_iteration(iteration);
      return;
    }
    const std::vector<JsonValue> results = results_of(root);
    std::vector<std::string_view> places;
    places.reserve(results.size());
    for (const JsonValue result : results) places.push_back(place(result));
    read_result(results[context_->choose(places)]);
  }

  void read_iteration(JsonValue line) {
    if (line.find("format")) line.require_format("mobvi-trace/1");
    file.format = "trace";
    require_game(line);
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
      if (part.lower || part.upper) file.bounds.push_back(std::move(part));
    }
  }

  Reading file;

 private:
  void read_result(JsonValue root) {
    if (const auto refusal = root.find("refused"))
      throw refusal->error("this property was refused, so it has no result");
    if (root.find("format")) root.require_format("mobvi-result/1");
    file.format = "result";
    read_order(root);
    read_answer(root);
    const Game* game = context_->axes.game;
    if (root.find("vertices") && game == nullptr) {
      file.statement.inner = file.statement.outer = read_frontier(root);
    } else if (root.find("vertices")) {
      const Set set = read_set(root);
      file.bounds.push_back({game->initial(), set, set});
    } else if (root.find("lower") || root.find("upper") || !(root.find("states") || file.statement.answer)) {
      if (game != nullptr) {
        file.bounds.push_back(read_bounds(root, game->initial()));
      } else {
        const auto [lower, upper] = find_sides(root);
        if (lower) file.statement.inner = read_frontier(*lower);
        if (upper) file.statement.outer = read_frontier(*upper);
      }
    }
    if (const auto states = root.find("states")) {
      require_game(*states);
      for (const auto& [name, bounds] : states->members())
        file.bounds.push_back(read_bounds(bounds, find_state(name)));
    }
  }

  void require_game(JsonValue value) const {
    if (context_->axes.game != nullptr) return;
    throw value.error("bounds by state are judged only where all objectives are maximized reachability");
  }

  void read_answer(JsonValue root) {
    const auto answer = find_present(root, "answer");
    const auto value = find_present(root, "value");
    if (!answer && !value) return;
    file.statement.answer = {!answer || answer->boolean()};
    if (!value || !file.statement.answer->achievable) return;
    const auto end = [&](std::string_view key) -> std::optional<Rational> {
      const JsonValue number = value->kind() == JsonKind::object ? value->at(key) : *value;
      if (is_infinity(number)) return std::nullopt;
      return context_->not_negative(number.rational(), place(number));
    };
    file.statement.answer->value = {end("lower"), end("upper")};
  }

  std::string_view place(JsonValue value) const {
    return std::string_view(context_->source.text).substr(value.offset());
  }

  void note(const std::string& text) {
    if (std::ranges::count(file.notes, text) == 0) file.notes.push_back(text);
  }

  std::vector<JsonValue> one_per_objective(JsonValue list) const {
    std::vector<JsonValue> items = list.elements();
    if (items.size() == places_.size()) return items;
    throw list.error(fmt::format("the number of objectives is {} in the claim, but {} in the game",
                                 items.size(), places_.size()));
  }

  void read_order(JsonValue object) {
    if (const auto objectives = object.find("objectives")) read_names(one_per_objective(*objectives));
    const auto list = object.find("senses");
    if (!list) return;
    const std::vector<JsonValue> senses = one_per_objective(*list);
    for (std::size_t i = 0; i < places_.size(); ++i) {
      const std::string ours = to_string(context_->axes.senses[i]);
      if (senses[places_[i]].string() == ours) continue;
      throw senses[places_[i]].error(fmt::format("this answers another question: in ours, {} is {}imized",
                                                 in_quotes(context_->axes.names[i]), ours));
    }
  }

  void read_names(const std::vector<JsonValue>& objectives) {
    if (!context_->axes.places.empty()) return;
    std::vector<std::string> names;
    names.reserve(objectives.size());
    for (const JsonValue name : objectives) names.emplace_back(name.string());
    if (names == context_->axes.names) {
      std::iota(places_.begin(), places_.end(), 0);
      return;
    }
    const auto places = context_->places_among(names);
    if (places) places_ = *places;
    if (places && std::ranges::is_sorted(places_)) return;
    if (!places) {
      for (std::size_t i = 0; i < names.size(); ++i)
        context_->refuse_misplaced(names[i], i, place(objectives[i]));
      file.other_names = names;
    }
    note(fmt::format("the claim's objectives {} were matched with ours by {}", listed(names),
                     places ? "name" : "position"));
  }

  State find_state(JsonValue name) {
    const Game& game = *context_->axes.game;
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
      for (Rational& coordinate : points.back())
        coordinate = context_->not_negative(coordinate, place(value));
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

  /// For objectives of any kind, only vertices are read, and they may be infinite or absent.
  checks::Frontier read_frontier(JsonValue set) const {
    checks::Frontier frontier;
    for (const JsonValue vertex : (set.kind() == JsonKind::array ? set : set.at("vertices")).elements()) {
      const std::vector<JsonValue> written = vertex.elements();
      context_->require_dimension(written.size(), place(vertex));
      Point x;
      std::vector<std::size_t> unbounded;
      bool is_worthless = false;
      for (std::size_t i = 0; i < places_.size(); ++i) {
        const JsonValue number = written[places_[i]];
        x.push_back(is_infinity(number) ? 0 : context_->not_negative(number.rational(), place(number)));
        if (!is_infinity(number)) continue;
        unbounded.push_back(i);
        is_worthless = is_worthless || context_->axes.senses[i] == checks::Sense::min;
      }
      if (is_worthless) continue;
      if (!frontier.vertices.empty() && unbounded != frontier.unbounded)
        throw vertex.error("a maximized coordinate must be infinite in every vertex, or in none");
      frontier.vertices.push_back(std::move(x));
      frontier.unbounded = std::move(unbounded);
    }
    return frontier;
  }

  static std::pair<std::optional<JsonValue>, std::optional<JsonValue>> find_sides(JsonValue object) {
    const auto side = [&](std::string_view key) -> std::optional<JsonValue> {
      if (const auto value = find_present(object, key)) return value;
      // A misspelt side would otherwise go unjudged.
      for (const JsonMember& member : object.members()) {
        const std::string_view other = member.key.string();
        const std::string hint =
            other == "lower" || other == "upper" ? "" : suggestion(other, {std::string(key)});
        if (!hint.empty()) throw member.key.error("unknown key " + in_quotes(other) + hint);
      }
      return std::nullopt;
    };
    const std::pair sides{side("lower"), side("upper")};
    if (!object.find("lower") && !object.find("upper"))
      throw object.error(R"(expected the key "lower" or "upper")");
    return sides;
  }

  checks::ClaimedBounds read_bounds(JsonValue object, State s) const {
    const auto [lower, upper] = find_sides(object);
    checks::ClaimedBounds part{s, std::nullopt, std::nullopt};
    if (lower) part.lower = read_set(*lower);
    if (upper) part.upper = read_set(*upper);
    if (lower && !part.lower->is_regular()) throw lower->error("a lower bound needs vertices");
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

Reading read_json_claim(const ClaimContext& context) {
  const std::vector<std::string_view> lines = document_lines(context.source);
  JsonClaimReader reader(context);
  if (lines.empty()) {
    reader.read_document(JsonDocument(context.source, context.options.limits).root());
  } else {
    context.choose({lines[0]});
  }
  for (const std::string_view line : lines)
    reader.read_iteration(JsonDocument(context.source, line, context.options.limits).root());
  return std::move(reader.file);
}

std::vector<Heading> read_json_headings(const Source& source, const Limits& limits) {
  if (!document_lines(source).empty()) return {Heading{}};
  const JsonDocument document(source, limits);
  if (is_trace(document.root())) return {Heading{}};
  std::vector<Heading> headings;
  for (const JsonValue result : results_of(document.root())) {
    headings.push_back({.offset = result.offset()});
    if (const auto property = find_present(result, "property")) headings.back().property = property->string();
  }
  return headings;
}

}  // namespace mobvi::formats
