#include <fmt/core.h>

#include <algorithm>

#include "mobvi/cli/commands.hpp"
#include "mobvi/cli/cross_check_report.hpp"
#include "mobvi/cli/outputs.hpp"
#include "mobvi/cli/questions.hpp"
#include "mobvi/cli/terminal.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/formats/text/output_file.hpp"

namespace mobvi::cli {
namespace {

using checks::Verdict;
using formats::InputError;

class CrossCheck : public Command {
 public:
  Description describe() const override {
    return {"cross-check",
            "Confirm or refute another tool's answer, bounds or iterates",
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
    arguments.option({"--shift", "E", "The precision that a Pareto set was computed to (default: as logged)"},
                     [this](const std::string& text) {
                       reading_.shift = formats::parse_rational(text);
                       if (sgn(*reading_.shift) < 0) throw InputError("the number must not be negative");
                     });
    arguments.count({"--result", "N", "Judge the N-th result of a file that has several"}, reading_.result);
    arguments.flag("--same-question", "The claim answers our question, whatever property it names",
                   reading_.same_question);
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
    const queries::Dispute dispute = read();
    if (time_limit_) judging_.time_limit = *time_limit_ - (std::chrono::steady_clock::now() - start);
    const queries::Ruling ruling = judge(dispute);

    const StopShield shield;
    if (ruling.violation) {
      const Game& played = dispute.question.task.value().played.game;
      tell("violation", "our own bounds failed a check: " + mobvi::describe(*ruling.violation, played));
    }
    if (plot) {
      plot->write(ruling_svg(dispute, ruling));
      plot->commit();
    }
    if (format == OutputFormat::json) {
      fmt::print("{}\n", ruling_json(dispute, ruling));
    } else if (!is_standard_output(plot_)) {
      print_ruling(dispute, ruling);
    }
    if (ruling.violation || ruling.verdict == Verdict::refuted) return ExitStatus::failed;
    return ruling.verdict == Verdict::confirmed ? ExitStatus::done : ExitStatus::undecided;
  }

 private:
  queries::Dispute read() {
    // There is nothing to report until both files are read, so reading gets a second's grace.
    const Deadline deadline(time_limit_ ? std::optional(*time_limit_ + Seconds(1)) : std::nullopt);
    if (std::ranges::count(questions_.files(path_), "-") > 1)
      throw InputError("only one file can come from standard input");
    ProgressLine line;
    const queries::Request request = questions_.request(line);
    reading_.limits = request.reading.limits;
    return read_dispute(request, formats::read_source(path_), reading_);
  }

  queries::Ruling judge(const queries::Dispute& dispute) const {
    ProgressLine line;
    queries::RulingOptions options = judging_;
    options.progress = [&](const std::string& text) { line.update(text); };
    if (engine_ != "auto")
      options.engine = engine_ == "fast" ? queries::Engine::fast : queries::Engine::reference;
    return cross_check(dispute, options);
  }

  QuestionArguments questions_;
  std::string path_;
  formats::ClaimOptions reading_;
  queries::RulingOptions judging_;
  std::string engine_ = "auto";
  std::optional<Seconds> time_limit_;
  std::optional<std::string> plot_;
};

}  // namespace

std::unique_ptr<Command> cross_check_command() { return std::make_unique<CrossCheck>(); }

}  // namespace mobvi::cli
