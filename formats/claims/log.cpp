#include "mobvi/formats/claims/log.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

using Form = LogEntry::Form;
using Text = std::string_view;
using Tool = Heading::Tool;

std::optional<Text> after(Text line, std::initializer_list<Text> starts) {
  for (const Text start : starts) {
    if (line.starts_with(start)) return trimmed(line.substr(start.size()));
  }
  return std::nullopt;
}

Text first_word(Text text) { return text.substr(0, text.find_first_of(" \t")); }

Text without_name(Text property) {
  const std::size_t end = property.starts_with('"') ? property.find('"', 1) : Text::npos;
  return end != Text::npos && property.substr(end).starts_with("\":") ? trimmed(property.substr(end + 2))
                                                                      : property;
}

/// From "N=3,p=0.5".
void add_constants(Text list, std::map<std::string, std::string>& constants) {
  for (const Text definition : split(list, ",")) {
    const std::size_t sign = definition.find('=');
    if (sign == Text::npos) continue;
    constants[std::string(trimmed(definition.substr(0, sign)))] = trimmed(definition.substr(sign + 1));
  }
}

/// The words of a command, without the single quotes that the tools put around some.
std::vector<Text> words_of(Text command) {
  std::vector<Text> words;
  while (!(command = trimmed(command)).empty()) {
    const bool quoted = command[0] == '\'';
    if (quoted) command.remove_prefix(1);
    words.push_back(command.substr(0, command.find(quoted ? '\'' : ' ')));
    command.remove_prefix(std::min(words.back().size() + 1, command.size()));
  }
  return words;
}

class LogReader {
 public:
  explicit LogReader(const Source& source) : source_(&source), log_{content_lines(source.text), {}, {}} {}

  std::optional<Log> read() {
    for (std::size_t i = 0; i < log_.lines.size(); ++i) {
      if (const auto form = form_at(i)) {
        add_entry(*form, i);
      } else {
        read_line(log_.lines[i]);
      }
    }
    end_property();
    if (!log_.entries.empty()) return std::move(log_);
    if (!is_log_) return std::nullopt;
    if (failure_) throw error(*failure_, "the log has no result, but this error");
    throw error(log_.lines.back(), "the log has no result; it ends here, so was the run cut short?");
  }

 private:
  InputError error(Text part, Text cause) const {
    return error_at(*source_, part.data() - source_->text.data(), cause);
  }

  std::optional<Form> form_at(std::size_t i) const {
    const Text line = log_.lines[i];
    // A user may have kept the set alone, with or without the line above it.
    const bool is_bare_set =
        i == 0 && (line.starts_with("maxcorners=") || (line[0] == '[' && line.find("r:[") != Text::npos));
    if (is_bare_set || line.starts_with("Resulting Pareto set")) return Form::game_set;
    if (storm_count(line)) return Form::storm_points;
    return result_text(line) ? std::optional(Form::result_line) : std::nullopt;
  }

  void add_entry(Form form, std::size_t i) {
    const Text line = log_.lines[i];
    LogEntry entry{heading_, form, i, command_};
    entry.heading.offset = line.data() - source_->text.data();
    if (entry.heading.tool == Tool::other) {
      const bool is_storm = form == Form::storm_points || line.find("initial states):") != Text::npos;
      entry.heading.tool = is_storm ? Tool::storm : Tool::prism;
    }
    entry.heading.ignores_thresholds = form == Form::game_set;
    if (line.starts_with("Result (for '")) entry.heading.caveat = "a filter chose other states";
    const std::vector<Text> words = words_of(command_);
    if (std::ranges::count(words, "-fair") + std::ranges::count(words, "--fair") > 0)
      entry.heading.caveat = "the run assumed fairness";
    if (entry.heading.tool == Tool::storm) {
      for (const Text option : {"-constants", "-const"})
        add_constants(logged_option(entry, option).value_or(""), entry.heading.model_constants);
    }
    log_.entries.push_back(std::move(entry));
    is_open_ = false;
  }

  void end_property() {
    if (std::exchange(is_open_, false)) log_.unanswered.push_back(heading_.property);
    heading_.property.clear();
    heading_.property_constants.clear();
    heading_.by_game_engine = false;
    heading_.caveat.clear();
  }

  void start_property(Tool tool, Text text) {
    end_property();
    heading_.tool = tool;
    heading_.property = without_name(text);
    is_open_ = is_log_ = true;
  }

  void start_run(Tool tool, Text command) {
    end_property();
    heading_ = {.tool = tool};
    command_ = command;
    is_log_ = true;
  }

  void read_line(Text line) {
    if (const auto arguments = after(line, {"Command line arguments:"})) {
      start_run(Tool::storm, *arguments);
    } else if (const auto command = after(line, {"Command line:"})) {
      start_run(Tool::prism, *command);
    } else if (const auto formula = after(line, {"Model checking property "})) {
      start_property(Tool::storm, trimmed(formula->substr(0, formula->rfind(" ..."))));
    } else if (const auto property = after(line, {"Model checking:", "Exact model checking:",
                                                  "Parametric model checking:", "Simulating:"})) {
      start_property(Tool::prism, *property);
      if (line.starts_with("Simulating:")) heading_.caveat = "it is an estimate from random plays";
    } else if (const auto of_model = after(line, {"Model constants:"})) {
      add_constants(*of_model, heading_.model_constants);
    } else if (const auto of_property = after(line, {"Property constants:"})) {
      add_constants(*of_property, heading_.property_constants);
    } else if (line.starts_with("operation: ")) {
      heading_.by_game_engine = true;
    } else if (lower_case(line.substr(0, 5)) == "error") {
      if (!failure_) failure_ = line;
      is_log_ = is_log_ || after(log_.lines[0], {"PRISM", "Storm "});
    } else {
      read_about_model(line);
    }
  }

  /// Only the figures right after its construction are the model's own. Later ones are those of products.
  void read_about_model(Text line) {
    if (line.starts_with("Time for model construction")) is_described_ = false;
    if (after(line, {"Version: ", "Date: "}) && after(log_.lines[0], {"PRISM", "Storm "})) is_log_ = true;
    if (const auto type = after(line, {"Type:", "Model type:"});
        type && (!is_described_ || heading_.model_type.empty()))
      heading_.model_type = first_word(*type);
    const auto states = after(line, {"States:"});
    if (!states || std::exchange(is_described_, true)) return;
    std::uint64_t count = 0;
    const bool is_number =
        std::from_chars(states->data(), states->data() + states->size(), count).ec == std::errc();
    // Storm builds only the part that its properties need.
    heading_.states = is_number && heading_.tool == Tool::prism ? std::optional(count) : std::nullopt;
  }

  const Source* source_;
  Log log_;
  Heading heading_;
  Text command_;
  std::optional<Text> failure_;
  bool is_log_ = false;
  /// The property has had no result yet.
  bool is_open_ = false;
  bool is_described_ = false;
};

}  // namespace

std::optional<Log> read_log(const Source& source) { return LogReader(source).read(); }

std::optional<Text> logged_option(const LogEntry& entry, Text option) {
  const std::vector<Text> words = words_of(entry.command);
  // If an option is repeated, the last one counts.
  for (std::size_t i = words.size(); i > 1; --i) {
    const Text word = words[i - 2];
    if (word.substr(word.starts_with("--") ? 1 : 0) == option) return words[i - 1];
  }
  return std::nullopt;
}

std::optional<Text> storm_count(Text line) {
  const std::size_t digits = std::ranges::find_if_not(line, is_digit) - line.begin();
  constexpr Text words = " pareto optimal points found";
  if (digits == 0 || lower_case(line.substr(digits, words.size())) != words) return std::nullopt;
  return line.substr(0, digits);
}

std::optional<Text> result_text(Text line) {
  const std::size_t colon = line.find(':');
  if (colon == Text::npos || !after(line, {"Result:", "Result ("})) return std::nullopt;
  const Text text = trimmed(line.substr(colon + 1));
  // A Pareto set of Storm or PRISM-games has lines of its own.
  if (text.empty() || text.find("Pareto") != Text::npos) return std::nullopt;
  return text;
}

}  // namespace mobvi::formats
