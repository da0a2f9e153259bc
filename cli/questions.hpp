// What the command line asks about a model: the frontier of its --targets, or its properties.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mobvi/cli/model_arguments.hpp"
#include "mobvi/cli/terminal.hpp"
#include "mobvi/queries/question.hpp"

namespace mobvi::cli {

using queries::Question;

class QuestionArguments {
 public:
  /// The model's options, --property, --props and --missed-goal.
  void declare(Arguments& arguments);
  /// Its warnings go to standard error, and its progress to `line`.
  queries::Request request(ProgressLine& line) const;
  /// At least one question.
  std::vector<Question> read() const;
  /// The files that read() reads, and this one.
  std::vector<std::string> files(const std::optional<std::string>& other = std::nullopt) const;
  formats::Limits limits() const { return model_.read_options().limits; }

 private:
  ModelArguments model_;
  std::optional<std::string> property_;
  std::optional<std::string> props_;
  std::string missed_goal_ = "infinite";
};

/// The one question. Throws InputError if it is refused, or if there are several, which `taker` cannot take.
Question only(std::vector<Question> questions, const std::string& taker);

}  // namespace mobvi::cli
