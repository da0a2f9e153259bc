// From a model and its properties to tasks.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "mobvi/formats/models/model.hpp"
#include "mobvi/queries/task.hpp"

namespace mobvi::queries {

/// What R [F goal] is worth when the goal is missed.
enum class MissedGoal { infinite, so_far };

struct Request {
  /// The path of a model in any format; "-" is standard input.
  std::string model;
  /// One property or many, in PRISM's language. Without any, the frontier of `targets` is asked for.
  std::optional<formats::Source> properties = std::nullopt;
  /// Labels or expressions. With none, the model's own objectives.
  std::vector<std::string> targets = {};
  /// Names or indices. With none, the property's coalition or the model's own sides.
  std::vector<std::string> maximizers = {};
  MissedGoal missed_goal = MissedGoal::infinite;
  formats::ReadOptions reading = {};
  /// Hears of each warning as it arises.
  std::function<void(const std::string&)> warn = nullptr;
};

struct Question {
  /// The property's name and text; empty without one.
  std::string name;
  std::string property;
  /// There is either a task or the reason why there is none.
  std::optional<Task> task;
  std::optional<std::string> refusal;
  std::vector<std::string> warnings;
};

/// At least one question. Throws InputError or Stopped.
std::vector<Question> read_questions(const Request& request);
/// The same for a model that has been read already.
std::vector<Question> read_questions(const formats::Model& model, const Request& request);

}  // namespace mobvi::queries
