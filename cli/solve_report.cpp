#include "mobvi/cli/solve_report.hpp"

#include <fmt/core.h>

#include "mobvi/cli/bounds_table.hpp"
#include "mobvi/cli/terminal.hpp"

namespace mobvi::cli {
namespace {

using formats::Rounding;

std::string answer_text(const Query& query, const Answer& answer) {
  if (!answer.achievable) return "undecided";
  if (kind(query) == QueryKind::achievability) return *answer.achievable ? "true" : "false";
  if (!answer.value) return "infeasible: no strategy meets the thresholds";
  const auto& [lower, upper] = *answer.value;
  if (lower == upper) return fraction_and_decimal(lower, Rounding::nearest);
  const int digits = digits_to_show(upper - lower);
  return fmt::format("between {} and {}", fraction_and_decimal(lower, Rounding::down, digits),
                     fraction_and_decimal(upper, Rounding::up, digits));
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

void print_refusal(const Question& question) {
  auto rows = property_rows(question);
  rows.push_back({"status", "refused"});
  print_table(rows);
}

void print_report(const Question& question, const Result& result, const formats::ResultExtras& extras) {
  auto head = property_rows(question);
  if (question.task->query && extras.answer)
    head.push_back({"answer", answer_text(*question.task->query, *extras.answer)});
  head.push_back({"status", to_string(result.status)});
  head.push_back({"iterations", std::to_string(result.iterations)});
  head.push_back({"gap", gap_text(result.gap)});
  print_table(head);
  print_bounds(question.task->game, result.bounds, result.gap, extras.directions);
  if (!extras.all_states) return;
  std::fflush(stdout);
  for (const State s : question.task->game.states()) {
    throw_if_stopped();
    fmt::print("\nstate {}", printable(question.task->game.name(s)));
    print_bounds(question.task->game, result.bounds_at(s), result.gap, {});
  }
}

std::string json_report(const Question& question, const std::string& engine, const Result& result,
                        const formats::ResultExtras& extras) {
  formats::JsonObject document = formats::json_result(question.task->game, result, extras);
  document.add_string("engine", engine);
  add_property(document, question);
  return document.text();
}

std::string json_refusal(const Question& question) {
  formats::JsonObject document;
  add_property(document, question);
  return document.add_string("refused", question.refusal.value()).text();
}

}  // namespace mobvi::cli
