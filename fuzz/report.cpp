#include "mobvi/fuzz/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "mobvi/formats/text/json_text.hpp"
#include "mobvi/formats/text/output_file.hpp"
#include "mobvi/fuzz/command_line.hpp"
#include "mobvi/fuzz/generators.hpp"

namespace mobvi::fuzz {
namespace {

using formats::JsonObject;

JsonObject document(std::string_view format) { return JsonObject().add_string("format", format); }

JsonObject with(JsonObject object, const Outcome& outcome) {
  return object.add_string("verdict", to_string(outcome.verdict))
      .add_string("subject", outcome.subject)
      .add_string("cause", outcome.cause)
      .add_string("message", outcome.message);
}

std::string finding_json(const Finding& finding, const SavedFinding& saved) {
  const Case shrunk{finding.shrunk.game, finding.shrunk.mix};
  JsonObject record =
      with(document("mobvi-finding/1"), finding.outcome)
          .add("seed", std::to_string(finding.seed))
          .add_string("family", finding.family.empty() ? family_of(finding.seed) : finding.family)
          .add("original_states", std::to_string(finding.original_states))
          .add("states", std::to_string(finding.shrunk.game.state_count()))
          .add("minimal", formats::json_bool(finding.shrunk.minimal))
          .add_string("game", saved.game_path)
          .add_string("replay", saved.replay);
  if (shrunk.is_mixed()) {
    record.add_string("property", property_text(shrunk))
        .add_string("missed_goal", shrunk.mix.keeps_so_far ? "so-far" : "infinite");
  }
  return record.text();
}

std::string tallies_json(const Tallies& tallies) {
  JsonObject object;
  for (const auto& [name, count] : tallies) object.add(name, std::to_string(count));
  return object.text();
}

}  // namespace

SavedFinding save_finding(const Finding& finding, const std::string& folder,
                          const std::vector<std::string>& options) {
  // A finding is saved even after Ctrl-C.
  const StopShield shield;
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw formats::InputError(fmt::format("cannot make the folder {}: {}", folder, error.message()));

  const Case shrunk{finding.shrunk.game, finding.shrunk.mix};
  const std::string game_text = game_json(shrunk);
  std::string name = fmt::format("{}-{}", finding.seed, finding.outcome.cause);
  std::ranges::replace(name, '/', '-');
  // A path that starts with a dash would be read as an option.
  const std::string base = std::filesystem::path(folder.starts_with('-') ? "./" + folder : folder) / name;

  // Campaigns with other options may share the folder, so only an identical finding is replaced.
  for (int copy = 1;; ++copy) {
    const std::string stem = copy == 1 ? base : fmt::format("{}-{}", base, copy);
    SavedFinding saved{stem + ".json", "", ""};
    std::vector<std::string> words{"mobvi", "fuzz", "--replay", saved.game_path};
    if (shrunk.is_mixed()) words.insert(words.end(), {"--property", property_text(shrunk)});
    if (shrunk.mix.keeps_so_far) words.insert(words.end(), {"--missed-goal", "so-far"});
    words.insert(words.end(), options.begin(), options.end());
    saved.replay = join_words(words);
    saved.json = finding_json(finding, saved);
    const std::vector<formats::FileText> files{{saved.game_path, game_text},
                                               {stem + ".finding.json", saved.json + "\n"}};
    const auto is_taken = [](const formats::FileText& file) {
      return std::filesystem::exists(file.path) && formats::read_source(file.path).text != file.text;
    };
    if (std::ranges::any_of(files, is_taken)) continue;
    formats::write_files(files);
    return saved;
  }
}

std::string to_string(Ending ending) {
  constexpr std::array names{"complete", "findings-limit", "time-limit", "interrupted"};
  return names.at(static_cast<std::size_t>(ending));
}

std::string summary_json(const Campaign& campaign, const Summary& summary,
                         const std::vector<SavedFinding>& saved) {
  JsonObject by_verdict;
  for (const Verdict verdict :
       {Verdict::wrong, Verdict::stall, Verdict::crash, Verdict::hang, Verdict::unreadable}) {
    const auto has_it = [&](const Finding& finding) { return finding.outcome.verdict == verdict; };
    by_verdict.add(to_string(verdict), std::to_string(std::ranges::count_if(summary.findings, has_it)));
  }
  JsonObject by_objectives;
  for (const auto& [n, count] : summary.passed_by_objectives)
    by_objectives.add(std::to_string(n), std::to_string(count));
  const auto unfinished = [](const Unfinished& item) {
    return JsonObject()
        .add("seed", std::to_string(item.seed))
        .add_string("subject", item.outcome.subject)
        .add_string("cause", item.outcome.cause)
        .text();
  };
  JsonObject repeats;
  for (const Finding& finding : summary.findings) {
    if (finding.same_as) repeats.add(std::to_string(finding.seed), std::to_string(*finding.same_as));
  }
  return document("mobvi-fuzz/1")
      .add_string("status", to_string(summary.ending))
      .add("first_seed", std::to_string(campaign.first_seed))
      .add("cases", std::to_string(summary.cases))
      .add("passed", std::to_string(summary.passed))
      .add("failed", std::to_string(summary.findings.size()))
      .add("out_of_budget", std::to_string(summary.out_of_budget.size()))
      .add("needed_deflation", std::to_string(summary.deflated))
      .add("several_regions", std::to_string(summary.several_regions))
      .add("cpu_seconds", fmt::format("{:.3f}", summary.cpu_time.count()))
      .add("passed_by_objectives", by_objectives.text())
      .add("failed_by_verdict", by_verdict.text())
      .add("out_of_budget_cases", formats::json_array(summary.out_of_budget, unfinished))
      .add("findings", formats::json_array(saved, [](const SavedFinding& finding) { return finding.json; }))
      .add("repeats", repeats.text())
      .add("open", std::to_string(summary.open.size()))
      .add("refused", std::to_string(summary.refused))
      .add("passed_by_shape", tallies_json(summary.passed_by_shape))
      .add("open_by_shape", tallies_json(summary.open_by_shape))
      .add("open_cases", formats::json_array(summary.open, unfinished))
      .add("checked", tallies_json(summary.checked))
      .text();
}

std::string replay_json(const Outcome& outcome) {
  return with(document("mobvi-fuzz-replay/1"), outcome).text();
}

}  // namespace mobvi::fuzz
