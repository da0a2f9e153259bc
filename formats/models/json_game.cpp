#include "mobvi/formats/models/json_game.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "mobvi/formats/models/distributions.hpp"
#include "mobvi/formats/models/reward_values.hpp"
#include "mobvi/formats/text/json.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

class StateNames {
 public:
  explicit StateNames(const std::vector<JsonValue>& states) {
    for (const JsonValue state : states) {
      const JsonValue name = state.at("name");
      if (!states_.try_emplace(name.string(), static_cast<State>(states_.size())).second) {
        throw name.error("there is already a state named " + in_quotes(name.string()));
      }
    }
  }

  std::size_t size() const { return states_.size(); }

  State find(JsonValue name) const {
    if (const auto found = states_.find(name.string()); found != states_.end()) return found->second;
    std::vector<std::string> known(states_.size());
    for (const auto& [text, s] : states_) known[index(s)] = text;
    throw name.error("unknown state " + in_quotes(name.string()) + suggestion(name.string(), known));
  }

 private:
  std::unordered_map<std::string_view, State> states_;
};

Player read_player(JsonValue player) {
  if (player.string() == "max") return Player::maximizer;
  if (player.string() == "min") return Player::minimizer;
  throw player.error(fmt::format("the player is \"max\" or \"min\", not {}", in_quotes(player.string())));
}

std::vector<Objective> read_objectives(JsonValue list, const StateNames& states) {
  std::vector<Objective> objectives;
  std::unordered_set<std::string_view> names;
  for (const JsonValue objective : list.elements()) {
    const JsonValue name = objective.at("name");
    if (!names.insert(name.string()).second) {
      throw name.error("there is already an objective named " + in_quotes(name.string()));
    }
    StateMask targets(states.size());
    for (const JsonValue target : objective.at("targets").elements())
      targets[index(states.find(target))] = true;
    objectives.push_back({std::string(name.string()), std::move(targets)});
  }
  return objectives;
}

void read_actions(JsonValue state, const StateNames& states, DistributionReader& rows, GameBuilder& builder) {
  const auto state_name = [&] { return in_quotes(state.at("name").string()); };
  const std::vector<JsonValue> actions = state.at("actions").elements();
  if (actions.empty()) {
    throw state.at("actions").error(
        fmt::format("state {} has no action; a final state needs one that leads back to it", state_name()));
  }
  std::unordered_set<std::string_view> names;
  for (const JsonValue action : actions) {
    const auto named = action.find("name");
    const std::string_view name = named ? named->string() : "";
    if (!name.empty() && !names.insert(name).second) {
      throw named->error(
          fmt::format("state {} already has an action named {}", state_name(), in_quotes(name)));
    }
    builder.add_action(std::string(name));
    const JsonValue to = action.at("to");
    for (const auto& [target, probability] : to.members()) {
      rows.add(states.find(target), probability.number_text(), probability.offset());
    }
    rows.finish(to.offset(),
                [&] { return fmt::format("action {} of state {}", in_quotes(name), state_name()); });
  }
}

/// The key "rewards" of the game, of its states and of their actions.
class RewardReader {
 public:
  RewardReader(const Source& source, const Limits& limits, Model& model)
      : model_(&model), parser_(source, limits, LongDecimals::as_written, model.warnings) {}

  void read(JsonValue root, const std::vector<JsonValue>& states) {
    if (const auto list = root.find("rewards")) declare(*list);
    std::size_t a = 0;
    for (std::size_t s = 0; s < states.size(); ++s) {
      read_values(states[s], s, of_states_);
      for (const JsonValue action : states[s].at("actions").elements()) read_values(action, a++, of_actions_);
    }
    for (std::size_t i = 0; i < names_.size(); ++i) {
      model_->rewards[i].states = std::move(of_states_[i]).finish();
      model_->rewards[i].actions = std::move(of_actions_[i]).finish();
    }
  }

 private:
  void declare(JsonValue list) {
    for (const JsonValue entry : list.elements()) {
      const bool is_bare = entry.kind() == JsonKind::string;
      const JsonValue name = is_bare ? entry : entry.at("name");
      if (std::ranges::count(names_, name.string()) > 0) {
        throw name.error("there is already a reward structure named " + in_quotes(name.string()));
      }
      names_.emplace_back(name.string());
      model_->rewards.push_back({names_.back()});
      const auto averaged = is_bare ? std::nullopt : entry.find("averaged");
      model_->rewards.back().is_averaged = averaged && averaged->boolean();
      of_states_.emplace_back(model_->game.state_count());
      of_actions_.emplace_back(model_->game.action_count());
    }
  }

  void read_values(JsonValue owner, std::size_t i, std::vector<RewardCollector>& into) {
    const auto values = owner.find("rewards");
    if (!values) return;
    for (const auto& [name, value] : values->members()) {
      const auto found = std::ranges::find(names_, name.string());
      if (found == names_.end()) {
        throw name.error(fmt::format("the game's own list \"rewards\" does not have {}{}",
                                     in_quotes(name.string()), suggestion(name.string(), names_)));
      }
      into[found - names_.begin()].set(i, parser_.parse(value.number_text(), value.offset()));
    }
  }

  Model* model_;
  RewardParser parser_;
  std::vector<std::string> names_;
  std::vector<RewardCollector> of_states_;
  std::vector<RewardCollector> of_actions_;
};

/// The key "rewards" as text that follows another key, or nothing where it would be empty.
class RewardWriter {
 public:
  explicit RewardWriter(const std::vector<RewardStructure>& rewards) : rewards_(&rewards) {
    for (const RewardStructure& structure : rewards) names_.push_back(structure.name);
    names_ = made_distinct(std::move(names_));
    for (std::string& name : names_) name = json_quote(name);
  }

  std::string declarations() const {
    std::string text;
    for (std::size_t r = 0; r < names_.size(); ++r) {
      text += fmt::format("{}{{\"name\": {}{}}}", r > 0 ? ", " : "", names_[r],
                          (*rewards_)[r].is_averaged ? ", \"averaged\": true" : "");
    }
    return text.empty() ? "" : fmt::format(",\n \"rewards\": [{}]", text);
  }

  std::string of(State s) const { return values(&RewardStructure::states, index(s)); }
  std::string of(Action a) const { return values(&RewardStructure::actions, index(a)); }

 private:
  std::string values(RewardValues RewardStructure::*part, std::size_t i) const {
    std::string text;
    for (std::size_t r = 0; r < names_.size(); ++r) {
      const Rational& value = ((*rewards_)[r].*part)[i];
      if (sgn(value) != 0)
        text += fmt::format("{}{}: \"{}\"", text.empty() ? "" : ", ", names_[r], to_string(value));
    }
    return text.empty() ? "" : fmt::format(", \"rewards\": {{{}}}", text);
  }

  const std::vector<RewardStructure>* rewards_;
  std::vector<std::string> names_;
};

std::string write_actions(const Game& game, State s, const std::vector<std::string>& states,
                          const std::vector<std::string>& probabilities, const RewardWriter& rewards) {
  std::vector<std::string> names;
  for (const Action a : game.actions(s)) {
    if (!game.name(a).empty()) names.push_back(game.name(a));
  }
  names = made_distinct(std::move(names));
  auto name = names.begin();
  std::string text;
  for (const Action a : game.actions(s)) {
    text += fmt::format("{}{{\"name\": {}{}, \"to\": {{", text.empty() ? "" : ", ",
                        json_quote(game.name(a).empty() ? "" : *name++), rewards.of(a));
    const char* separator = "";
    for (const Transition t : game.transitions(a)) {
      text += fmt::format("{}{}: \"{}\"", std::exchange(separator, ", "), states[index(t.target)],
                          probabilities[index(t.probability)]);
    }
    text += "}}";
  }
  return text;
}

std::string write_game(const Game& game, const RewardWriter& rewards) {
  std::vector<std::string> states;
  for (const State s : game.states()) states.push_back(game.name(s));
  states = made_distinct(std::move(states));
  for (std::string& name : states) name = json_quote(name);
  std::vector<std::string> objectives;
  for (const Objective& objective : game.objectives()) objectives.push_back(objective.name);
  objectives = made_distinct(std::move(objectives));
  std::vector<std::string> probabilities;
  for (const Rational& p : game.probabilities()) probabilities.push_back(to_string(p));

  std::string text = fmt::format("{{\"format\": \"mobvi-game/1\", \"initial\": {},\n \"objectives\": [",
                                 states[index(game.initial())]);
  for (std::size_t i = 0; i < game.dimension(); ++i) {
    text += fmt::format("{}\n  {{\"name\": {}, \"targets\": [", i > 0 ? "," : "", json_quote(objectives[i]));
    const char* separator = "";
    for (const State s : game.states()) {
      if (game.is_target(s, i)) text.append(std::exchange(separator, ", ")).append(states[index(s)]);
    }
    text += "]}";
  }
  text += fmt::format("]{},\n \"states\": [", rewards.declarations());
  for (const State s : game.states()) {
    text += fmt::format("{}\n  {{\"name\": {}, \"player\": \"{}\"{}, \"actions\": [{}]}}",
                        index(s) > 0 ? "," : "", states[index(s)],
                        game.player(s) == Player::maximizer ? "max" : "min", rewards.of(s),
                        write_actions(game, s, states, probabilities, rewards));
  }
  return text + "]}\n";
}

}  // namespace

Model read_json_game(const Source& source, const ReadOptions& options) {
  const JsonDocument document(source, options.limits);
  const JsonValue root = document.root();
  root.require_format("mobvi-game/1");
  const std::vector<JsonValue> states = root.at("states").elements();
  if (states.empty()) throw root.at("states").error("a game needs at least one state");
  if (states.size() > options.limits.max_states) {
    throw root.at("states").error(
        fmt::format("more than {} states; --max-states sets this limit", options.limits.max_states));
  }
  const StateNames names(states);
  const State initial = names.find(root.at("initial"));
  std::vector<Objective> objectives = read_objectives(root.at("objectives"), names);

  GameBuilder builder;
  DistributionReader rows(source, options, LongDecimals::as_written, builder);
  std::vector<std::uint32_t> owners;
  for (const JsonValue state : states) {
    const Player player = read_player(state.at("player"));
    owners.push_back(player == Player::maximizer ? 0 : 1);
    builder.add_state(std::string(state.at("name").string()), player);
    read_actions(state, names, rows, builder);
    if (options.progress && owners.size() % 4096 == 0) options.progress(owners.size());
  }
  Game game = std::move(builder).build(initial, objectives);
  Model model{source.name,       ModelType::game,       std::move(game), {"max", "min"},
              std::move(owners), std::move(objectives), nullptr,         {}};
  model.has_sides = true;
  rows.report(model.warnings);
  try {
    RewardReader(source, options.limits, model).read(root, states);
  } catch (const InputError& cause) {
    for (RewardStructure& rewards : model.rewards) set_fault(rewards, cause);
    model.warnings.push_back(fault_warning(cause));
  }
  return model;
}

std::string write_json_game(const Game& game) {
  const std::vector<RewardStructure> none;
  return write_game(game, RewardWriter(none));
}

std::string write_json_game(const Model& model) {
  return write_game(model.game, RewardWriter(model.rewards));
}

}  // namespace mobvi::formats
