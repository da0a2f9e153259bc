#include "mobvi/fuzz/against.hpp"

#include <fmt/core.h>
#include <sys/wait.h>

#include <algorithm>

#include "mobvi/formats/text/text.hpp"
#include "mobvi/fuzz/command_line.hpp"
#include "mobvi/fuzz/program.hpp"
#include "mobvi/queries/claims/ruling.hpp"

namespace mobvi::fuzz {
namespace {

using formats::InputError;

bool mentions(const std::vector<std::string>& words, std::string_view placeholder) {
  return std::ranges::any_of(
      words, [&](const std::string& word) { return word.find(placeholder) != std::string::npos; });
}

/// One pass, so that a path which itself holds a placeholder stays as it is.
std::string filled(std::string_view word, const std::map<std::string, std::string>& paths) {
  std::string text;
  while (!word.empty()) {
    const auto match =
        std::ranges::find_if(paths, [&](const auto& path) { return word.starts_with(path.first); });
    text += match == paths.end() ? word.substr(0, 1) : match->second;
    word.remove_prefix(match == paths.end() ? 1 : match->first.size());
  }
  return text;
}

Outcome about_program(Verdict verdict, std::string cause, std::string message) {
  return {verdict, "program", std::move(cause), std::move(message)};
}

std::optional<Outcome> abnormal_end(const ProgramRun& run, Seconds patience) {
  if (run.flooded) return about_program(Verdict::hang, "hang/flood", "it printed without end");
  if (!run.status) {
    return about_program(Verdict::hang, "hang/timeout",
                         fmt::format("it had not ended after {} s", patience.count()) + last_words(run));
  }
  const int status = *run.status;
  if (status == 0) return std::nullopt;
  const std::string cause = WIFEXITED(status) ? fmt::format("crash/exit-{}", WEXITSTATUS(status))
                                              : fmt::format("crash/signal-{}", WTERMSIG(status));
  return about_program(Verdict::crash, cause, "it " + describe_end(status) + last_words(run));
}

/// A property names its labels, which the writers would change if PRISM could not read them.
Case with_plain_names(Case c, formats::ModelFormat format) {
  std::vector<Objective> labels = c.game.objectives();
  const auto is_plain = [](const Objective& label) { return formats::is_identifier(label.name); };
  if (format == formats::ModelFormat::json && std::ranges::all_of(labels, is_plain)) return c;
  if (c.is_mixed()) return c;
  for (std::size_t i = 0; i < labels.size(); ++i) labels[i].name = fmt::format("t{}", i + 1);
  c.game = c.game.with_objectives(std::move(labels));
  return c;
}

/// With an objective that can be infinite, there is nothing to hold the program to.
bool can_judge(const formats::Model& model, const queries::Request& request) {
  const std::optional<queries::Task> task = std::move(queries::read_questions(model, request).at(0).task);
  try {
    if (task && !task->is_reachability()) queries::solve(*task, {.epsilon = Rational(1, 20), .threads = 1});
  } catch (const InputError&) {
    return false;
  }
  return task.has_value();
}

formats::Source answer_of(const ProgramRun& run, const ProgramTest& test, const std::string& claim_path) {
  if (!mentions(test.command, "{claim}")) return formats::decode_source("its output", run.output);
  if (!std::filesystem::is_regular_file(claim_path)) throw InputError("it wrote no file at {claim}");
  return {"{claim}", formats::read_source(claim_path).text};
}

Outcome judged(const queries::Dispute& dispute, const Rational& tolerance) {
  const queries::Task& task = dispute.question.task.value();
  queries::Ruling ruling;
  try {
    ruling = cross_check(dispute, {.tolerance = tolerance, .threads = 1});
  } catch (const InputError& error) {
    return {Verdict::refused, "judge", "infinite", error.what()};
  }
  if (const auto& violation = ruling.violation) {
    return {Verdict::wrong, "judge", violation->invariant, describe(*violation, task.played.game)};
  }
  if (const auto& refutation = ruling.refutation) {
    const bool missed = refutation->fault == checks::Fault::missed;
    return about_program(Verdict::wrong, missed ? "claim/too-small" : "claim/too-large",
                         describe(*refutation, task.game));
  }
  if (ruling.verdict == checks::Verdict::confirmed) return {};
  return {Verdict::out_of_budget, "judge", ruling.status == Status::converged ? "precision" : "time",
          ruling.reason};
}

}  // namespace

std::vector<std::string> parse_command(std::string_view text) {
  std::vector<std::string> words = split_words(text);
  if (words.size() < 2 || !(mentions(words, "{game}") || mentions(words, "{stem}"))) {
    throw InputError("give a program and {game} where it takes the game's path, as in './solver {game}'");
  }
  return words;
}

Outcome test_program(const Case& c, const ProgramTest& test, const std::filesystem::path& scratch,
                     const Checkpoint& checkpoint) {
  checkpoint({Verdict::passed, "judge", "", ""});
  if (!can_ask(test.dialect, c))
    return {Verdict::refused, "judge", "dialect", "the program is not asked such a property"};
  const Posed posed = pose(with_plain_names(c, test.format), test.dialect, test.type);
  queries::Request request;
  request.properties = {"the property", posed.property};
  if (!can_judge(posed.model, request))
    return {Verdict::refused, "judge", "infinite", "an objective can be infinite"};

  const ScratchFolder folder(scratch);
  const std::string stem = folder.path() / "game";
  const std::string props = stem + ".props";
  const std::string claim_path = folder.path() / "claim";
  auto files = convert(posed.model, test.format, stem + extension(test.format)).files;
  // The reward encoding comes with its own.
  if (std::ranges::count(files, props, &formats::FileText::path) == 0)
    files.push_back({props, posed.property + "\n"});
  formats::write_files(files);
  std::vector<std::string> words = test.command;
  for (std::string& word : words) {
    word = filled(
        word,
        {{"{game}", files.front().path}, {"{stem}", stem}, {"{props}", props}, {"{claim}", claim_path}});
  }

  const ProgramRun run = run_program(words, test.patience);
  if (const auto outcome = abnormal_end(run, test.patience)) return *outcome;
  std::optional<queries::Dispute> dispute;
  try {
    dispute = queries::read_dispute(posed.model, request, answer_of(run, test, claim_path), test.claim);
  } catch (const InputError& error) {
    const std::string_view text = error.what();
    return about_program(Verdict::unreadable, "claim/unreadable",
                         std::string(text.substr(0, text.find('\n'))) + last_words(run));
  }
  return judged(*dispute, test.tolerance);
}

}  // namespace mobvi::fuzz
