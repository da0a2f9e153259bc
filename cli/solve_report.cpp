#include "mobvi/cli/solve_report.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/cli/bounds_table.hpp"
#include "mobvi/cli/terminal.hpp"
#include "mobvi/formats/results/result_json.hpp"
#include "mobvi/formats/results/set_json.hpp"
#include "mobvi/formats/text/text.hpp"
#include "mobvi/queries/outcome_json.hpp"
#include "mobvi/queries/strategy.hpp"

namespace mobvi::cli {
namespace {

using formats::Rounding;

std::string value_text(const queries::Value& value) {
  const auto& [lower, upper] = value;
  if (!lower) return "infinite";
  if (!upper) return "at least " + fraction_and_decimal(*lower, Rounding::down);
  if (lower == upper) return fraction_and_decimal(*lower, Rounding::nearest);
  const int digits = digits_to_show(*upper - *lower);
  return fmt::format("between {} and {}", fraction_and_decimal(*lower, Rounding::down, digits),
                     fraction_and_decimal(*upper, Rounding::up, digits));
}

/// "every strategy has 2*a - b <= 1", in whole numbers if they are short.
std::string half_space_text(const queries::Task& task, const checks::HalfSpace& half) {
  Point row = half.normal;
  row.push_back(half.bound);
  const Point whole = primitive(row);
  const bool is_short = std::ranges::all_of(whole, [](const Rational& x) { return abs(x) < 1'000'000; });
  // No value is negative, so smaller coefficients and a larger bound keep it true.
  const auto number = [&](std::size_t k, Rounding rounding) {
    return is_short ? to_string(whole[k]) : formats::to_decimal(row[k], rounding, 9);
  };
  std::string sum;
  for (std::size_t i = 0; i < half.normal.size(); ++i) {
    if (sgn(row[i]) == 0) continue;
    std::string factor = number(i, Rounding::down);
    const bool is_negative = factor.starts_with('-');
    factor.erase(0, is_negative ? 1 : 0);
    sum += sum.empty() ? (is_negative ? "-" : "") : is_negative ? " - " : " + ";
    sum += (factor == "1" ? "" : factor + " * ") + formats::in_quotes(task.measures[i].name);
  }
  if (sum.empty()) return "no strategy keeps the costs finite";
  return fmt::format("every achievable point has {} <= {}", sum, number(half.normal.size(), Rounding::up));
}

/// The text on one line.
std::string unwrapped(const std::string& text) {
  std::string line;
  for (const char c : text) {
    const bool space = c == ' ' || c == '\t' || c == '\n';
    if (!space || !line.ends_with(' ')) line += space ? ' ' : c;
  }
  return line;
}

void add_property(formats::JsonObject& document, const Question& question) {
  if (!question.name.empty()) document.add_string("name", question.name);
  if (!question.property.empty()) document.add_string("property", question.property);
}

std::vector<std::vector<std::string>> property_rows(const Question& question) {
  std::vector<std::vector<std::string>> rows;
  if (!question.name.empty()) rows.push_back({"name", question.name});
  if (!question.property.empty()) rows.push_back({"property", unwrapped(question.property)});
  return rows;
}

}  // namespace

std::string answer_text(const queries::Task& task, const queries::Outcome& outcome) {
  if (!outcome.achievable) return "undecided";
  if (kind(task.query.value()) == QueryKind::achievability) return *outcome.achievable ? "true" : "false";
  return outcome.value ? value_text(*outcome.value) : "infeasible: no strategy meets the thresholds";
}

void print_bounds(const queries::Task& task, const queries::Outcome& outcome,
                  const std::vector<Point>& directions) {
  if (outcome.sets) return print_bounds(task.game, outcome.sets->bounds, outcome.sets->gap, directions);
  print_bounds(queries::measure_names(task), outcome.bounds, outcome.gap);
}

void print_refusal(const Question& question) {
  auto rows = property_rows(question);
  rows.push_back({"status", "refused"});
  print_table(rows);
}

void print_report(const Question& question, const queries::Outcome& outcome, const ReportOptions& options) {
  const queries::Task& task = question.task.value();
  auto head = property_rows(question);
  if (task.query) head.push_back({"answer", answer_text(task, outcome)});
  if (options.explains && outcome.excluded_by)
    head.push_back({"because", half_space_text(task, *outcome.excluded_by)});
  head.push_back({"status", to_string(outcome.status)});
  if (outcome.engine == queries::Engine::fast) {
    head.push_back({"engine", to_string(outcome.engine)});
    head.push_back({"evidence", to_string(outcome.evidence)});
  }
  head.push_back({"iterations", std::to_string(outcome.iterations)});
  head.push_back({"gap", outcome.gap ? gap_text(*outcome.gap) : "infinite"});
  print_table(head);
  print_bounds(task, outcome, options.directions);
  if (!options.all_states) return;
  std::fflush(stdout);
  for (const State s : task.game.states()) {
    throw_if_stopped();
    fmt::print("\nstate {}", printable(task.game.name(s)));
    print_bounds(task.game, outcome.sets->bounds_at(s), outcome.sets->gap, {});
  }
}

std::string json_report(const Question& question, const queries::Outcome& outcome,
                        const ReportOptions& options) {
  const queries::Task& task = question.task.value();
  formats::JsonObject document;
  document.add_string("format", "mobvi-result/1")
      .add_string("status", to_string(outcome.status))
      .add("iterations", std::to_string(outcome.iterations));
  queries::add_outcome(document, task, outcome, options.directions);
  if (options.all_states)
    document.add("states", formats::json_state_bounds(task.game, outcome.sets->bounds_at));
  if (outcome.violation) document.add("violation", formats::json_violation(task.game, *outcome.violation));
  std::vector<std::string> warnings = question.warnings;
  warnings.insert(warnings.end(), outcome.warnings.begin(), outcome.warnings.end());
  document.add("warnings", formats::json_strings(warnings)).add_string("engine", to_string(outcome.engine));
  add_property(document, question);
  return document.text();
}

std::string json_refusal(const Question& question) {
  formats::JsonObject document;
  add_property(document, question);
  return document.add_string("refused", question.refusal.value()).text();
}

}  // namespace mobvi::cli
