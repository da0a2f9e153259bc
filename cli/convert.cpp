#include "mobvi/formats/models/convert.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "mobvi/cli/commands.hpp"
#include "mobvi/cli/model_arguments.hpp"
#include "mobvi/cli/outputs.hpp"
#include "mobvi/cli/terminal.hpp"
#include "mobvi/formats/models/read_model.hpp"
#include "mobvi/formats/text/json_text.hpp"
#include "mobvi/formats/text/text.hpp"
#include "mobvi/queries/follow.hpp"
#include "mobvi/queries/question.hpp"

namespace mobvi::cli {
namespace {

namespace fs = std::filesystem;
using formats::InputError;
using formats::ModelFormat;

/// The extension picks the reader, so a file with that of another format could not be read again.
void check_ending(const std::string& path, ModelFormat format) {
  const std::string ending = formats::lower_case(fs::path(path).extension().string());
  for (const ModelFormat other : {ModelFormat::json, ModelFormat::explicit_files, ModelFormat::prism}) {
    if (ending == extension(other) && ending != extension(format)) {
      throw InputError(
          fmt::format("--output: '{}' is named like another format; use {}", path, extension(format)));
    }
  }
}

class Convert : public Command {
 public:
  Description describe() const override {
    return {"convert",
            "Write a model as JSON, as explicit files, in the PRISM language or for PRISM-games",
            {"mobvi convert examples/running.json --to prism --output running.prism",
             "mobvi convert examples/running.json --to prism-games-rewards --output rewards"}};
  }

  void declare(Arguments& arguments) override {
    model_.declare(arguments);
    arguments.choice({"--to", "FORMAT", "The format to write"}, formats::model_format_names(), to_);
    arguments.text({"--output", "PATH", "The file to write, or the stem of several; - is standard output"},
                   output_);
    arguments.text(
        {"--strategy", "FILE", "Write the model that is left once Maximizer follows this strategy"},
        strategy_);
  }

  ExitStatus run(OutputFormat output_format) override {
    if (to_.empty() || !output_ || output_->empty())
      throw InputError("convert needs --to FORMAT and --output PATH");
    const ModelFormat format = formats::model_format(to_);
    const bool to_stdout = is_standard_output(output_);
    if (to_stdout && (format == ModelFormat::prism_games_rewards || output_format == OutputFormat::json)) {
      throw InputError(
          "--output: standard output can hold one model, and neither a query for PRISM-games nor a --json "
          "report");
    }
    if (strategy_ == "-" && model_.path() == "-")
      throw InputError("standard input cannot hold both the model and the strategy");
    const formats::Model model =
        strategy_ ? selection(left_of(model_.read(), format), format, {}, {})
                  : selection(model_.read(), format, model_.targets(), model_.maximizers());
    formats::Conversion conversion = convert(model, format, main_path(format), model_.read_options().limits);
    std::vector<std::string> inputs = formats::model_files(model_.path());
    if (strategy_) inputs.push_back(*strategy_);
    for (formats::FileText& file : conversion.files) {
      if (to_stdout) file.path = std::string(1, '-');
      check_outputs({{"--output", file.path}}, inputs, output_format);
    }
    check_ending(conversion.files.front().path, format);
    std::ranges::move(formats::write_conversion(conversion), std::back_inserter(conversion.warnings));
    for (const std::string& warning : conversion.warnings) tell("warning", warning);
    const auto is_printed = [](const formats::FileText& file) { return is_standard_output(file.path); };
    if (std::ranges::none_of(conversion.files, is_printed)) report(conversion, format, output_format);
    return ExitStatus::done;
  }

 private:
  /// The strategy tells the sides. The formats that have an MDP get one, so that PRISM can confirm its
  /// values.
  formats::Model left_of(formats::Model model, ModelFormat format) const {
    const formats::Limits limits = model_.read_options().limits;
    model.game = model.game.with_objectives(find_objectives(model, model_.targets(), limits));
    const queries::Strategy strategy =
        queries::read_strategy(formats::read_source(*strategy_), model.game, limits);
    const bool has_mdps = format == ModelFormat::prism || format == ModelFormat::explicit_files;
    return queries::model_left(model, strategy, has_mdps ? formats::ModelType::mdp : formats::ModelType::game,
                               limits);
  }

  /// The model with the objectives and, where the format or the user asks for them, the two sides.
  formats::Model selection(formats::Model model, ModelFormat format, const std::vector<std::string>& targets,
                           const std::vector<std::string>& maximizers) const {
    const formats::Limits limits = model_.read_options().limits;
    model.game =
        format == ModelFormat::prism_games_rewards
            ? queries::read_questions(
                  model, {model_.path(), std::nullopt, targets, maximizers, {}, model_.read_options()})
                  .at(0)
                  .task->game
            : model.game.with_objectives(find_objectives(model, targets, limits));
    if (format == ModelFormat::json || !maximizers.empty()) {
      model.game = make_game(model, maximizers, {}).with_objectives(model.game.objectives());
      if (model.type == formats::ModelType::game) {
        formats::Model sides = formats::model_of(model.game);
        model.players = std::move(sides.players);
        model.owners = std::move(sides.owners);
        model.has_sides = true;
      }
    }
    if (format == ModelFormat::json && model.game.dimension() == 0) {
      std::erase_if(model.labels,
                    [](const Objective& label) { return label.name == "init" || label.name == "deadlock"; });
      model.game = model.game.with_objectives(model.labels);
    }
    return model;
  }

  std::string main_path(ModelFormat format) const {
    std::error_code error;
    if (!output_->ends_with('/') && !fs::is_directory(*output_, error)) return *output_;
    const std::string stem = model_.path() == "-" ? "model" : fs::path(model_.path()).stem().string();
    return fs::path(*output_) / (stem + extension(format));
  }

  void report(const formats::Conversion& conversion, ModelFormat format, OutputFormat output_format) const {
    if (output_format == OutputFormat::json) {
      const auto json_path = [](const formats::FileText& file) { return formats::json_quote(file.path); };
      formats::JsonObject document;
      document.add_string("format", "mobvi-convert/1")
          .add_string("to", to_)
          .add("files", formats::json_array(conversion.files, json_path))
          .add("warnings", formats::json_strings(conversion.warnings));
      fmt::print("{}\n", document.text());
      return;
    }
    for (const formats::FileText& file : conversion.files) fmt::print("wrote {}\n", printable(file.path));
    if (format != ModelFormat::prism_games_rewards) return;
    fs::path path = conversion.files.back().path;
    const std::string query = formats::shell_word(path.string());
    fmt::print("for PRISM-games: prism -importmodel {} {} -pareto\n",
               printable(formats::shell_word(path.replace_extension(".all").string())), printable(query));
  }

  ModelArguments model_;
  std::string to_;
  std::optional<std::string> output_;
  std::optional<std::string> strategy_;
};

}  // namespace

std::unique_ptr<Command> convert_command() { return std::make_unique<Convert>(); }

}  // namespace mobvi::cli
