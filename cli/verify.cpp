#include <fmt/core.h>

#include "mobvi/cli/bounds_table.hpp"
#include "mobvi/cli/commands.hpp"
#include "mobvi/cli/questions.hpp"
#include "mobvi/cli/terminal.hpp"
#include "mobvi/formats/results/certificate_json.hpp"
#include "mobvi/formats/results/result_json.hpp"
#include "mobvi/reference/sets/gap.hpp"

namespace mobvi::cli {
namespace {

formats::JsonObject verdict(bool valid) {
  formats::JsonObject document;
  document.add_string("format", "mobvi-verification/1").add("valid", formats::json_bool(valid));
  return document;
}

ExitStatus refuse(OutputFormat format, const std::string& reason,
                  const std::optional<std::string>& violation) {
  tell("certificate refused", reason);
  if (format == OutputFormat::json) {
    formats::JsonObject document = verdict(false).add_string("reason", reason);
    if (violation) document.add("violation", *violation);
    fmt::print("{}\n", document.text());
  }
  return ExitStatus::failed;
}

std::optional<Violation> verify_with_progress(const Game& game, const checks::Certificate& certificate) {
  ProgressLine line;
  return checks::verify(game, certificate, [&](State s) {
    line.update(fmt::format("verifying state {} of {}", index(s) + 1, game.state_count()));
  });
}

class Verify : public Command {
 public:
  Description describe() const override {
    return {"verify",
            "Check a certificate with one exact Bellman step and print the bounds that it proves",
            {"mobvi solve examples/running.json --engine fast --certificate running.cert.json",
             "mobvi verify examples/running.json running.cert.json"}};
  }

  void declare(Arguments& arguments) override {
    questions_.declare(arguments);
    arguments.positional("CERTIFICATE", "A mobvi-certificate/1 file; - is standard input", path_);
    directions_.declare(arguments);
  }

  ExitStatus run(OutputFormat format) override {
    const Question question = only(questions_.read(), "verify");
    const Game& game = question.task->game;
    const std::vector<Point> directions = directions_.directions(game);
    checks::Certificate certificate;
    try {
      certificate = formats::read_certificate(formats::read_source(path_), game, questions_.limits());
    } catch (const formats::CertificateMismatch& mismatch) {
      return refuse(format, mismatch.what(), std::nullopt);
    }
    if (const auto violation = verify_with_progress(game, certificate)) {
      return refuse(format, mobvi::describe(*violation, game), formats::json_violation(game, *violation));
    }

    const Bounds& bounds = certificate.states[index(game.initial())].value();
    const Rational width = gap(bounds.lower, bounds.upper).at_most;
    const StopShield shield;
    if (format == OutputFormat::json) {
      formats::JsonObject document =
          verdict(true).add("discount", formats::json_number(certificate.discount));
      formats::add_bounds(document, game, bounds, width, directions);
      fmt::print("{}\n", document.text());
    } else {
      print_table({{"certificate", "valid"}, {"gap", gap_text(width)}});
      print_bounds(game, bounds, width, directions);
    }
    return ExitStatus::done;
  }

 private:
  QuestionArguments questions_;
  DirectionArguments directions_;
  std::string path_;
};

}  // namespace

std::unique_ptr<Command> verify_command() { return std::make_unique<Verify>(); }

}  // namespace mobvi::cli
