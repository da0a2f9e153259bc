#include "mobvi/fuzz/against.hpp"

#include <fmt/core.h>
#include <sys/wait.h>

#include <algorithm>

#include "mobvi/checks/claims/judge.hpp"
#include "mobvi/fast/solve.hpp"
#include "mobvi/formats/text/text.hpp"
#include "mobvi/fuzz/command_line.hpp"
#include "mobvi/fuzz/program.hpp"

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

/// The last line usually holds the reason, as in a Python traceback or a failed assertion.
std::string last_words(const std::string& errors) {
  const std::string_view text = formats::trimmed(errors);
  if (text.empty()) return "";
  return fmt::format("; its last message was: {}", text.substr(text.rfind('\n') + 1).substr(0, 300));
}

std::optional<Outcome> abnormal_end(const ProgramRun& run, Seconds patience) {
  if (run.flooded) return about_program(Verdict::hang, "hang/flood", "it printed without end");
  if (!run.status) {
    return about_program(Verdict::hang, "hang/timeout",
                         fmt::format("it had not ended after {} s", patience.count()));
  }
  const int status = *run.status;
  if (status == 0) return std::nullopt;
  const std::string cause = WIFEXITED(status) ? fmt::format("crash/exit-{}", WEXITSTATUS(status))
                                              : fmt::format("crash/signal-{}", WTERMSIG(status));
  return about_program(Verdict::crash, cause, "it " + describe_end(status) + last_words(run.errors));
}

Outcome judged(const Game& game, const checks::Claim& claim, const Rational& tolerance) {
  checks::JudgeOptions options;
  options.tolerance = tolerance;
  options.fast = [](const Game& g, const Goal& goal) { return fast::solve(g, goal, {1}); };
  const checks::Judgement judgement = checks::judge(game, claim, options);
  if (const auto& violation = judgement.violation) {
    return {Verdict::wrong, "judge", violation->invariant, describe(*violation, game)};
  }
  if (const auto& refutation = judgement.refutation) {
    const bool missed = refutation->fault == checks::Fault::missed;
    return about_program(Verdict::wrong, missed ? "claim/too-small" : "claim/too-large",
                         describe(*refutation, game));
  }
  if (judgement.verdict == checks::Verdict::confirmed) return {};
  return {Verdict::out_of_budget, "judge", judgement.status == Status::converged ? "precision" : "time", ""};
}

}  // namespace

std::vector<std::string> parse_command(std::string_view text) {
  std::vector<std::string> words = split_words(text);
  if (words.size() < 2 || !(mentions(words, "{game}") || mentions(words, "{stem}"))) {
    throw InputError("give a program and {game} where it takes the game's path, as in './solver {game}'");
  }
  return words;
}

Outcome test_program(const Game& game, const ProgramTest& test, const std::filesystem::path& scratch,
                     const Checkpoint& checkpoint) {
  checkpoint({Verdict::passed, "judge", "", ""});
  const ScratchFolder folder(scratch);
  const std::string stem = folder.path() / "game";
  const auto files = convert(formats::model_of(game), test.format, stem + extension(test.format)).files;
  formats::write_files(files);
  const std::string claim_path = folder.path() / "claim";
  std::vector<std::string> words = test.command;
  for (std::string& word : words) {
    word = filled(word, {{"{game}", files.front().path}, {"{stem}", stem}, {"{claim}", claim_path}});
  }

  const ProgramRun run = run_program(words, test.patience);
  if (const auto outcome = abnormal_end(run, test.patience)) return *outcome;
  checks::Claim claim;
  try {
    formats::Source answer;
    if (!mentions(test.command, "{claim}")) {
      answer = formats::decode_source("its output", run.output);
    } else if (std::filesystem::is_regular_file(claim_path)) {
      answer = {"{claim}", formats::read_source(claim_path).text};
    } else {
      throw InputError("it wrote no file at {claim}");
    }
    claim = read_claim(answer, game, test.claim).claim;
  } catch (const InputError& error) {
    const std::string_view text = error.what();
    return about_program(Verdict::unreadable, "claim/unreadable",
                         std::string(text.substr(0, text.find('\n'))) + last_words(run.errors));
  }
  return judged(game, claim, test.tolerance);
}

}  // namespace mobvi::fuzz
