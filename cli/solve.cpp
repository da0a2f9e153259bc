#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <future>

#include "mobvi/cli/bounds_table.hpp"
#include "mobvi/cli/commands.hpp"
#include "mobvi/cli/outputs.hpp"
#include "mobvi/cli/solve_report.hpp"
#include "mobvi/cli/strategy_table.hpp"
#include "mobvi/cli/terminal.hpp"
#include "mobvi/formats/pictures/plot.hpp"
#include "mobvi/formats/results/certificate_json.hpp"
#include "mobvi/formats/results/proof_text.hpp"
#include "mobvi/formats/text/json_text.hpp"
#include "mobvi/formats/text/output_file.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::cli {
namespace {

using formats::InputError;
using formats::OutputFile;
using Clock = std::chrono::steady_clock;

ExitStatus worse(ExitStatus a, ExitStatus b) {
  constexpr std::array order{ExitStatus::done, ExitStatus::undecided, ExitStatus::bad_input,
                             ExitStatus::failed};
  return std::ranges::find(order, a) < std::ranges::find(order, b) ? b : a;
}

std::unique_ptr<OutputFile> open_if_named(const std::optional<std::string>& path) {
  return path ? std::make_unique<OutputFile>(*path) : nullptr;
}

/// Prints a note if it lives for three seconds, even in the middle of an iteration.
class LateNote {
 public:
  explicit LateNote(const char* note)
      : waiter_(std::async(std::launch::async, [note, ended = ended_.get_future()] {
          if (ended.wait_for(std::chrono::seconds(3)) == std::future_status::timeout) tell("note", note);
        })) {}
  ~LateNote() { ended_.set_value(); }

 private:
  std::promise<void> ended_;
  std::future<void> waiter_;
};

class Solve : public Command {
 public:
  Description describe() const override {
    return {"solve",
            "Compute lower and upper bounds on the Pareto frontier, or answer a query",
            {"mobvi solve examples/running.json --direction 1,1 --plot running.svg",
             "mobvi solve examples/running.prism --props examples/running.props --engine fast",
             "mobvi solve examples/running.json --at 0.4,0.3 --strategy running.strategy.json"}};
  }

  void declare(Arguments& arguments) override {
    questions_.declare(arguments);
    arguments.number(
        {"--epsilon", "E", "Stop once the gap is below E (default 1/1000); 0: once the bounds are equal"},
        options_.epsilon);
    arguments.choice(
        {"--engine", "auto|reference|fast",
         "The paper's exact iterates, a search with a checked proof, or whichever suits (the default)"},
        {"auto", "reference", "fast"}, engine_);
    arguments.count({"--threads", "N", "Threads of the fast engine (default: one per core)"}, threads_);
    arguments.count({"--max-iterations", "N", "Stop after N iterations"}, options_.max_iterations);
    arguments.seconds({"--time-limit", "SECONDS", "Stop after this time, counted from the start"},
                      time_limit_);
    arguments.flag("--as-printed", "Run the paper's text with no repair", as_printed_);
    arguments.repeated(
        {"--without-repair", "NAME", "Turn off outside-mecs, whole-best-exit or zero-objectives"}, without_);
    arguments.flag("--no-check", "Skip the runtime checks, and the kernel's check of the proof", no_check_);
    directions_.declare(arguments);
    arguments.flag("--all-states", "Print the bounds of every state", options_.all_states);
    arguments.text({"--trace", "FILE", "Write each iteration as a line of JSON"}, trace_);
    arguments.text({"--plot", "FILE.svg", "Draw the bounds"}, plot_);
    arguments.text({"--certificate", "FILE", "Write a certificate for mobvi verify"}, certificate_);
    arguments.text({"--proof", "FILE", "Write a proof for mobvi verify or mobvi-check"}, proof_);
    arguments.text({"--strategy", "FILE", "Write a strategy that meets the thresholds, or gives the value"},
                   strategy_);
    arguments.text({"--at", "X1,X2,...", "Ask whether this point of a frontier's objectives is achievable"},
                   at_);
  }

  ExitStatus run(OutputFormat format) override {
    start_ = Clock::now();
    read_options();
    check_plot_name(plot_);
    check_outputs(outputs(), questions_.files(), format);
    std::vector<Question> questions = read_questions();
    const auto is_named = [](const Output& output) { return output.path.has_value(); };
    if (questions.size() == 1 || at_ || std::ranges::any_of(outputs(), is_named)) {
      const auto print = [](const std::string& json) { fmt::print("{}\n", json); };
      return solve(only(std::move(questions), at_ ? "--at" : "a run that writes a file"), format, print);
    }

    for (const Question& question : questions) {
      if (question.task) directions_.directions(question.task->game);
    }
    std::vector<std::string> entries;
    const auto collect = [&](const std::string& json) { entries.push_back(json); };
    ExitStatus status = ExitStatus::done;
    for (Question& question : questions) {
      try {
        if (question.task) status = worse(status, solve(question, format, collect));
      } catch (const InputError& error) {
        question.refusal = error.what();
      }
      if (question.refusal) {
        tell("error", *question.refusal);
        collect(json_refusal(question));
        if (format == OutputFormat::text) print_refusal(question);
        status = worse(status, ExitStatus::bad_input);
      }
      if (format == OutputFormat::text && &question != &questions.back()) fmt::print("\n\n");
    }
    if (format == OutputFormat::json) {
      formats::JsonObject document;
      document.add_string("format", "mobvi-results/1")
          .add("results", formats::json_array(entries, std::identity()));
      fmt::print("{}\n", document.text());
    }
    return status;
  }

 private:
  std::vector<Output> outputs() const {
    return {{"--trace", trace_},
            {"--plot", plot_},
            {"--certificate", certificate_},
            {"--proof", proof_},
            {"--strategy", strategy_}};
  }

  void read_options() {
    try {
      options_.repairs = Repairs::without(without_);
    } catch (const std::invalid_argument& error) {
      throw InputError(fmt::format("--without-repair: {}", error.what()));
    }
    if (as_printed_) options_.repairs = Repairs::as_printed();
    for (const auto engine : {queries::Engine::reference, queries::Engine::fast}) {
      if (engine_ == to_string(engine)) options_.engine = engine;
    }
    options_.threads = static_cast<unsigned>(std::min<std::uint64_t>(threads_, 1024));
    options_.check = !no_check_;
    options_.certificate = certificate_.has_value();
    options_.proof = proof_ || strategy_;
  }

  std::vector<Question> read_questions() const {
    // There are no bounds to print until the model is read, so reading gets a second's grace.
    const Deadline deadline(time_limit_ ? std::optional(*time_limit_ + Seconds(1)) : std::nullopt);
    return questions_.read();
  }

  /// A strategy is for one point, so a frontier needs --at to name it.
  void pose_query(queries::Task& task) const {
    const std::size_t n = task.measures.size();
    if (at_) {
      if (task.query &&
          std::ranges::any_of(task.query->thresholds, [](const auto& t) { return t.has_value(); })) {
        throw InputError("--at sets thresholds, but the property has its own");
      }
      task.query.emplace();
      try {
        for (const Rational& x : read_point(*at_, n)) task.query->thresholds.emplace_back(Threshold{x});
      } catch (const InputError& error) {
        throw InputError(fmt::format("--at {}: {}", formats::in_quotes(*at_), error.what()));
      }
    }
    if (!strategy_) return;
    queries::require_strategies(task);
    if (!task.query && n > 1)
      throw InputError("--strategy needs one point of the frontier: name it with --at");
    if (!task.query) task.query = Query{{std::nullopt}};
  }

  queries::Outcome run_engine(const queries::Task& task, OutputFile* trace) const {
    queries::Options options = options_;
    if (time_limit_) options.time_limit = *time_limit_ - (Clock::now() - start_);
    if (trace != nullptr) options.trace = [trace](std::string_view line) { trace->write(line); };
    ProgressLine line;
    options.progress = [&](const std::string& text) { line.update(text + "; Ctrl-C prints the bounds"); };
    std::optional<LateNote> note;
    if (queries::is_left_to_reference(task, options) && options.repairs == Repairs{}) {
      note.emplace(
          "exact iterates can grow without end; --engine fast is much quicker, and its proof is checked");
    }
    return queries::solve(task, options);
  }

  ExitStatus solve(Question question, OutputFormat format,
                   const std::function<void(const std::string&)>& emit) const {
    queries::Task& task = question.task.value();
    pose_query(task);
    const ReportOptions report{directions_.directions(task.game), options_.all_states, at_ || strategy_};
    const auto trace = open_if_named(trace_);
    const auto plot = open_if_named(plot_);
    const auto certificate = open_if_named(certificate_);
    const auto proof = open_if_named(proof_);
    const auto strategy_file = open_if_named(strategy_);
    if (!options_.repairs.outside_mecs) {
      tell("warning",
           question.warnings.emplace_back("without the repair outside-mecs the upper bound may be unsound"));
    }
    queries::Outcome outcome = run_engine(task, trace.get());

    const StopShield shield;
    std::optional<queries::Strategy> strategy;
    if (strategy_ && outcome.proof && outcome.attained)
      strategy = queries::strategy_for(task, *outcome.proof, *outcome.attained);
    if (strategy_ && !strategy && outcome.achievable != false)
      outcome.warnings.emplace_back("no strategy is written, since none with a finite value was found");
    if (proof_ && !outcome.proof && !outcome.violation)
      outcome.warnings.emplace_back("no proof is written, since the graph alone gave the answer");
    for (const std::string& warning : outcome.warnings) tell("warning", warning);
    if (outcome.violation) tell("violation", mobvi::describe(*outcome.violation, task.game));

    if (format == OutputFormat::json) {
      emit(json_report(question, outcome, report));
    } else if (std::ranges::none_of(outputs(), is_standard_output, &Output::path)) {
      print_report(question, outcome, report);
      if (strategy) print_strategy(task, *strategy);
    }
    std::fflush(stdout);

    const auto finish = [](const std::unique_ptr<OutputFile>& file, const auto& write) {
      if (!file) return;
      write([&](std::string_view text) { file->write(text); });
      file->commit();
    };
    finish(trace, [](const auto&) {});
    finish(plot, [&](const auto& put) { put(picture(task, outcome, strategy)); });
    if (outcome.certified)
      finish(certificate,
             [&](const auto& put) { formats::write_certificate(task.game, *outcome.certified, put); });
    if (outcome.proof)
      finish(proof, [&](const auto& put) { formats::write_proof(task.played, *outcome.proof, put); });
    if (strategy) finish(strategy_file, [&](const auto& put) { put(queries::to_json(task, *strategy)); });
    if (outcome.violation) return ExitStatus::failed;
    return outcome.status == Status::converged && outcome.is_settled ? ExitStatus::done
                                                                     : ExitStatus::undecided;
  }

  static std::string picture(const queries::Task& task, const queries::Outcome& outcome,
                             const std::optional<queries::Strategy>& strategy) {
    if (outcome.sets && !strategy)
      return formats::to_svg(formats::Plot{queries::measure_names(task), outcome.sets->bounds});
    formats::FrontierPlot plot{queries::measure_names(task), outcome.bounds};
    if (strategy) plot.strategy = strategy->ensures;
    return formats::to_svg(plot);
  }

  QuestionArguments questions_;
  DirectionArguments directions_;
  queries::Options options_;
  std::optional<Seconds> time_limit_;
  Clock::time_point start_;
  std::string engine_ = "auto";
  std::uint64_t threads_ = 0;
  bool as_printed_ = false;
  std::vector<std::string> without_;
  bool no_check_ = false;
  std::optional<std::string> trace_;
  std::optional<std::string> plot_;
  std::optional<std::string> certificate_;
  std::optional<std::string> proof_;
  std::optional<std::string> strategy_;
  std::optional<std::string> at_;
};

}  // namespace

std::unique_ptr<Command> solve_command() { return std::make_unique<Solve>(); }

}  // namespace mobvi::cli
