#include "mobvi/queries/question.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/formats/models/prism/statements.hpp"
#include "mobvi/formats/models/read_model.hpp"
#include "mobvi/formats/text/text.hpp"
#include "mobvi/queries/missed_goals.hpp"
#include "mobvi/queries/translate.hpp"

namespace mobvi::queries {
namespace {

using formats::InputError;
using formats::prism::Statement;

void warn(Question& question, const Request& request, const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    if (request.warn) request.warn(warning);
    question.warnings.push_back(warning);
  }
}

/// Such a target is most often a slip, or a labels file that was cut short.
void note_if_empty(const Objective& target, std::vector<std::string>& warnings) {
  if (std::find(target.targets.begin(), target.targets.end(), true) != target.targets.end()) return;
  warnings.push_back(fmt::format("the target {} holds in no state", formats::in_quotes(target.name)));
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
  std::vector<std::string> warnings;
  for (const Objective& objective : game.objectives()) note_if_empty(objective, warnings);
  warn(question, request, warnings);
  return question;
}

/// The model's game, with those as Maximizer who pursue the objectives.
Game sides_of(const Statement& statement, const formats::Model& model, const Request& request) {
  // make_game would read an empty coalition as the file's own choice.
  const bool nobody = statement.coalition && statement.coalition->empty();
  const Game game =
      formats::make_game(model, nobody ? model.players : statement.coalition.value_or(request.maximizers), {},
                         request.reading.limits);
  return nobody != statement.is_opposed ? with_sides_swapped(game) : game;
}

std::vector<std::string> notes_on(const Statement& statement, const formats::Model& model,
                                  const Request& request) {
  std::vector<std::string> notes;
  if (!statement.note.empty()) notes.push_back(statement.note);
  if (statement.coalition && !request.maximizers.empty()) {
    notes.emplace_back("the property says who maximizes, so --maximizer is ignored");
  }
  if (statement.is_bare && model.type == formats::ModelType::game && !request.maximizers.empty()) {
    notes.emplace_back(
        "this asks whether the players of --maximizer can ensure the threshold, while in PRISM-games one "
        "with no "
        "coalition must hold whatever all players do; write the coalition, as in <<1>>, to mean the same in "
        "both");
  }
  for (const formats::prism::Aim& aim : statement.aims) {
    if (!aim.goal.targets.empty() && !aim.is_complement) note_if_empty(aim.goal, notes);
  }
  return notes;
}

Question without_task(const Statement& statement) {
  return {statement.name, statement.text, std::nullopt, statement.refusal, {}};
}

Question from_statement(const Statement& statement, const formats::Model& model, const Request& request) {
  Question question = without_task(statement);
  question.warnings = model.warnings;
  if (question.refusal) return question;
  std::vector<std::string> warnings = notes_on(statement, model, request);
  try {
    question.task = translate(statement, model, sides_of(statement, model, request), request, warnings);
  } catch (const InputError& error) {
    question.refusal = error.what();
  }
  warn(question, request, warnings);
  return question;
}

/// Ends the reading of a model that no question needs.
struct AllRefused : std::exception {
  explicit AllRefused(std::vector<Question> refused) : questions(std::move(refused)) {}
  std::vector<Question> questions;
};

/// Names, types and the first states' rewards are the same in the whole model, and so are their mistakes.
void preview(const formats::Model& beginning, const Request& request) {
  if (!request.properties) {
    Request quiet = request;
    quiet.warn = nullptr;
    from_targets(beginning, quiet);
    return;
  }
  std::vector<Question> questions;
  for (const Statement& statement :
       formats::prism::read_statements(*request.properties, beginning, request.reading)) {
    Question& question = questions.emplace_back(without_task(statement));
    if (question.refusal) continue;
    try {
      sides_of(statement, beginning, request);
      return;
    } catch (const InputError& error) {
      question.refusal = error.what();
    }
  }
  throw AllRefused(std::move(questions));
}

formats::ReadOptions reading_for(const Request& request) {
  formats::ReadOptions reading = request.reading;
  reading.wants_rewards = [](std::size_t /*place*/, const std::string& /*name*/) { return false; };
  if (request.properties) {
    formats::prism::Needs needs = formats::prism::needs_of(*request.properties, reading.limits);
    if (!needs.refused.empty()) {
      std::vector<Question> questions;
      std::ranges::transform(needs.refused, std::back_inserter(questions), without_task);
      throw AllRefused(std::move(questions));
    }
    reading.property_constants = std::move(needs.open_constants);
    reading.wants_rewards = std::move(needs.wants_rewards);
  }
  reading.preview = [&request](const formats::Model& beginning) { preview(beginning, request); };
  return reading;
}

}  // namespace

std::vector<Question> read_questions(const formats::Model& model, const Request& request) {
  if (!request.properties) return {from_targets(model, request)};
  std::vector<Question> questions;
  for (const Statement& statement :
       formats::prism::read_statements(*request.properties, model, request.reading)) {
    questions.push_back(from_statement(statement, model, request));
  }
  return questions;
}

std::vector<Question> read_questions(const Request& request) {
  try {
    const formats::Model model = formats::read_model(request.model, reading_for(request));
    for (const std::string& warning : model.warnings) {
      if (request.warn) request.warn(warning);
    }
    return read_questions(model, request);
  } catch (AllRefused& refused) {
    return std::move(refused.questions);
  }
}

}  // namespace mobvi::queries
