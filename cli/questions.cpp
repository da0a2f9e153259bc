#include "mobvi/cli/questions.hpp"

#include <fmt/core.h>

#include "mobvi/formats/models/read_model.hpp"

namespace mobvi::cli {

using formats::InputError;

void QuestionArguments::declare(Arguments& arguments) {
  model_.declare(arguments);
  arguments.text({"--property", "TEXT", "A query in PRISM's property language, in place of --target"},
                 property_);
  arguments.text({"--props", "FILE", "A file of such queries"}, props_);
  arguments.choice(
      {"--missed-goal", "infinite|so-far",
       "What R [F goal] is worth if the goal is missed: as in PRISM (the default), or in Storm's multi"},
      {"infinite", "so-far"}, missed_goal_);
}

queries::Request QuestionArguments::request(ProgressLine& line) const {
  if (property_ && props_) throw InputError("give --property or --props, not both");
  if ((property_ || props_) && !model_.targets().empty()) {
    throw InputError("a property names its own targets, so leave out --target");
  }
  if (props_ == "-" && model_.path() == "-") throw InputError("only one file can come from standard input");

  queries::Request request{model_.path(), std::nullopt, model_.targets(), model_.maximizers()};
  if (props_) request.properties = formats::read_source(*props_);
  if (property_) request.properties = formats::decode_source("--property", *property_);
  if (missed_goal_ == "so-far") request.missed_goal = queries::MissedGoal::so_far;
  request.reading = model_.read_options();
  request.reading.progress = [&line](std::size_t states) {
    line.update(fmt::format("reading: {} states", states));
  };
  request.warn = [](const std::string& warning) { tell("warning", warning); };
  return request;
}

std::vector<Question> QuestionArguments::read() const {
  ProgressLine line;
  return queries::read_questions(request(line));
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
