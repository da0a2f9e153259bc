#include "mobvi/queries/follow.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <unordered_map>

#include "mobvi/formats/models/convert.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::queries {

using checks::Exact;
using Draw = Strategy::Draw;

class Remainder::Builder {
 public:
  Builder(Remainder& left, const Strategy& strategy, const Game& played, const std::vector<State>& origins,
          const formats::Limits& limits)
      : left_(left),
        strategy_(strategy),
        played_(played),
        origins_(origins),
        limits_(limits),
        same_(played.probabilities().size()) {
    for (std::size_t k = 0; k < same_.size(); ++k) same_[k] = builder_.intern(played.probabilities()[k]);
  }

  Game build(const Game& graph) && {
    builder_.name_states_by([played = played_, pairs = pairs_, is_plain = is_memoryless(strategy_)](State s) {
      const auto [node, state] = (*pairs)[index(s)];
      return is_plain ? played.name(state)
                      : played.name(state) + (node == drawn ? "#start" : fmt::format("#{}", node));
    });
    const bool has_one_start = strategy_.start.size() == 1;
    state_for(has_one_start ? strategy_.start[0].node : drawn, played_.initial());
    for (std::size_t k = 0; k < pairs_->size(); ++k) {
      throw_if_stopped();
      const auto [node, state] = (*pairs_)[k];
      builder_.add_state("", Player::minimizer);
      left_.states_.push_back(state);
      add_actions(graph, node == drawn ? strategy_.start : std::vector<Draw>{{node, 1}}, state);
    }
    return std::move(builder_).build(State{0});
  }

 private:
  /// Stands for the node at the start, if that is drawn.
  static constexpr std::uint32_t drawn = -1;

  State origin(State s) const { return origins_.empty() ? s : origins_[index(s)]; }

  static void require_within(std::size_t count, std::size_t limit, const char* things) {
    if (count <= limit) return;
    throw formats::InputError(
        fmt::format("the strategy leaves more than {0} {1}; --max-{1} sets this limit", limit, things));
  }

  State state_for(std::uint32_t node, State s) {
    const auto [entry, is_new] =
        numbers_.try_emplace(std::uint64_t{node} << 32 | index(s), static_cast<State>(pairs_->size()));
    if (is_new) pairs_->emplace_back(node, s);
    require_within(pairs_->size(), limits_.max_states, "states");
    return entry->second;
  }

  void add_actions(const Game& graph, const std::vector<Draw>& nodes, State s) {
    // Several moves that are each certain are Minimizer's choices.
    const std::vector<Strategy::Move>& some = strategy_.nodes[nodes[0].node].moves;
    const std::size_t choices = some[0].probability == 1 ? some.size() : 1;
    for (std::size_t k = 0; k < choices; ++k) {
      const bool is_pure = choices > 1 || (nodes.size() == 1 && some.size() == 1);
      builder_.add_action(is_pure ? graph.name(some[k].action) : "");
      left_.mixtures_.emplace_back();
      for (const Draw& draw : nodes) {
        const std::span<const Strategy::Move> moves = strategy_.nodes[draw.node].moves;
        for (const Strategy::Move& move : choices > 1 ? moves.subspan(k, 1) : moves) {
          const Action a = played_.actions(s)[index(move.action) - index(graph.actions(origin(s))[0])];
          left_.mixtures_.back().push_back({a, draw.probability * move.probability});
          add_transitions(left_.mixtures_.back().back(), move.next);
        }
      }
    }
  }

  void add_transitions(const Share& share, const std::vector<Draw>& next) {
    const auto state_of = [&](const Draw& draw) { return strategy_.nodes[draw.node].state; };
    for (const Transition t : played_.transitions(share.action)) {
      for (const Draw& draw : std::ranges::equal_range(next, origin(t.target), {}, state_of)) {
        require_within(++transitions_, limits_.max_transitions, "transitions");
        const Exact factor = share.probability * draw.probability;
        builder_.add_transition(state_for(draw.node, t.target),
                                factor == 1 ? same_[index(t.probability)]
                                            : builder_.intern(factor.rational() * played_.probability(t)));
      }
    }
  }

  Remainder& left_;
  const Strategy& strategy_;
  const Game& played_;
  const std::vector<State>& origins_;
  const formats::Limits& limits_;
  GameBuilder builder_;
  /// The builder's name for each probability of the game that is played.
  std::vector<ProbabilityId> same_;
  using Pairs = std::vector<std::pair<std::uint32_t, State>>;
  std::shared_ptr<Pairs> pairs_ = std::make_shared<Pairs>();
  std::unordered_map<std::uint64_t, State> numbers_;
  std::size_t transitions_ = 0;
};

Remainder::Remainder(const Strategy& strategy, const Game& graph, const Game& played,
                     const std::vector<State>& origins, const formats::Limits& limits)
    : game_(Builder(*this, strategy, played, origins, limits).build(graph)) {}

StateMask Remainder::mask(const StateMask& played) const {
  StateMask left;
  for (const State s : states_) left.push_back(played[index(s)]);
  return left;
}

formats::RewardValues Remainder::state_rewards(const formats::RewardValues& played) const {
  if (played.places.empty()) return {};
  formats::RewardValues left{played.table, {}};
  for (const State s : states_) left.places.push_back(played.places[index(s)]);
  return left;
}

formats::RewardValues Remainder::action_rewards(const formats::RewardValues& played) const {
  if (played.places.empty()) return {};
  formats::RewardValues left{played.table, {}};
  std::map<Rational, std::uint32_t> places;
  for (std::uint32_t k = 0; k < played.table.size(); ++k) places.emplace(played.table[k], k);
  for (const std::vector<Share>& mixture : mixtures_) {
    if (mixture.size() == 1) {
      left.places.push_back(played.places[index(mixture[0].action)]);
      continue;
    }
    Rational mean;
    for (const Share& share : mixture) mean += share.probability.rational() * played[index(share.action)];
    const auto [entry, is_new] = places.try_emplace(mean, left.table.size());
    if (is_new) left.table.push_back(mean);
    left.places.push_back(entry->second);
  }
  return left;
}

bool Remainder::averages(const formats::RewardValues& played) const {
  return std::ranges::any_of(mixtures_, [&](const std::vector<Share>& mixture) {
    const auto differs = [&](const Share& share) {
      return played[index(share.action)] != played[index(mixture[0].action)];
    };
    return std::ranges::any_of(mixture, differs);
  });
}

formats::Model model_left(const formats::Model& model, const Strategy& strategy, formats::ModelType type,
                          const formats::Limits& limits) {
  const Remainder left(strategy, model.game, model.game, {}, limits);
  const auto carried = [&](std::vector<Objective> labels) {
    for (Objective& label : labels) label.targets = left.mask(label.targets);
    return labels;
  };
  formats::Model result =
      formats::model_of(left.game().with_objectives(carried(model.game.objectives())), type);
  result.name = model.name;
  result.labels = carried(model.labels);
  result.warnings = model.warnings;
  for (Objective& label : result.labels) {
    // Other nodes may be at the initial state, but the play starts at one.
    if (label.name == "init" && label.targets[0])
      std::fill(label.targets.begin() + 1, label.targets.end(), false);
  }
  for (const formats::RewardStructure& rewards : model.rewards) {
    result.rewards.push_back({rewards.name, left.state_rewards(rewards.states),
                              left.action_rewards(rewards.actions),
                              rewards.is_averaged || left.averages(rewards.actions), rewards.fault});
  }
  return result;
}

}  // namespace mobvi::queries
