#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "mobvi/checks/claims/judge.hpp"
#include "mobvi/cli/commands.hpp"
#include "mobvi/cli/outputs.hpp"
#include "mobvi/cli/questions.hpp"
#include "mobvi/cli/terminal.hpp"
#include "mobvi/fast/solve.hpp"
#include "mobvi/formats/claims/claim.hpp"
#include "mobvi/formats/pictures/plot.hpp"
#include "mobvi/formats/results/result_json.hpp"
#include "mobvi/formats/results/set_json.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/formats/text/output_file.hpp"
#include "mobvi/reference/sets/gap.hpp"

namespace mobvi::cli {
namespace {

using checks::Fault;
using checks::Judgement;
using checks::Refutation;
using checks::Verdict;
using formats::InputError;
using formats::JsonObject;

/// Everything that a report tells.
struct Case {
  const Question& question;
  const formats::ClaimFile& file;
  const Rational& tolerance;
  const Judgement& judgement;

  const Game& game() const { return question.task->game; }
  const checks::ClaimedBounds& part() const { return file.claim[judgement.part]; }
  Rational gap_left() const { return gap(judgement.bounds.lower, judgement.bounds.upper).at_most; }
};

std::string decimals(const Point& x) {
  std::string text;
  for (const Rational& coordinate : x) text += (text.empty() ? "(" : ", ") + formats::to_decimal(coordinate);
  return text + ")";
}

std::string claim_text(const formats::ClaimFile& file) {
  const bool lower = std::ranges::any_of(file.claim, [](const auto& part) { return part.lower.has_value(); });
  const bool upper = std::ranges::any_of(file.claim, [](const auto& part) { return part.upper.has_value(); });
  const bool is_ours = file.format == "result" || file.format == "trace";
  const char* sides = !upper    ? "a lower bound"
                      : !lower  ? "an upper bound"
                      : is_ours ? "lower and upper bounds"
                                : "the frontier";
  return fmt::format("{}, read as {}", sides, file.format);
}

std::string undecided_text(const Case& c) {
  const std::string gap = formats::to_decimal(c.gap_left(), formats::Rounding::up, 3);
  if (c.judgement.status != Status::converged) {
    return fmt::format("stopped ({}) with a gap of at most {}", to_string(c.judgement.status), gap);
  }
  return fmt::format("the claim is within {} of the edge of the tolerance; try another --tolerance", gap);
}

void print_text(const Case& c) {
  const Judgement& judgement = c.judgement;
  std::vector<std::vector<std::string>> rows{{"verdict", to_string(judgement.verdict)},
                                             {"claim", claim_text(c.file)},
                                             {"tolerance", to_string(c.tolerance) + " in each coordinate"}};
  if (judgement.verdict != Verdict::confirmed) {
    if (c.part().iteration) rows.push_back({"iteration", std::to_string(*c.part().iteration)});
    if (c.file.claim.size() > 1 || c.part().iteration)
      rows.push_back({"state", c.game().name(c.part().state)});
  }
  if (const auto& refutation = judgement.refutation) {
    rows.push_back({"witness", describe(*refutation, c.game())});
    rows.push_back({"in decimals", decimals(refutation->point)});
    if (judgement.undecided > 0) {
      rows.push_back(
          {"note", fmt::format("{} earlier bounds are undecided, so this may not be the first fault",
                               judgement.undecided)});
    }
  }
  if (judgement.verdict == Verdict::undecided) {
    rows.push_back({"reason", undecided_text(c)});
  } else {
    constexpr std::array evidence{"the reference's bounds, with all checks", "the fast engine's bounds",
                                  "the fast engine's bounds, with their certificate verified"};
    rows.push_back({"evidence", evidence.at(static_cast<std::size_t>(judgement.evidence))});
  }
  for (const std::string& note : c.file.notes) rows.push_back({"note", note});
  print_table(rows);
}

std::string json_witness(const Game& game, const Refutation& refutation) {
  return JsonObject()
      .add_string("fault", refutation.fault == Fault::missed ? "missed" : "not-achievable")
      .add("iteration", refutation.iteration ? std::to_string(*refutation.iteration) : "null")
      .add_string("state", game.name(refutation.state))
      .add("point", formats::json_point(refutation.point))
      .add("half_space", refutation.half_space ? formats::json_facet(*refutation.half_space) : "null")
      .add_string("text", describe(refutation, game))
      .text();
}

void print_json(const Case& c) {
  const Judgement& judgement = c.judgement;
  constexpr std::array evidence{"reference", "fast", "verified-certificate"};
  JsonObject document;
  document.add_string("format", "mobvi-cross-check/1")
      .add_string("verdict", to_string(judgement.verdict))
      .add_string("status", to_string(judgement.status))
      .add_string("claim_format", c.file.format)
      .add("tolerance", formats::json_number(c.tolerance))
      .add("witness", judgement.refutation ? json_witness(c.game(), *judgement.refutation) : "null")
      .add("undecided", std::to_string(judgement.undecided))
      .add_string("evidence", evidence.at(static_cast<std::size_t>(judgement.evidence)))
      .add_string("state", c.game().name(c.part().state));
  formats::add_bounds(document, c.game(), judgement.bounds, c.gap_left(), {});
  if (judgement.violation) document.add("violation", formats::json_violation(c.game(), *judgement.violation));
  document.add("notes", formats::json_strings(c.file.notes))
      .add("warnings", formats::json_strings(c.question.warnings));
  fmt::print("{}\n", document.text());
}

std::string picture(const Case& c) {
  formats::Plot plot{formats::objective_names(c.game()), c.judgement.bounds};
  plot.title =
      fmt::format("Claim {} at state {}", to_string(c.judgement.verdict), c.game().name(c.part().state));
  const std::optional<Refutation>& refutation = c.judgement.refutation;
  const bool missed = refutation && refutation->fault == Fault::missed;
  const Set& claimed = missed || !c.part().lower ? *c.part().upper : *c.part().lower;
  if (claimed.is_regular()) plot.claim = claimed.vertices();
  if (refutation) plot.witness = {refutation->point, missed ? std::nullopt : refutation->half_space};
  return formats::to_svg(plot);
}

class CrossCheck : public Command {
 public:
  Description describe() const override {
    return {"cross-check",
            "Confirm or refute another tool's frontier, bounds or iterates",
            {"mobvi cross-check examples/running.json examples/claims/frontier.csv",
             "mobvi cross-check examples/running.json examples/claims/too-high.json --plot witness.svg  # "
             "exits 1"}};
  }

  void declare(Arguments& arguments) override {
    questions_.declare(arguments);
    arguments.positional(
        "CLAIM", "Result JSON, a trace, a CSV of points, or the output of PRISM, PRISM-games or Storm",
        path_);
    arguments.number({"--tolerance", "T", "The error to allow in each coordinate (default 1/1000)"},
                     judging_.tolerance);
    arguments.flag("--lower-bound", "The claim is only that its points are achievable", reading_.lower_bound);
    arguments.option(
        {"--shift", "E", "The -paretoepsilon of a PRISM-games run (default: as logged, or 0.01)"},
        [this](const std::string& text) {
          reading_.shift = formats::parse_rational(text);
          if (sgn(*reading_.shift) < 0) throw InputError("the number must not be negative");
        });
    arguments.count({"--result", "N", "Judge the N-th result of a file that has several"}, reading_.result);
    arguments.choice({"--engine", "auto|reference|fast", "The source of our bounds (default: auto)"},
                     {"auto", "reference", "fast"}, engine_);
    arguments.count({"--max-iterations", "N", "Stop each run of an engine after N iterations"},
                    judging_.max_iterations);
    arguments.seconds({"--time-limit", "SECONDS", "Stop after this time, counted from the start"},
                      time_limit_);
    arguments.text({"--plot", "FILE.svg", "Draw our bounds, the claim and the witness"}, plot_);
  }

  ExitStatus run(OutputFormat format) override {
    const auto start = std::chrono::steady_clock::now();
    check_plot_name(plot_);
    check_outputs({{"--plot", plot_}}, questions_.files(path_), format);
    const auto plot = plot_ ? std::make_unique<formats::OutputFile>(*plot_) : nullptr;
    const auto [question, file] = read();
    if (time_limit_) judging_.time_limit = *time_limit_ - (std::chrono::steady_clock::now() - start);
    const Judgement judgement = judge(question.task->game, file.claim);

    const StopShield shield;
    const Case whole{question, file, judging_.tolerance, judgement};
    if (judgement.violation) {
      tell("violation",
           "our own bounds failed a check: " + mobvi::describe(*judgement.violation, question.task->game));
    }
    if (!is_standard_output(plot_)) (format == OutputFormat::json ? print_json : print_text)(whole);
    if (plot) {
      plot->write(picture(whole));
      plot->commit();
    }
    if (judgement.violation || judgement.verdict == Verdict::refuted) return ExitStatus::failed;
    return judgement.verdict == Verdict::confirmed ? ExitStatus::done : ExitStatus::undecided;
  }

 private:
  std::pair<Question, formats::ClaimFile> read() {
    // There is nothing to report until both files are read, so reading gets a second's grace.
    const Deadline deadline(time_limit_ ? std::optional(*time_limit_ + Seconds(1)) : std::nullopt);
    Question question = only(questions_.read(), "cross-check");
    const auto is_threshold = [](const std::optional<Threshold>& t) { return t.has_value(); };
    if (question.task->query && std::ranges::any_of(question.task->query->thresholds, is_threshold)) {
      question.warnings.emplace_back(
          "the property's thresholds are ignored: the claim is judged against the frontier of its targets");
      tell("warning", question.warnings.back());
    }
    reading_.limits = questions_.limits();
    formats::ClaimFile file = formats::read_claim(formats::read_source(path_), question.task->game, reading_);
    return {std::move(question), std::move(file)};
  }

  Judgement judge(const Game& game, const checks::Claim& claim) const {
    ProgressLine line;
    checks::JudgeOptions options = judging_;
    options.progress = [&](const std::string& text) { line.update(text); };
    options.use_reference = engine_ != "fast";
    if (engine_ != "reference")
      options.fast = [](const Game& g, const Goal& goal) { return fast::solve(g, goal); };
    return checks::judge(game, claim, options);
  }

  QuestionArguments questions_;
  std::string path_;
  formats::ClaimOptions reading_;
  checks::JudgeOptions judging_;
  std::string engine_ = "auto";
  std::optional<Seconds> time_limit_;
  std::optional<std::string> plot_;
};

}  // namespace

std::unique_ptr<Command> cross_check_command() { return std::make_unique<CrossCheck>(); }

}  // namespace mobvi::cli
