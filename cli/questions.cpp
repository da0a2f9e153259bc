#include "mobvi/cli/questions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/cli/terminal.hpp"
#include "mobvi/formats/models/prism/language.hpp"
#include "mobvi/formats/models/read_model.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::cli {
namespace {

using formats::InputError;

/// Such a target is most often a slip, or a labels file that was cut short.
Question with_empty_targets_noted(Question question) {
  for (const Objective& objective : question.game.objectives()) {
    if (question.refusal ||
        std::find(objective.targets.begin(), objective.targets.end(), true) != objective.targets.end())
      continue;
    question.warnings.push_back(
        fmt::format("the target {} holds in no state", formats::in_quotes(objective.name)));
    tell("warning", question.warnings.back());
  }
  return question;
}

Question to_question(formats::prism::Property property, const formats::Model& model,
                     const ModelArguments& arguments) {
  Question question{property.name, property.text, property.refusal, model.game, std::nullopt, model.warnings};
  if (question.refusal) return question;
  const auto warn = [&](const std::string& warning) {
    tell("warning", warning);
    question.warnings.push_back(warning);
  };
  if (!property.note.empty()) warn(property.note);
  if (property.coalition && !arguments.maximizers().empty()) {
    warn("the property says who maximizes, so --maximizer is ignored");
  }

  // make_game would read an empty coalition as the file's own choice.
  const bool nobody = property.coalition && property.coalition->empty();
  try {
    question.game = formats::make_game(
        model, nobody ? model.players : property.coalition.value_or(arguments.maximizers()),
        std::move(property.objectives), arguments.read_options().limits);
  } catch (const InputError& error) {
    question.refusal = error.what();
    return question;
  }
  if (nobody)
    question.game = question.game.with_players(std::vector(model.game.state_count(), Player::minimizer));
  if (kind(property.query) != QueryKind::frontier) question.query = std::move(property.query);
  return question;
}

}  // namespace

void QuestionArguments::declare(Arguments& arguments) {
  model_.declare(arguments);
  arguments.text({"--property", "TEXT", "A query in PRISM's property language, in place of --target"},
                 property_);
  arguments.text({"--props", "FILE", "A file of such queries"}, props_);
}

std::vector<Question> QuestionArguments::read() const {
  if (!property_ && !props_) {
    const formats::Model model = model_.read();
    return {
        with_empty_targets_noted({"", "", std::nullopt, model_.game(model), std::nullopt, model.warnings})};
  }
  if (property_ && props_) throw InputError("give --property or --props, not both");
  if (!model_.targets().empty()) throw InputError("a property names its own targets, so leave out --target");
  if (props_ == "-" && model_.path() == "-") throw InputError("only one file can come from standard input");

  const formats::Source source =
      props_ ? formats::read_source(*props_) : formats::decode_source("--property", *property_);
  const formats::Model model = model_.read(formats::prism::open_constants(source));
  std::vector<Question> questions;
  for (formats::prism::Property& property :
       formats::prism::read_properties(source, model, model_.read_options())) {
    questions.push_back(with_empty_targets_noted(to_question(std::move(property), model, model_)));
  }
  if (questions.empty()) throw InputError(fmt::format("{}: there is no property", source.name));
  return questions;
}

std::vector<std::string> QuestionArguments::files(const std::optional<std::string>& other) const {
  std::vector<std::string> all = formats::model_files(model_.path());
  if (props_) all.push_back(*props_);
  if (other) all.push_back(*other);
  return all;
}

Question only(std::vector<Question> questions, const std::string& taker) {
  if (questions.size() > 1) {
    throw InputError(
        fmt::format("{} takes one property, not {}; pick one with --property", taker, questions.size()));
  }
  if (const auto& refusal = questions.at(0).refusal) throw InputError(*refusal);
  return std::move(questions[0]);
}

}  // namespace mobvi::cli
