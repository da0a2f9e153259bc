#include "mobvi/fuzz/strategy_reader.hpp"

#include <algorithm>

#include "mobvi/formats/text/json.hpp"

namespace mobvi::fuzz {
namespace {

using checks::oracle::Edge;
using checks::oracle::Move;
using checks::oracle::Node;
using formats::JsonValue;

void require(bool holds, JsonValue place, const char* otherwise) {
  if (!holds) throw place.error(otherwise);
}

Rational probability_of(JsonValue item) {
  Rational probability = item.at("probability").rational();
  require(probability > 0, item, "the probability is not positive");
  return probability;
}

class Reader {
 public:
  Reader(const Game& game, JsonValue root) : game_(game), nodes_(root.at("nodes").elements()) {}

  const std::vector<JsonValue>& nodes() const { return nodes_; }

  /// Adds the edges for a distribution over nodes at a state that comes with this probability.
  void draw(JsonValue list, State s, const Rational& probability, std::vector<Edge>& edges) const {
    Rational total;
    for (const JsonValue item : list.elements()) {
      const std::uint64_t place = item.at("node").count();
      require(place < nodes_.size() && nodes_[place].at("state").string() == game_.name(s), item,
              "the node is not at this state");
      const Rational share = probability_of(item);
      total += share;
      edges.push_back({place, probability * share});
    }
    require(total == 1, list, "the probabilities do not sum to 1");
  }

  Node node(JsonValue text) const {
    const auto states = game_.states();
    const auto s = std::ranges::find(states, text.at("state").string(),
                                     [&](State t) -> std::string_view { return game_.name(t); });
    require(s != states.end(), text, "there is no such state");
    const bool mixes = game_.player(*s) == Player::maximizer;
    const IdRange<Action> actions = game_.actions(*s);
    Node result{*s, {}};
    Rational total;
    for (const JsonValue item : text.at("moves").elements()) {
      const std::uint64_t action = item.at("action").count();
      require(action < actions.size() && (mixes || action == result.options.size()), item,
              "the action is missing or out of order");
      Move move{actions[action], mixes ? probability_of(item) : 1, {}};
      for (const Transition t : game_.transitions(move.action))
        draw(item.at("next").at(game_.name(t.target)), t.target, game_.probability(t), move.next);
      total += move.probability;
      if (!mixes || result.options.empty()) result.options.emplace_back();
      result.options.back().push_back(std::move(move));
    }
    require(total == (mixes ? 1 : actions.size()), text, "some moves are missing");
    return result;
  }

 private:
  const Game& game_;
  std::vector<JsonValue> nodes_;
};

}  // namespace

WrittenStrategy read_written_strategy(const std::string& text, const Game& game, std::size_t objectives) {
  const formats::Source source{"the strategy", text};
  const formats::JsonDocument document(source);
  const JsonValue root = document.root();
  root.require_format("mobvi-strategy/1");
  const Reader reader(game, root);
  WrittenStrategy strategy{{}, root.at("ensures").point(objectives)};
  reader.draw(root.at("start"), game.initial(), 1, strategy.controller.start);
  for (const JsonValue node : reader.nodes()) strategy.controller.nodes.push_back(reader.node(node));
  return strategy;
}

}  // namespace mobvi::fuzz
