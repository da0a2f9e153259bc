// What `mobvi solve` prints about one question.
#pragma once

#include "mobvi/cli/questions.hpp"
#include "mobvi/queries/solve.hpp"

namespace mobvi::cli {

struct ReportOptions {
  std::vector<Point> directions;
  bool all_states = false;
  /// Whether to say which half-space excludes thresholds that cannot be met.
  bool explains = false;
};

/// "true", "undecided", "between 0.4 and 0.41" and the like. The task must have a query.
std::string answer_text(const queries::Task& task, const queries::Outcome& outcome);

/// Prints the vertices of both bounds, in the user's units.
void print_bounds(const queries::Task& task, const queries::Outcome& outcome,
                  const std::vector<Point>& directions);

void print_report(const Question& question, const queries::Outcome& outcome, const ReportOptions& options);
void print_refusal(const Question& question);

/// The warnings are the question's and then the outcome's.
std::string json_report(const Question& question, const queries::Outcome& outcome,
                        const ReportOptions& options);
std::string json_refusal(const Question& question);

}  // namespace mobvi::cli
