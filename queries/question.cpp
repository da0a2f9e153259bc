#include "mobvi/queries/question.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/formats/models/prism/language.hpp"
#include "mobvi/formats/models/read_model.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::queries {
namespace {

using formats::InputError;

void warn(Question& question, const Request& request, const std::string& warning) {
  if (request.warn) request.warn(warning);
  question.warnings.push_back(warning);
}

/// Such a target is most often a slip, or a labels file that was cut short.
void note_empty_targets(Question& question, const Request& request) {
  for (const Objective& objective : question.task->game.objectives()) {
    if (std::find(objective.targets.begin(), objective.targets.end(), true) != objective.targets.end())
      continue;
    warn(question, request,
         fmt::format("the target {} holds in no state", formats::in_quotes(objective.name)));
  }
}

Question from_targets(const formats::Model& model, const Request& request) {
  const formats::Limits& limits = request.reading.limits;
  std::vector<Objective> objectives = formats::find_objectives(model, request.targets, limits);
  if (objectives.empty()) {
    std::vector<std::string> labels;
    labels.reserve(model.labels.size());
    for (const Objective& label : model.labels) labels.push_back(label.name);
    throw InputError(fmt::format(
        "{}: there is no objective, so give one --target for each; {}", model.name,
        labels.empty() ? "the model has no labels" : "the labels are " + formats::listed(labels)));
  }
  const Game game = formats::make_game(model, request.maximizers, std::move(objectives), limits);
  Question question{"", "", reachability_task(game), std::nullopt, model.warnings};
  note_empty_targets(question, request);
  return question;
}

Question from_property(formats::prism::Property property, const formats::Model& model,
                       const Request& request) {
  Question question{property.name, property.text, std::nullopt, property.refusal, model.warnings};
  if (question.refusal) return question;
  if (!property.note.empty()) warn(question, request, property.note);
  if (property.coalition && !request.maximizers.empty()) {
    warn(question, request, "the property says who maximizes, so --maximizer is ignored");
  }

  // make_game would read an empty coalition as the file's own choice.
  const bool nobody = property.coalition && property.coalition->empty();
  try {
    Game game =
        formats::make_game(model, nobody ? model.players : property.coalition.value_or(request.maximizers),
                           std::move(property.objectives), request.reading.limits);
    if (nobody) game = game.with_players(std::vector(game.state_count(), Player::minimizer));
    const bool is_frontier = kind(property.query) == QueryKind::frontier;
    question.task = reachability_task(game, is_frontier ? std::nullopt : std::optional(property.query));
  } catch (const InputError& error) {
    question.refusal = error.what();
    return question;
  }
  note_empty_targets(question, request);
  return question;
}

}  // namespace

std::vector<Question> read_questions(const formats::Model& model, const Request& request) {
  if (!request.properties) return {from_targets(model, request)};
  std::vector<Question> questions;
  for (auto& property : formats::prism::read_properties(*request.properties, model, request.reading)) {
    questions.push_back(from_property(std::move(property), model, request));
  }
  if (questions.empty()) throw InputError(fmt::format("{}: there is no property", request.properties->name));
  return questions;
}

std::vector<Question> read_questions(const Request& request) {
  formats::ReadOptions reading = request.reading;
  if (request.properties) reading.property_constants = formats::prism::open_constants(*request.properties);
  const formats::Model model = formats::read_model(request.model, reading);
  for (const std::string& warning : model.warnings) {
    if (request.warn) request.warn(warning);
  }
  return read_questions(model, request);
}

}  // namespace mobvi::queries
