// Guards on the files that a command is told to write.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mobvi/cli/arguments.hpp"

namespace mobvi::cli {

struct Output {
  std::string option;
  /// Nothing if the option is not given.
  std::optional<std::string> path;
};

/// By any name: "-", /dev/fd/1, or the file that it is redirected to.
bool is_standard_output(const std::optional<std::string>& path);

/// Throws InputError if an output would replace or become an input, or share its place with another or with a
/// JSON report. Call it before any is opened. From then on, losing the report does not stop their writing.
void check_outputs(const std::vector<Output>& outputs, const std::vector<std::string>& inputs,
                   OutputFormat format);

/// Throws InputError if the name of a --plot promises a picture of another kind than SVG.
void check_plot_name(const std::optional<std::string>& path);

}  // namespace mobvi::cli
