// to_json and read_strategy of strategy.hpp.
#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "mobvi/formats/results/exact_text.hpp"
#include "mobvi/formats/text/json_text.hpp"
#include "mobvi/formats/text/text.hpp"
#include "mobvi/queries/strategy_merge.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::queries {
namespace {

using checks::Exact;
using formats::in_quotes;
using formats::json_array;
using formats::json_quote;
using formats::JsonValue;
using Draw = Strategy::Draw;

constexpr std::string_view format_name = "mobvi-strategy/1";

std::string json_probability(const Exact& p) {
  return p == 1 ? R"("1")" : formats::json_number(p.rational());
}

std::string json_draws(std::span<const Draw> draws) {
  return json_array(draws, [](const Draw& draw) {
    return fmt::format(R"({{"node": {}, "probability": {}}})", draw.node, json_probability(draw.probability));
  });
}

std::string json_move(const Game& game, const Strategy& strategy, State s, const Strategy::Move& move) {
  formats::JsonObject next;
  const auto state_of = [&](const Draw& draw) { return strategy.nodes[draw.node].state; };
  for (const Transition t : game.transitions(move.action)) {
    next.add(game.name(t.target), json_draws(std::ranges::equal_range(move.next, t.target, {}, state_of)));
  }
  formats::JsonObject object;
  object.add("action", std::to_string(index(move.action) - index(game.actions(s)[0])));
  object.add_string("name", game.name(move.action));
  if (game.player(s) == Player::maximizer) object.add("probability", json_probability(move.probability));
  return object.add("next", next.text()).text();
}

[[noreturn]] void refuse(const JsonValue& value, std::string_view cause) {
  throw StrategyMismatch(value.error(cause));
}

class NodeReader {
 public:
  /// Without sides, the first node at each state tells whose it is.
  NodeReader(const Game& game, bool has_sides, const formats::Limits& limits)
      : game_(game), limits_(limits), owners_(game.state_count()) {
    for (const State s : game.states()) {
      states_.emplace(game.name(s), s);
      if (has_sides) owners_[index(s)] = game.player(s);
    }
  }

  Strategy read(const JsonValue& root) && {
    const std::vector<JsonValue> values = root.at("nodes").elements();
    require_within(root.at("nodes"), values.size(), limits_.max_states, "states");
    for (const JsonValue& value : values) nodes_.push_back({state_named(value.at("state")), {}});
    for (std::size_t k = 0; k < values.size(); ++k) {
      throw_if_stopped();
      nodes_[k].moves = moves_at(nodes_[k].state, values[k].at("moves"));
    }
    std::vector<Draw> start;
    add_draws(root.at("start"), game_.initial(), start);
    tidy(start, nodes_);
    return {{}, std::move(start), std::move(nodes_)};
  }

 private:
  static void require_within(const JsonValue& value, std::size_t count, std::size_t limit,
                             const char* things) {
    if (count <= limit) return;
    throw value.error(
        fmt::format("the strategy has more than {0} {1}; --max-{1} sets this limit", limit, things));
  }

  std::string name(State s) const { return in_quotes(game_.name(s)); }

  State state_named(const JsonValue& value) const {
    const auto found = states_.find(value.string());
    if (found == states_.end()) refuse(value, "the model has no state " + in_quotes(value.string()));
    return found->second;
  }

  Exact probability_in(const JsonValue& object, Exact& total) const {
    Exact p = formats::exact_in(object.at("probability"), limits_);
    if (p.sign() < 0) refuse(object.at("probability"), "a probability is negative");
    total += p;
    return p;
  }

  static void require_one(const JsonValue& list, const Exact& total) {
    if (total != 1) refuse(list, "the probabilities sum to " + in_quotes(to_string(total.rational())));
  }

  void add_draws(const JsonValue& list, State s, std::vector<Draw>& draws) {
    Exact total;
    for (const JsonValue& draw : list.elements()) {
      require_within(draw, ++draws_, limits_.max_transitions, "transitions");
      const JsonValue place = draw.at("node");
      const std::uint64_t node = place.count();
      if (node >= nodes_.size()) {
        refuse(place, fmt::format("there is no node {} among {}, which count from 0", node, nodes_.size()));
      }
      if (nodes_[node].state != s) {
        refuse(place,
               fmt::format("node {} is at state {}, not at {}", node, name(nodes_[node].state), name(s)));
      }
      Exact p = probability_in(draw, total);
      if (p.sign() > 0) draws.push_back({static_cast<std::uint32_t>(node), std::move(p)});
    }
    require_one(list, total);
  }

  Strategy::Move move_at(State s, const JsonValue& value) {
    const std::uint64_t place = value.at("action").count();
    if (place >= game_.actions(s).size()) {
      refuse(value.at("action"), fmt::format("state {} has no action {} among {}, which count from 0",
                                             name(s), place, game_.actions(s).size()));
    }
    Strategy::Move move{game_.actions(s)[place], 1, {}};
    if (const auto label = value.find("name"); label && label->string() != game_.name(move.action)) {
      refuse(*label, fmt::format("action {} of state {} is named {}", place, name(s),
                                 in_quotes(game_.name(move.action))));
    }
    const std::span<const Transition> transitions = game_.transitions(move.action);
    const std::vector<formats::JsonMember> next = value.at("next").members();
    for (const auto& [key, draws] : next) {
      const State t = state_named(key);
      if (!std::ranges::binary_search(transitions, t, {}, &Transition::target)) {
        refuse(key, fmt::format("state {} is no successor of this action", name(t)));
      }
      add_draws(draws, t, move.next);
    }
    for (const Transition t : transitions) {
      if (next.size() < transitions.size() && !value.at("next").find(game_.name(t.target))) {
        refuse(value.at("next"), fmt::format("the successor {} is missing", name(t.target)));
      }
    }
    tidy(move.next, nodes_);
    return move;
  }

  std::vector<Strategy::Move> moves_at(State s, const JsonValue& list) {
    std::optional<Player>& owner = owners_[index(s)];
    std::vector<Strategy::Move> moves;
    Exact total;
    for (const JsonValue& value : list.elements()) {
      const Player chooser = value.find("probability") ? Player::maximizer : Player::minimizer;
      if (owner.value_or(chooser) != chooser) {
        refuse(value,
               fmt::format(
                   chooser == Player::maximizer
                       ? fmt::runtime("state {} is Minimizer's, so its moves have no probability")
                       : fmt::runtime("state {} is Maximizer's, so each of its moves needs a probability"),
                   name(s)));
      }
      owner = chooser;
      Strategy::Move move = move_at(s, value);
      if (chooser == Player::maximizer) move.probability = probability_in(value, total);
      if (move.probability.sign() > 0) moves.push_back(std::move(move));
    }
    std::ranges::stable_sort(moves, {}, &Strategy::Move::action);
    if (owner != Player::minimizer) {
      require_one(list, total);
    } else if (!std::ranges::equal(moves, game_.actions(s), {}, &Strategy::Move::action)) {
      refuse(list, fmt::format("state {} is Minimizer's, so it needs one move for each of its {} actions",
                               name(s), game_.actions(s).size()));
    }
    return moves;
  }

  const Game& game_;
  const formats::Limits& limits_;
  std::unordered_map<std::string_view, State> states_;
  std::vector<std::optional<Player>> owners_;
  std::vector<Strategy::Node> nodes_;
  std::size_t draws_ = 0;
};

void require_strings(const JsonValue& root, const char* key, const std::vector<std::string>& expected) {
  std::vector<std::string> found;
  for (const JsonValue& value : root.at(key).elements()) found.emplace_back(value.string());
  if (found != expected)
    refuse(root.at(key), fmt::format("the {} that were asked about are {}", key, formats::listed(expected)));
}

}  // namespace

std::vector<std::string> measure_names(const Task& task) {
  std::vector<std::string> names;
  names.reserve(task.measures.size());
  for (const Measure& measure : task.measures) names.push_back(measure.name);
  return names;
}

std::vector<std::string> measure_senses(const Task& task) {
  std::vector<std::string> senses;
  senses.reserve(task.measures.size());
  for (const Measure& measure : task.measures) senses.push_back(to_string(measure.sense));
  return senses;
}

std::string to_json(const Task& task, const Strategy& strategy) {
  std::string text = fmt::format(R"({{"format": "{}", "objectives": {}, "senses": {}, "ensures": {},)"
                                 "\n"
                                 R"( "start": {}, "nodes": [)",
                                 format_name, formats::json_strings(measure_names(task)),
                                 formats::json_strings(measure_senses(task)),
                                 formats::json_point(strategy.ensures), json_draws(strategy.start));
  std::string_view separator = "\n";
  for (const Strategy::Node& node : strategy.nodes) {
    throw_if_stopped();
    const auto move_text = [&](const Strategy::Move& move) {
      return json_move(task.game, strategy, node.state, move);
    };
    text += fmt::format(R"({} {{"state": {}, "moves": {}}})", separator,
                        json_quote(task.game.name(node.state)), json_array(node.moves, move_text));
    separator = ",\n";
  }
  text += "]}\n";
  return text;
}

Strategy read_strategy(const JsonValue& root, const Task& task, const formats::Limits& limits) {
  root.require_format(format_name);
  require_strings(root, "objectives", measure_names(task));
  require_strings(root, "senses", measure_senses(task));
  Point ensures = root.at("ensures").point(task.measures.size());
  Strategy strategy = NodeReader(task.game, true, limits).read(root);
  strategy.ensures = std::move(ensures);
  return strategy;
}

Strategy read_strategy(const formats::Source& source, const Task& task, const formats::Limits& limits) {
  return read_strategy(formats::JsonDocument(source, limits).root(), task, limits);
}

Strategy read_strategy(const formats::Source& source, const Game& graph, const formats::Limits& limits) {
  const formats::JsonDocument document(source, limits);
  document.root().require_format(format_name);
  return NodeReader(graph, false, limits).read(document.root());
}

}  // namespace mobvi::queries
