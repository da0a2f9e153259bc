#include "mobvi/cli/outputs.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "mobvi/formats/text/source.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::cli {
namespace {

namespace fs = std::filesystem;
using formats::InputError;

/// Whether writing to one replaces the other. Devices and pipes are never replaced.
bool is_same_file(const std::string& a, const std::string& b) {
  if (a == "-" || b == "-") return false;
  std::error_code error;
  if (fs::exists(a, error)) return fs::is_regular_file(a, error) && fs::equivalent(a, b, error);
  const auto full = [&](const std::string& path) {
    return fs::weakly_canonical(fs::absolute(path, error), error);
  };
  return !full(a).empty() && full(a) == full(b);
}

}  // namespace

bool is_standard_output(const std::optional<std::string>& path) {
  return path == "-" || path == "/dev/stdout";
}

void check_outputs(const std::vector<Output>& outputs, const std::vector<std::string>& inputs,
                   OutputFormat format) {
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    const auto& [option, path] = *output;
    if (!path) continue;
    if (is_standard_output(path) && format == OutputFormat::json) {
      throw InputError(fmt::format("{}: with --json, standard output holds only the report", option));
    }
    for (const std::string& input : inputs) {
      if (is_same_file(*path, input)) {
        throw InputError(fmt::format("{}: '{}' is an input, and would be lost", option, *path));
      }
    }
    for (auto other = outputs.begin(); other != output; ++other) {
      if (!other->path) continue;
      if (is_same_file(*path, *other->path) ||
          (is_standard_output(path) && is_standard_output(other->path))) {
        throw InputError(fmt::format("{} and {} would both write to '{}'", other->option, option, *path));
      }
    }
  }
}

void check_plot_name(const std::optional<std::string>& path) {
  const std::string ending = formats::lower_case(fs::path(path.value_or("")).extension().string());
  for (const char* other : {".png", ".pdf", ".jpg", ".jpeg", ".eps", ".gif"}) {
    if (ending == other)
      throw InputError(fmt::format("--plot writes SVG, so it cannot make a {} file", ending));
  }
}

}  // namespace mobvi::cli
