#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "mobvi/cli/commands.hpp"
#include "mobvi/cli/model_arguments.hpp"
#include "mobvi/cli/outputs.hpp"
#include "mobvi/cli/terminal.hpp"
#include "mobvi/formats/models/read_model.hpp"
#include "mobvi/formats/pictures/graphviz.hpp"
#include "mobvi/formats/text/json_text.hpp"
#include "mobvi/formats/text/output_file.hpp"
#include "mobvi/reference/graphs/end_components.hpp"

namespace mobvi::cli {
namespace {

using formats::JsonObject;

/// A player, label or objective, and how many states it has.
struct Group {
  std::string name;
  std::size_t states;
};

struct Facts {
  const char* type;
  std::size_t reachable;
  std::vector<Group> players;
  std::vector<Group> labels;
  std::vector<Group> objectives;
  std::vector<Component> mecs;
  /// End components that some action leaves: the ones that call for deflation.
  std::size_t mecs_with_exit = 0;
  std::size_t largest_mec = 0;
};

std::size_t count(const StateMask& states) { return std::count(states.begin(), states.end(), true); }

std::vector<Group> groups(const std::vector<Objective>& labels) {
  std::vector<Group> found;
  found.reserve(labels.size());
  for (const Objective& label : labels) found.push_back({label.name, count(label.targets)});
  return found;
}

Facts gather(const formats::Model& model, const Game& game) {
  const char* type = model.type == formats::ModelType::game  ? "game"
                     : model.type == formats::ModelType::mdp ? "mdp"
                                                             : "chain";
  Facts facts{type,
              count(reachable_states(game)),
              {},
              groups(model.labels),
              groups(game.objectives()),
              maximal_end_components(game)};
  for (const std::string& player : model.players) facts.players.push_back({player, 0});
  for (const std::uint32_t owner : model.owners) ++facts.players[owner].states;
  for (const Component& mec : facts.mecs) {
    facts.largest_mec = std::max(facts.largest_mec, mec.size());
    const bool has_exit = std::ranges::any_of(mec, [&](State s) {
      const auto actions = game.actions(s);
      return std::any_of(actions.begin(), actions.end(), [&](Action a) { return exits(game, a, mec); });
    });
    if (has_exit) ++facts.mecs_with_exit;
  }
  return facts;
}

/// How many of the values are not 0.
std::size_t count(const formats::RewardValues& values) {
  return std::ranges::count_if(values.places,
                               [&](std::uint32_t place) { return sgn(values.table[place]) != 0; });
}

bool has_negative(const formats::RewardStructure& rewards) {
  return std::ranges::any_of(std::array{&rewards.states, &rewards.actions}, [](const auto* values) {
    return std::ranges::any_of(values->places,
                               [&](std::uint32_t place) { return sgn(values->table[place]) < 0; });
  });
}

std::string rewards_json(const formats::RewardStructure& rewards) {
  return JsonObject()
      .add_string("name", rewards.name)
      .add("states", std::to_string(count(rewards.states)))
      .add("choices", std::to_string(count(rewards.actions)))
      .add("negative", formats::json_bool(has_negative(rewards)))
      .add("averaged", formats::json_bool(rewards.is_averaged))
      .add("fault", rewards.fault ? formats::json_quote(*rewards.fault) : "null")
      .text();
}

std::string to_json(const std::vector<Group>& list) {
  return formats::json_array(list, [](const Group& group) {
    return JsonObject().add_string("name", group.name).add("states", std::to_string(group.states)).text();
  });
}

void print_json(const formats::Model& model, const Game& game, const Facts& facts) {
  JsonObject mecs;
  mecs.add("count", std::to_string(facts.mecs.size()))
      .add("with_exit", std::to_string(facts.mecs_with_exit))
      .add("largest", std::to_string(facts.largest_mec));
  JsonObject document;
  document.add_string("format", "mobvi-info/1")
      .add_string("type", facts.type)
      .add("states", std::to_string(game.state_count()))
      .add("choices", std::to_string(game.action_count()))
      .add("transitions", std::to_string(game.transition_count()))
      .add("reachable_states", std::to_string(facts.reachable))
      .add_string("initial", game.name(game.initial()))
      .add("players", to_json(facts.players))
      .add("labels", to_json(facts.labels))
      .add("objectives", to_json(facts.objectives))
      .add("rewards", formats::json_array(model.rewards, rewards_json))
      .add("end_components", mecs.text())
      .add("warnings", formats::json_strings(model.warnings));
  fmt::print("{}\n", document.text());
}

std::string states_text(std::size_t states) {
  return fmt::format("{} state{}", states, states == 1 ? "" : "s");
}

std::string rewards_text(const formats::RewardStructure& rewards, std::size_t place) {
  const std::string name = rewards.name.empty() ? fmt::format("number {}", place + 1) : rewards.name;
  if (rewards.fault)
    return fmt::format("{} (unusable: {})", name, rewards.fault->substr(0, rewards.fault->find('\n')));
  const std::size_t choices = count(rewards.actions);
  return fmt::format("{} ({}, {} choice{}{}{})", name, states_text(count(rewards.states)), choices,
                     choices == 1 ? "" : "s", rewards.is_averaged ? ", averaged" : "",
                     has_negative(rewards) ? "; unusable: some are negative" : "");
}

void print_text(const formats::Model& model, const Game& game, const Facts& facts) {
  const bool all_reachable = facts.reachable == game.state_count();
  std::vector<std::vector<std::string>> rows{
      {"type", facts.type},
      {"states", fmt::format("{}{}", game.state_count(),
                             all_reachable ? "" : fmt::format(" ({} reachable)", facts.reachable))},
      {"choices", std::to_string(game.action_count())},
      {"transitions", std::to_string(game.transition_count())},
      {"initial state", game.name(game.initial())},
      {"end components", fmt::format("{} maximal, {} with an exit, the largest of {}", facts.mecs.size(),
                                     facts.mecs_with_exit, states_text(facts.largest_mec))}};
  const auto add = [&](const char* title, const std::vector<Group>& list) {
    for (const Group& group : list) {
      rows.push_back({&group == list.data() ? title : "",
                      fmt::format("{} ({})", group.name, states_text(group.states))});
    }
  };
  if (model.type == formats::ModelType::game) add("players", facts.players);
  const auto same_name = [](const Group& a, const Group& b) { return a.name == b.name; };
  if (!std::ranges::equal(facts.labels, facts.objectives, same_name)) add("labels", facts.labels);
  add("objectives", facts.objectives);
  for (std::size_t i = 0; i < model.rewards.size(); ++i) {
    rows.push_back({i == 0 ? "rewards" : "", rewards_text(model.rewards[i], i)});
  }
  print_table(rows);
}

class Info : public Command {
 public:
  Description describe() const override {
    return {"info",
            "Show a model's sizes, players, labels, rewards and end components",
            {"mobvi info examples/running.json", "mobvi info examples/running.json --dot running.dot"}};
  }

  void declare(Arguments& arguments) override {
    model_.declare(arguments);
    arguments.text({"--dot", "FILE", "Write a small game for Graphviz, with its end components marked"},
                   dot_);
  }

  ExitStatus run(OutputFormat format) override {
    check_outputs({{"--dot", dot_}}, formats::model_files(model_.path()), format);
    const formats::Model model = model_.read();
    const formats::Limits limits = model_.read_options().limits;
    Game game = model.game.with_objectives(formats::find_objectives(model, model_.targets(), limits));
    // A picture shows the two sides, so it needs a coalition.
    if (dot_ || !model_.maximizers().empty())
      game = make_game(model, model_.maximizers(), game.objectives(), limits);
    if (dot_) formats::write_file(*dot_, formats::to_dot(game));
    if (is_standard_output(dot_)) return ExitStatus::done;
    const Facts facts = gather(model, game);
    (format == OutputFormat::json ? print_json : print_text)(model, game, facts);
    return ExitStatus::done;
  }

 private:
  ModelArguments model_;
  std::optional<std::string> dot_;
};

}  // namespace

std::unique_ptr<Command> info_command() { return std::make_unique<Info>(); }

}  // namespace mobvi::cli
