// Declaring a subcommand. CLI11 does the parsing, behind this header because it is slow to compile.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "mobvi/reference/runs/stop.hpp"
#include "mobvi/reference/sets/rational.hpp"

namespace mobvi::cli {

enum class ExitStatus { done = 0, failed = 1, bad_input = 2, undecided = 3 };

/// How an option appears in --help: {"--epsilon", "E", "Stop once ..."}.
struct Help {
  std::string name;
  std::string value;
  std::string text;
};

/// Binds options to variables, which keep their values unless the option is given.
/// Numbers must not be negative.
class Arguments {
 public:
  virtual ~Arguments() = default;
  virtual void positional(const std::string& name, const std::string& text, std::string& into) = 0;
  virtual void flag(const std::string& name, const std::string& text, bool& into) = 0;
  /// `read` may throw formats::InputError; the option's name is put before its message.
  virtual void option(const Help& help, std::function<void(const std::string&)> read) = 0;
  /// An option that may be given several times, with one value each time.
  virtual void repeated(const Help& help, std::vector<std::string>& into) = 0;

  void text(const Help& help, std::optional<std::string>& into);
  void choice(const Help& help, std::vector<std::string> allowed, std::string& into);
  void number(const Help& help, Rational& into);
  void count(const Help& help, std::uint64_t& into);
  void count(const Help& help, std::optional<std::uint64_t>& into);
  void seconds(const Help& help, std::optional<Seconds>& into);
};

enum class OutputFormat { text, json };

struct Description {
  std::string name;
  std::string summary;
  /// Whole command lines for --help.
  std::vector<std::string> examples;
};

/// Every subcommand gets --json. While run() runs, SIGINT and SIGTERM call request_stop().
class Command {
 public:
  virtual ~Command() = default;
  virtual Description describe() const = 0;
  virtual void declare(Arguments& arguments) = 0;
  /// May throw formats::InputError, or Stopped if there is nothing to report yet.
  virtual ExitStatus run(OutputFormat format) = 0;
};

/// What the command line asks for: a command to run, or the status to exit with after --help or an error.
struct Invocation {
  Command* command;
  OutputFormat format;
  ExitStatus status;
};

Invocation parse_command_line(const std::vector<std::unique_ptr<Command>>& commands, int argc, char** argv);

/// Splits "a, b" at commas and trims the parts.
std::vector<std::string> split_list(const std::string& text);

}  // namespace mobvi::cli
