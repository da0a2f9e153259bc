// A model in the PRISM language, with one variable that numbers the states.
#include <fmt/core.h>

#include <span>
#include <tuple>
#include <utility>

#include "mobvi/formats/models/names.hpp"
#include "mobvi/formats/models/writers.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats {
namespace {

/// PRISM's integer literals have 32 bits.
std::string literal(const Integer& n) { return n.get_str() + (Integer(abs(n)).fits_sint_p() ? "" : ".0"); }

std::string literal(const Rational& x) {
  return literal(x.get_num()) + (x.get_den() == 1 ? "" : "/" + literal(x.get_den()));
}

/// The first and last of some consecutive states.
using Run = std::pair<std::size_t, std::size_t>;

/// States must come in order.
void extend(std::vector<Run>& runs, std::size_t state) {
  if (runs.empty() || runs.back().second + 1 != state) runs.emplace_back(state, state);
  runs.back().second = state;
}

/// A long list becomes a search tree, which is quick to evaluate and too shallow to exhaust a parser's stack.
std::string membership(std::span<const Run> runs) {
  if (runs.size() > 8) {
    const std::size_t half = runs.size() / 2;
    return fmt::format("(s<{} ? {} : {})", runs[half].first, membership(runs.first(half)),
                       membership(runs.subspan(half)));
  }
  std::string text;
  for (const auto& [first, last] : runs) {
    text += text.empty() ? "" : " | ";
    text += first == last ? fmt::format("s={}", first) : fmt::format("(s>={} & s<={})", first, last);
  }
  return text.empty() ? "false" : text;
}

std::string membership(const StateMask& states) {
  std::vector<Run> runs;
  for (std::size_t s = 0; s < states.size(); ++s) {
    if (states[s]) extend(runs, s);
  }
  return membership(runs);
}

/// In a game an action label belongs to one player, and within a state equal choices with one label merge.
/// So each player, and each repeat of a name within a state, has a label of its own.
class ActionLabels {
 public:
  ActionLabels(const Model& model, Identifiers& identifiers)
      : owned(model.players.size()), is_game_(model.type == ModelType::game), identifiers_(&identifiers) {}

  const std::string& find(std::uint32_t owner, const std::string& name, std::size_t repeat) {
    const auto [entry, is_new] = labels_.try_emplace({owner, name, repeat});
    if (is_new && (is_game_ || !name.empty() || repeat > 0)) {
      entry->second = identifiers_->fresh(name);
      meanings[entry->second] = name;
      owned[owner] += fmt::format("{}[{}]", owned[owner].empty() ? "" : ", ", entry->second);
    }
    return entry->second;
  }

  /// Each player's list of labels, as its block has it.
  std::vector<std::string> owned;
  std::map<std::string, std::string> meanings;
  /// The label of each action of the game, once its command is written.
  std::vector<std::string_view> by_action;

 private:
  bool is_game_;
  Identifiers* identifiers_;
  std::map<std::tuple<std::uint32_t, std::string, std::size_t>, std::string> labels_;
};

std::string commands(const Model& model, ActionLabels& labels) {
  const Game& game = model.game;
  std::vector<std::string> factors;
  for (const Rational& p : game.probabilities()) {
    factors.push_back(p == 1 ? "" : literal(p) + ":");
  }
  std::string text;
  for (const State s : game.states()) {
    throw_if_stopped();
    const std::uint32_t owner = model.owners[index(s)];
    std::map<std::string_view, std::size_t> repeats;
    for (const Action a : game.actions(s)) {
      labels.by_action.emplace_back(labels.find(owner, game.name(a), repeats[game.name(a)]++));
      text += fmt::format("  [{}] s={} ->", labels.by_action.back(), index(s));
      const char* separator = " ";
      for (const Transition t : game.transitions(a)) {
        text += fmt::format("{}{}(s'={})", std::exchange(separator, " + "), factors[index(t.probability)],
                            index(t.target));
      }
      text += ";\n";
    }
  }
  for (std::uint32_t player = 0; model.type == ModelType::game && player < model.players.size(); ++player) {
    // A player's block must not be empty.
    if (labels.owned[player].empty())
      text += fmt::format("  [{}] false -> true;\n", labels.find(player, "never", 0));
  }
  return text;
}

/// One item for each value of a state, and for each value and label of an action.
std::string rewards_block(const Game& game, const RewardStructure& rewards, const std::string& identifier,
                          const ActionLabels& labels) {
  std::map<std::pair<std::string, Rational>, std::vector<Run>> items;
  for (const State s : game.states()) {
    throw_if_stopped();
    if (sgn(rewards.states[index(s)]) != 0) extend(items[{"", rewards.states[index(s)]}], index(s));
    for (const Action a : game.actions(s)) {
      const Rational& value = rewards.actions[index(a)];
      if (sgn(value) != 0) extend(items[{fmt::format("[{}] ", labels.by_action[index(a)]), value}], index(s));
    }
  }
  std::string text = identifier.empty() ? "\nrewards\n" : fmt::format("\nrewards \"{}\"\n", identifier);
  for (const auto& [item, runs] : items)
    text += fmt::format("  {}{} : {};\n", item.first, membership(runs), literal(item.second));
  return text + "endrewards\n";
}

}  // namespace

std::string write_prism(const Model& model) {
  const Game& game = model.game;
  Identifiers player_names("p", {"s", "states"});
  std::vector<std::string> reserved{"s", "states"};
  std::vector<std::string> players;
  for (const std::string& player : model.players) {
    players.push_back(player_names.fresh(player == "max" || player == "min" ? player + "imizer" : player));
    reserved.push_back(players.back());
  }
  Identifiers action_names("a", reserved);
  ActionLabels actions(model, action_names);
  const std::string body = commands(model, actions);

  const FileLabels labels = file_labels(model);
  Names names{{}, actions.meanings, {}, model.has_sides, labels.objectives, reward_names(model)};
  for (const State s : game.states()) names.states.push_back(game.name(s));
  std::string text = names_comment(names, "//");
  text += model.type == ModelType::game ? "smg\n\n" : model.type == ModelType::mdp ? "mdp\n\n" : "dtmc\n\n";
  for (std::size_t i = 0; model.type == ModelType::game && i < players.size(); ++i) {
    text += fmt::format("player {}\n  {}\nendplayer\n\n", players[i], actions.owned[i]);
  }
  text += fmt::format("module states\n  s : [0..{}] init {};\n\n{}endmodule\n\n",
                      std::max<std::size_t>(game.state_count() - 1, 1), index(game.initial()), body);
  for (const Objective& label : labels.labels) {
    text += fmt::format("label \"{}\" = {};\n", label.name, membership(label.targets));
  }
  for (std::size_t i = 0; i < model.rewards.size(); ++i) {
    text += rewards_block(game, model.rewards[i], names.rewards[i].identifier, actions);
  }
  return text;
}

}  // namespace mobvi::formats
