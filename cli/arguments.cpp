#include "mobvi/cli/arguments.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <sstream>

#include "mobvi/cli/terminal.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/formats/text/source.hpp"

namespace mobvi::cli {
namespace {

using formats::InputError;

Rational non_negative(const std::string& text) {
  Rational value = formats::parse_rational(text);
  if (sgn(value) < 0) throw InputError(fmt::format("{} is negative", text));
  return value;
}

std::uint64_t whole_number(const std::string& text) {
  const Rational value = non_negative(text);
  if (value.get_den() != 1) throw InputError(fmt::format("{} is not a whole number", text));
  if (!value.get_num().fits_ulong_p()) throw InputError(fmt::format("{} is too large", text));
  return value.get_num().get_ui();
}

class Cli11Arguments : public Arguments {
 public:
  explicit Cli11Arguments(CLI::App* app) : app_(app) {}

  void positional(const std::string& name, const std::string& text, std::string& into) override {
    app_->add_option(name, into, text)->required()->type_name("");
  }

  void flag(const std::string& name, const std::string& text, bool& into) override {
    app_->add_flag(name, into, text);
  }

  void option(const Help& help, std::function<void(const std::string&)> read) override {
    const auto named = [name = help.name, read = std::move(read)](const CLI::results_t& values) {
      try {
        read(values.at(0));
      } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", name, error.what()));
      }
      return true;
    };
    app_->add_option(help.name, named, help.text)->type_name(help.value);
  }

  void repeated(const Help& help, std::vector<std::string>& into) override {
    const auto store = [&into](const CLI::results_t& values) {
      into = values;
      return true;
    };
    app_->add_option(help.name, store, help.text)
        ->type_name(help.value)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  }

 private:
  CLI::App* app_;
};

}  // namespace

void Arguments::text(const Help& help, std::optional<std::string>& into) {
  option(help, [&into](const std::string& value) { into = value; });
}

void Arguments::choice(const Help& help, std::vector<std::string> allowed, std::string& into) {
  option(help, [&into, allowed = std::move(allowed)](const std::string& value) {
    if (std::ranges::find(allowed, value) == allowed.end()) {
      throw InputError(fmt::format("'{}' is not one of {}", value, CLI::detail::join(allowed, ", ")));
    }
    into = value;
  });
}

void Arguments::number(const Help& help, Rational& into) {
  option(help, [&into](const std::string& value) { into = non_negative(value); });
}

void Arguments::count(const Help& help, std::uint64_t& into) {
  option(help, [&into](const std::string& value) { into = whole_number(value); });
}

void Arguments::count(const Help& help, std::optional<std::uint64_t>& into) {
  option(help, [&into](const std::string& value) { into = whole_number(value); });
}

void Arguments::seconds(const Help& help, std::optional<Seconds>& into) {
  option(help, [&into](const std::string& value) {
    // Thirty years are as good as no limit, and fit every clock.
    const Rational time = std::min(non_negative(value), Rational(1'000'000'000));
    // get_d() would truncate, and 0.2 would come back in messages as 0.19999999999999998.
    into = Seconds(std::strtod(formats::to_decimal(time, formats::Rounding::nearest, 17).c_str(), nullptr));
  });
}

Invocation parse_command_line(const std::vector<std::unique_ptr<Command>>& commands, int argc, char** argv) {
  CLI::App app("Proven bounds on the Pareto frontier of stochastic games with several objectives.", "mobvi");
  app.set_version_flag("--version", "mobvi " MOBVI_VERSION);
  app.require_subcommand(0, 1);
  app.footer(
      "Example:\n  mobvi solve examples/running.json\n\n"
      "Exit status: 0 done; 1 an invariant, claim or certificate failed; 2 bad usage or input;\n"
      "3 stopped by a limit or a signal, or undecided.");
  Invocation invocation{nullptr, OutputFormat::text, ExitStatus::bad_input};
  bool json = false;
  std::vector<std::string> names;
  for (const auto& command : commands) {
    const Description description = command->describe();
    names.push_back(description.name);
    CLI::App* sub = app.add_subcommand(description.name, description.summary);
    Cli11Arguments arguments(sub);
    command->declare(arguments);
    sub->add_flag("--json", json, "Print one JSON document");
    sub->footer("Examples:\n  " + CLI::detail::join(description.examples, "\n  "));
    sub->callback([&invocation, chosen = command.get()] { invocation.command = chosen; });
  }

  if (argc > 1 && argv[1][0] != '-' && std::ranges::find(names, argv[1]) == names.end()) {
    throw InputError(fmt::format("'{}' is no subcommand; they are {}{}", argv[1],
                                 CLI::detail::join(names, ", "), formats::suggestion(argv[1], names)));
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text);
    std::fputs(text.str().c_str(), stdout);
    return {nullptr, OutputFormat::text, ExitStatus::done};
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{}; see --help", error.what()));
  }
  if (invocation.command == nullptr) std::fputs(app.help().c_str(), stderr);
  if (json) invocation.format = OutputFormat::json;
  return invocation;
}

std::vector<std::string> split_list(const std::string& text) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t comma = std::min(text.find(',', start), text.size());
    parts.push_back(CLI::detail::trim_copy(text.substr(start, comma - start)));
    start = comma + 1;
  }
  return parts;
}

}  // namespace mobvi::cli
