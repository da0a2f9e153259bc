// Finding the results in the saved output of PRISM, PRISM-games and Storm.
#pragma once

#include "mobvi/formats/claims/reading.hpp"

namespace mobvi::formats {

struct LogEntry {
  enum class Form { game_set, storm_points, result_line };

  Heading heading;
  Form form;
  /// Where the result starts in Log::lines.
  std::size_t line;
  /// The tool's echo of its arguments, if the log has it.
  std::string_view command;
};

/// Its views point into the source.
struct Log {
  std::vector<std::string_view> lines;
  std::vector<LogEntry> entries;
  std::vector<std::string> unanswered;
};

/// Nothing if the text has none of their marks. Throws InputError for a log with no result.
std::optional<Log> read_log(const Source& source);

/// The word after an option in the entry's command, which may have written it with two dashes.
std::optional<std::string_view> logged_option(const LogEntry& entry, std::string_view option);

/// The number in "2 Pareto optimal points found:", which starts Storm's list.
std::optional<std::string_view> storm_count(std::string_view line);

/// What follows "Result:" in PRISM, or "Result (for initial states):" in Storm.
std::optional<std::string_view> result_text(std::string_view line);

}  // namespace mobvi::formats
