// Printing for people: tables, warnings and a live progress line.
#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

namespace mobvi::cli {

/// The text with control characters escaped, so that a name from a file cannot steer the terminal.
std::string printable(std::string_view text);

/// Prints rows to standard output in aligned columns.
void print_table(const std::vector<std::vector<std::string>>& rows);

/// Prints "mobvi: KIND: message" to standard error.
void tell(std::string_view kind, std::string_view message);

/// A line on standard error that rewrites itself and vanishes at the end. Silent unless that is a terminal.
class ProgressLine {
 public:
  ProgressLine();
  ~ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  /// Shows at most ten updates a second.
  void update(const std::string& text);

 private:
  std::chrono::steady_clock::time_point last_;
};

}  // namespace mobvi::cli
