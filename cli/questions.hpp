// What the command line asks about a model: the frontier of its --targets, or its properties.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mobvi/cli/model_arguments.hpp"
#include "mobvi/reference/runs/query.hpp"

namespace mobvi::cli {

struct Question {
  /// The property's name and text; empty without one.
  std::string name;
  std::string property;
  /// If set, why it cannot be answered; `game` then has no objectives.
  std::optional<std::string> refusal;
  Game game;
  /// Nothing asks for the frontier.
  std::optional<Query> query;
  /// They have been printed.
  std::vector<std::string> warnings;
};

class QuestionArguments {
 public:
  /// The model's options, --property and --props.
  void declare(Arguments& arguments);
  /// At least one question.
  std::vector<Question> read() const;
  /// The files that read() reads, and this one.
  std::vector<std::string> files(const std::optional<std::string>& other = std::nullopt) const;
  formats::Limits limits() const { return model_.read_options().limits; }

 private:
  ModelArguments model_;
  std::optional<std::string> property_;
  std::optional<std::string> props_;
};

/// The one question. Throws InputError if it is refused, or if there are several, which `taker` cannot take.
Question only(std::vector<Question> questions, const std::string& taker);

}  // namespace mobvi::cli
