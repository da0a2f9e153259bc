#include "mobvi/queries/verify.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/cli/bounds_table.hpp"
#include "mobvi/cli/commands.hpp"
#include "mobvi/cli/solve_report.hpp"
#include "mobvi/cli/strategy_table.hpp"
#include "mobvi/cli/terminal.hpp"
#include "mobvi/formats/results/result_json.hpp"
#include "mobvi/queries/outcome_json.hpp"

namespace mobvi::cli {
namespace {

using queries::Task;
using queries::Verification;

/// A strategy can show that thresholds can be met, but never that they cannot.
std::optional<bool> strategy_answer(const Task& task, const queries::Strategy& strategy) {
  return meets_thresholds(task, strategy) ? std::optional(true) : std::nullopt;
}

void print_json(const Task& task, const Verification& verification, const std::vector<Point>& directions) {
  formats::JsonObject document;
  document.add_string("format", "mobvi-verification/1").add("valid", formats::json_bool(verification.valid));
  document.add_string("kind", to_string(verification.kind));
  if (verification.valid != true) document.add_string("reason", verification.reason);
  if (verification.violation)
    document.add("violation", formats::json_violation(task.played.game, *verification.violation));
  if (verification.discount) document.add("discount", formats::json_number(*verification.discount));
  if (verification.outcome) add_outcome(document, task, *verification.outcome, directions);
  if (const auto& strategy = verification.strategy) {
    document.add("objectives", formats::json_strings(measure_names(task)))
        .add("senses", formats::json_strings(measure_senses(task)))
        .add_string("evidence", to_string(queries::Evidence::proof))
        .add("ensures", formats::json_point(strategy->ensures))
        .add("nodes", std::to_string(strategy->nodes.size()))
        .add("memoryless", formats::json_bool(is_memoryless(*strategy)));
    if (task.query) document.add("answer", formats::json_bool(strategy_answer(task, *strategy)));
  }
  fmt::print("{}\n", document.text());
}

void print_valid(const Task& task, const Verification& verification, const std::vector<Point>& directions) {
  std::vector<std::vector<std::string>> head{{to_string(verification.kind), "valid"}};
  if (const auto& strategy = verification.strategy) {
    if (task.query && kind(*task.query) == QueryKind::achievability) {
      head.push_back({"answer", strategy_answer(task, *strategy)
                                    ? "true"
                                    : "undecided: it ensures less than the thresholds"});
    }
    print_table(head);
    return print_strategy(task, *strategy);
  }
  const queries::Outcome& outcome = verification.outcome.value();
  if (task.query) head.push_back({"answer", answer_text(task, outcome)});
  head.push_back({"gap", outcome.gap ? gap_text(*outcome.gap) : "infinite"});
  print_table(head);
  print_bounds(task, outcome, directions);
}

class Verify : public Command {
 public:
  Description describe() const override {
    return {"verify",
            "Check a proof, a certificate or a strategy, and print what it shows",
            {"mobvi solve examples/running.json --at 0.4,0.3 --proof running.proof --strategy "
             "running.strategy.json",
             "mobvi verify examples/running.json running.proof",
             "mobvi verify examples/running.json running.strategy.json"}};
  }

  void declare(Arguments& arguments) override {
    questions_.declare(arguments);
    arguments.positional("FILE", "A proof, a certificate or a strategy; - is standard input", path_);
    directions_.declare(arguments);
    arguments.count({"--threads", "N", "Threads to check with (default: one per core)"}, threads_);
  }

  ExitStatus run(OutputFormat format) override {
    const std::vector<std::string> inputs = questions_.files();
    if (path_ == "-" && std::ranges::count(inputs, "-") > 0) {
      throw formats::InputError("standard input can hold only one of the files");
    }
    const Question question = only(questions_.read(), "verify");
    const Task& task = question.task.value();
    const std::vector<Point> directions = directions_.directions(task.game);
    const Verification verification = verify_with_progress(task);

    const StopShield shield;
    if (verification.valid != true) {
      tell(to_string(verification.kind) + (verification.valid ? " refused" : " undecided"),
           verification.reason);
    }
    if (format == OutputFormat::json) {
      print_json(task, verification, directions);
    } else if (verification.valid == true) {
      print_valid(task, verification, directions);
    }
    if (!verification.valid) return ExitStatus::undecided;
    return *verification.valid ? ExitStatus::done : ExitStatus::failed;
  }

 private:
  Verification verify_with_progress(const Task& task) const {
    formats::InputFile file(path_);
    ProgressLine line;
    return verify(task, file,
                  {questions_.limits(), static_cast<unsigned>(std::min<std::uint64_t>(threads_, 1024)),
                   [&](const std::string& text) { line.update(text); }});
  }

  QuestionArguments questions_;
  DirectionArguments directions_;
  std::string path_;
  std::uint64_t threads_ = 0;
};

}  // namespace

std::unique_ptr<Command> verify_command() { return std::make_unique<Verify>(); }

}  // namespace mobvi::cli
