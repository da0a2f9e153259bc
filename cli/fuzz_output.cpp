#include "mobvi/cli/fuzz_output.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "mobvi/cli/terminal.hpp"

namespace mobvi::cli {
namespace {

std::string sentence(const fuzz::Outcome& outcome) {
  if (outcome.verdict == fuzz::Verdict::passed) return "passed";
  return fmt::format("{} ({}): {}", to_string(outcome.verdict), outcome.subject,
                     outcome.message.empty() ? outcome.cause : outcome.message);
}

std::string counted(const std::map<std::string, std::uint64_t>& counts) {
  std::string text;
  for (const auto& [name, count] : counts)
    text += fmt::format("{}{}: {}", text.empty() ? "" : ", ", name, count);
  return text;
}

}  // namespace

void print_outcome(const fuzz::Outcome& outcome) { fmt::print("{}\n", printable(sentence(outcome))); }

void print_finding(const fuzz::Finding& finding, const std::string& replay) {
  fmt::print("seed {}: {}\n  shrunk from {} states to {}{}; replay with\n  {}\n\n", finding.seed,
             printable(sentence(finding.outcome)), finding.original_states, finding.shrunk.game.state_count(),
             finding.shrunk.minimal ? "" : " when the search was stopped", printable(replay));
  std::fflush(stdout);
}

void print_summary(const fuzz::Campaign& campaign, const fuzz::Summary& summary, bool ran_reference) {
  std::map<std::string, std::uint64_t> objectives;
  std::map<std::string, std::uint64_t> verdicts;
  std::map<std::string, std::uint64_t> budgets;
  for (const auto& [n, count] : summary.passed_by_objectives) {
    objectives[fmt::format("{} objective{}", n, n == 1 ? "" : "s")] = count;
  }
  for (const fuzz::Finding& finding : summary.findings) ++verdicts[to_string(finding.outcome.verdict)];
  for (const auto& [seed, outcome] : summary.out_of_budget) ++budgets[outcome.subject + " " + outcome.cause];

  const std::string range =
      fmt::format("seeds {}..{}", campaign.first_seed, campaign.first_seed + summary.cases - 1);
  std::vector<std::vector<std::string>> rows{
      {"cases", std::to_string(summary.cases), summary.cases == 0 ? "" : range},
      {"passed", std::to_string(summary.passed), counted(objectives)},
      {"failed", std::to_string(summary.findings.size()), counted(verdicts)},
      {"out of budget", std::to_string(summary.out_of_budget.size()), counted(budgets)}};
  const auto repeats =
      std::ranges::count_if(summary.findings, [](const auto& f) { return f.same_as.has_value(); });
  if (repeats > 0)
    rows.push_back({"repeats", std::to_string(repeats), "of those that failed shrank to a game above"});
  if (campaign.case_of) {
    rows.push_back({"sound but open", std::to_string(summary.open.size()), counted(summary.open_by_shape)});
    rows.push_back({"refused", std::to_string(summary.refused), "an objective can be infinite"});
  }
  if (ran_reference) {
    rows.push_back({"needed deflation", std::to_string(summary.deflated), "of those that passed"});
    rows.push_back({"several regions", std::to_string(summary.several_regions), "of those that passed"});
  }
  print_table(rows);
  if (!summary.checked.empty()) fmt::print("Checked: {}.\n", counted(summary.checked));
  if (summary.ending == fuzz::Ending::complete) return;
  const char* reason = summary.ending == fuzz::Ending::findings_limit ? "--max-findings"
                       : summary.ending == fuzz::Ending::time_limit   ? "--time-limit"
                                                                      : "a signal";
  fmt::print("Stopped by {}; the next seed is {}.\n", reason, campaign.first_seed + summary.cases);
}

}  // namespace mobvi::cli
