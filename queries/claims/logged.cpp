#include "mobvi/queries/claims/logged.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/formats/models/convert.hpp"
#include "mobvi/formats/models/prism/language.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::queries {
namespace {

using formats::Heading;
using formats::InputError;
using formats::ModelType;
using Tool = Heading::Tool;

bool has_choice(const Game& game) { return game.action_count() > game.state_count(); }

bool is_multi(std::string_view property) {
  return property.starts_with("multi") && formats::trimmed(property.substr(5)).starts_with('(');
}

/// What the tool took the model for, if that is not what we take it for.
std::optional<ModelType> type_for_tool(const Heading& heading, const formats::Model& model) {
  const std::string& type = heading.model_type;
  const std::size_t coalition = heading.property.find("<<");
  if (type == "DTMC" ? has_choice(model.game) : !type.empty() && type != "MDP" && type != "SMG")
    throw InputError(
        fmt::format("it is about a model of type {}, which ours is not", formats::in_quotes(type)));
  if (heading.tool == Tool::storm && coalition != std::string::npos) {
    const std::string_view players = std::string_view(heading.property).substr(coalition + 2);
    for (const std::string_view player : formats::split(players.substr(0, players.find(">>")), ",")) {
      if (!formats::is_identifier(formats::trimmed(player)))
        throw InputError("Storm numbers players otherwise than PRISM does, so its coalition must name them");
    }
  }
  if (heading.by_game_engine && coalition == std::string::npos)
    throw InputError("it names no coalition, so PRISM-games chose the sides");
  if (heading.tool == Tool::other || model.type != ModelType::game) return std::nullopt;
  if (type == "DTMC") return ModelType::chain;
  // With no coalition, all players of a game act as one. No tool answers multi(...) on a game.
  const bool is_mdp = type == "MDP" || (coalition == std::string::npos && !is_multi(heading.property));
  return is_mdp ? std::optional(ModelType::mdp) : std::nullopt;
}

formats::Model with_one_player(formats::Model model, ModelType type) {
  formats::Model plain = formats::model_of(model.game, type);
  model.type = type;
  model.game = plain.game;
  model.players = std::move(plain.players);
  model.owners = std::move(plain.owners);
  model.has_sides = plain.has_sides;
  return model;
}

const char* type_of(const std::string& value) {
  if (value == "true" || value == "false") return "bool";
  return value.find_first_not_of("-0123456789") == std::string::npos ? "int" : "double";
}

/// The user's properties, for their declarations, and then the heading's.
formats::Source source_of(const Heading& heading, const Request& request) {
  std::string text = request.properties ? request.properties->text + "\n;\n" : "";
  const std::vector<std::string> declared =
      request.properties ? formats::prism::open_constants(*request.properties, request.reading.limits)
                         : std::vector<std::string>();
  for (const auto& [name, value] : heading.property_constants) {
    if (std::ranges::count(declared, name) == 0) text += fmt::format("const {} {};\n", type_of(value), name);
  }
  return {"its property", text + heading.property};
}

/// R{"r2"}>=0.5 [ C ] becomes P>=0.5 [F "r2"]. Nothing if some reward operator has another form.
std::optional<std::string> as_reachability(std::string_view property) {
  const std::vector<std::string_view> parts = formats::split(property, "R{\"");
  if (parts.size() < 2 || parts[0].find('[') != std::string_view::npos) return std::nullopt;
  std::string text(parts[0]);
  for (const std::string_view part : std::span(parts).subspan(1)) {
    const std::size_t name = part.find("\"}");
    const std::size_t open = part.find('[');
    const std::size_t close = part.find(']');
    if (name >= open || open >= close || close == part.npos || part.rfind('[') != open ||
        formats::trimmed(part.substr(open + 1, close - open - 1)) != "C") {
      return std::nullopt;
    }
    text += fmt::format("P{}[F \"{}\"]{}", part.substr(name + 2, open - name - 2), part.substr(0, name),
                        part.substr(close + 1));
  }
  return text;
}

Question last_question(const Heading& heading, const formats::Model& model, Request request) {
  request.targets.clear();
  request.warn = nullptr;
  Question question = std::move(read_questions(model, request).back());
  if (!question.task) throw InputError(question.refusal.value_or("it cannot be read"));
  if (heading.ignores_thresholds) question.task->query.reset();
  question.property = heading.property;
  return question;
}

}  // namespace

Question logged_question(const Heading& heading, const formats::Model& model, const Request& request) {
  Request theirs = request;
  theirs.properties = source_of(heading, request);
  if (heading.tool != Tool::other) {
    const bool keeps = heading.tool == Tool::storm && is_multi(heading.property);
    theirs.missed_goal = keeps ? MissedGoal::so_far : MissedGoal::infinite;
  }
  const std::optional<ModelType> type = type_for_tool(heading, model);
  if (!type) return last_question(heading, model, theirs);
  theirs.maximizers.clear();
  return last_question(heading, with_one_player(model, *type), theirs);
}

std::optional<Question> encoded_question(const Heading& heading, const Game& game) {
  Heading plain = heading;
  plain.property = as_reachability(heading.property).value_or("");
  if (heading.tool != Tool::prism || !plain.property.starts_with("<<")) return std::nullopt;
  std::vector<Objective> rewards = game.objectives();
  for (std::size_t i = 0; i < rewards.size(); ++i) rewards[i].name = fmt::format("r{}", i + 1);
  Request request;
  request.properties = source_of(plain, request);
  request.reading.constants = heading.property_constants;
  request.reading.limits.max_objectives = rewards.size();
  try {
    return last_question(heading, formats::model_of(game.with_objectives(std::move(rewards))), request);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace mobvi::queries
