#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "mobvi/cli/bounds_table.hpp"
#include "mobvi/cli/commands.hpp"
#include "mobvi/cli/engines.hpp"
#include "mobvi/cli/outputs.hpp"
#include "mobvi/cli/solve_report.hpp"
#include "mobvi/cli/terminal.hpp"
#include "mobvi/formats/pictures/plot.hpp"
#include "mobvi/formats/results/certificate_json.hpp"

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

class Solve : public Command {
 public:
  Description describe() const override {
    return {"solve",
            "Compute lower and upper bounds on the Pareto frontier, or answer a query",
            {"mobvi solve examples/running.json --direction 1,1 --plot running.svg",
             "mobvi solve examples/running.prism --props examples/running.props --engine fast"}};
  }

  void declare(Arguments& arguments) override {
    questions_.declare(arguments);
    arguments.number(
        {"--epsilon", "E", "Stop once the gap is below E (default 1/1000); 0: once the bounds are equal"},
        goal_.epsilon);
    arguments.choice({"--engine", "reference|fast", "Exact iterates (the default), or safely rounded ones"},
                     {"reference", "fast"}, engine_);
    arguments.count({"--threads", "N", "Threads of the fast engine (default: one per core)"}, threads_);
    arguments.count({"--max-iterations", "N", "Stop after N iterations"}, goal_.max_iterations);
    arguments.seconds({"--time-limit", "SECONDS", "Stop after this time, counted from the start"},
                      time_limit_);
    arguments.flag("--as-printed", "Run the paper's text with no repair", as_printed_);
    arguments.repeated(
        {"--without-repair", "NAME", "Turn off outside-mecs, whole-best-exit or zero-objectives"}, without_);
    arguments.flag("--no-check", "Skip the runtime checks", no_check_);
    directions_.declare(arguments);
    arguments.flag("--all-states", "Print the bounds of every state", all_states_);
    arguments.text({"--trace", "FILE", "Write each iteration as a line of JSON"}, trace_);
    arguments.text({"--plot", "FILE.svg", "Draw the bounds"}, plot_);
    arguments.text({"--certificate", "FILE", "Write a certificate for mobvi verify"}, certificate_);
  }

  ExitStatus run(OutputFormat format) override {
    start_ = Clock::now();
    read_repairs();
    check_plot_name(plot_);
    check_outputs({{"--trace", trace_}, {"--plot", plot_}, {"--certificate", certificate_}},
                  questions_.files(), format);
    std::vector<Question> questions = read_questions();
    if (questions.size() == 1 || trace_ || plot_ || certificate_) {
      const auto print = [](const std::string& json) { fmt::print("{}\n", json); };
      return solve(only(std::move(questions), "--trace, --plot or --certificate"), format, print);
    }

    for (const Question& question : questions) {
      if (!question.refusal) directions_.directions(question.task->game);
    }
    std::vector<std::string> entries;
    const auto collect = [&](const std::string& json) { entries.push_back(json); };
    ExitStatus status = ExitStatus::done;
    for (const Question& question : questions) {
      if (question.refusal) {
        tell("error", *question.refusal);
        collect(json_refusal(question));
        if (format == OutputFormat::text) print_refusal(question);
      }
      status = worse(status, question.refusal ? ExitStatus::bad_input : solve(question, format, collect));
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
  void read_repairs() {
    try {
      repairs_ = Repairs::without(without_);
    } catch (const std::invalid_argument& error) {
      throw InputError(fmt::format("--without-repair: {}", error.what()));
    }
    if (as_printed_) repairs_ = Repairs::as_printed();
    if (engine_ == "fast" && repairs_ != Repairs{}) {
      throw InputError("only --engine reference can run without a repair");
    }
    if (certificate_ && !(repairs_.outside_mecs && repairs_.whole_best_exit)) {
      throw InputError(
          "--certificate needs the repairs outside-mecs and whole-best-exit, which keep B(U) within U");
    }
  }

  std::vector<Question> read_questions() const {
    // There are no bounds to print until the model is read, so reading gets a second's grace.
    const Deadline deadline(time_limit_ ? std::optional(*time_limit_ + Seconds(1)) : std::nullopt);
    return questions_.read();
  }

  Goal goal_for(const Question& question) const {
    Goal goal = goal_;
    if (time_limit_) goal.time_limit = *time_limit_ - (Clock::now() - start_);
    if (!question.task->query) return goal;
    const Query& query = *question.task->query;
    goal.suffices = [this, &query](const Bounds& bounds) {
      return is_settled(answer(query, bounds), goal_.epsilon);
    };
    // A gap below ε settles no threshold near the frontier, nor a value where the frontier is steep.
    if (std::ranges::any_of(query.thresholds, [](const auto& t) { return t.has_value(); }))
      goal.epsilon /= 1000;
    return goal;
  }

  ExitStatus solve(const Question& question, OutputFormat format,
                   const std::function<void(const std::string&)>& emit) const {
    const Game& game = question.task->game;
    formats::ResultExtras extras{directions_.directions(game), all_states_, std::nullopt, question.warnings};
    const auto warn = [&](const std::string& warning) {
      tell("warning", warning);
      extras.warnings.push_back(warning);
    };
    const auto trace = open_if_named(trace_);
    const auto plot = open_if_named(plot_);
    const auto certificate = open_if_named(certificate_);
    if (!repairs_.outside_mecs) warn("without the repair outside-mecs the upper bound may be unsound");

    if (engine_ == "fast" && sgn(goal_.epsilon) == 0) {
      warn("rounded bounds seldom become equal; give a positive --epsilon, or use --engine reference");
    }

    RunSettings settings{goal_for(question), !no_check_, trace.get()};
    const std::optional<bool> on_graph = graph_answer(question);
    if (on_graph) settings.goal.max_iterations = 0;
    Outcome outcome =
        engine_ == "fast"
            ? run_fast(game, settings, static_cast<unsigned>(std::min<std::uint64_t>(threads_, 1024)))
            : run_reference(game, settings, repairs_, certificate != nullptr);

    const StopShield shield;
    Result& result = outcome.result;
    for (const std::string& warning : outcome.warnings) warn(warning);
    if (on_graph) {
      result.status = Status::converged;
      extras.answer = Answer{on_graph, std::nullopt};
    } else if (question.task->query) {
      extras.answer = result.violation ? Answer{} : answer(*question.task->query, result.bounds);
    }
    const bool settled = !extras.answer || is_settled(*extras.answer, goal_.epsilon);
    if (!settled && result.status == Status::converged) {
      warn(
          fmt::format("undecided: the thresholds lie on the frontier or within {} of it; a smaller --epsilon "
                      "looks closer",
                      formats::to_decimal(result.gap, formats::Rounding::up, 2)));
    }
    if (result.violation) tell("violation", mobvi::describe(*result.violation, game));

    if (format == OutputFormat::json) {
      emit(json_report(question, engine_, result, extras));
    } else if (!is_standard_output(trace_) && !is_standard_output(plot_) &&
               !is_standard_output(certificate_)) {
      print_report(question, result, extras);
    }
    std::fflush(stdout);

    if (trace) trace->commit();
    if (plot) {
      plot->write(formats::to_svg({formats::objective_names(game), result.bounds}));
      plot->commit();
    }
    if (certificate && outcome.certified) {
      formats::write_certificate(game, *outcome.certified,
                                 [&](std::string_view text) { certificate->write(text); });
      certificate->commit();
    }
    if (result.violation) return ExitStatus::failed;
    return result.status == Status::converged && settled ? ExitStatus::done : ExitStatus::undecided;
  }

  static std::optional<bool> graph_answer(const Question& question) {
    try {
      return question.task->query ? decide_on_graph(question.task->game, *question.task->query)
                                  : std::nullopt;
    } catch (const Stopped&) {
      // The engine sees the same request and reports its first bounds.
      return std::nullopt;
    }
  }

  QuestionArguments questions_;
  DirectionArguments directions_;
  Goal goal_;
  std::optional<Seconds> time_limit_;
  Clock::time_point start_;
  std::string engine_ = "reference";
  std::uint64_t threads_ = 0;
  bool as_printed_ = false;
  std::vector<std::string> without_;
  Repairs repairs_;
  bool no_check_ = false;
  bool all_states_ = false;
  std::optional<std::string> trace_;
  std::optional<std::string> plot_;
  std::optional<std::string> certificate_;
};

}  // namespace

std::unique_ptr<Command> solve_command() { return std::make_unique<Solve>(); }

}  // namespace mobvi::cli
