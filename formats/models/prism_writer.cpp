// A model in the PRISM language, with one variable that numbers the states.
#include <fmt/core.h>

#include <tuple>
#include <utility>

#include "mobvi/formats/models/names.hpp"
#include "mobvi/formats/models/writers.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats {
namespace {

/// PRISM's integer literals have 32 bits.
std::string literal(const Integer& n) { return n.get_str() + (n.fits_sint_p() ? "" : ".0"); }

std::string membership(const StateMask& states) {
  std::string text;
  for (std::size_t first = 0; first < states.size(); ++first) {
    if (!states[first]) continue;
    std::size_t last = first;
    while (last + 1 < states.size() && states[last + 1]) ++last;
    text += text.empty() ? "" : " | ";
    text += first == last ? fmt::format("s={}", first) : fmt::format("(s>={} & s<={})", first, last);
    first = last;
  }
  return text.empty() ? "false" : text;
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

 private:
  bool is_game_;
  Identifiers* identifiers_;
  std::map<std::tuple<std::uint32_t, std::string, std::size_t>, std::string> labels_;
};

std::string commands(const Model& model, ActionLabels& labels) {
  const Game& game = model.game;
  std::vector<std::string> factors;
  for (const Rational& p : game.probabilities()) {
    factors.push_back(p == 1 ? "" : fmt::format("{}/{}:", literal(p.get_num()), literal(p.get_den())));
  }
  std::string text;
  for (const State s : game.states()) {
    throw_if_stopped();
    const std::uint32_t owner = model.owners[index(s)];
    std::map<std::string_view, std::size_t> repeats;
    for (const Action a : game.actions(s)) {
      text +=
          fmt::format("  [{}] s={} ->", labels.find(owner, game.name(a), repeats[game.name(a)]++), index(s));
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
  Names names{{}, actions.meanings, {}, model.has_sides, labels.objectives};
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
  return text;
}

}  // namespace mobvi::formats
