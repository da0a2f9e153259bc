#include "mobvi/cli/questions.hpp"

#include <fmt/core.h>

#include "mobvi/cli/terminal.hpp"
#include "mobvi/formats/prism/language.hpp"

namespace mobvi::cli {
namespace {

using formats::InputError;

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
    return {{"", "", std::nullopt, model_.game(model), std::nullopt, model.warnings}};
  }
  throw InputError("properties are not supported");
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
