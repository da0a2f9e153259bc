#include "mobvi/cli/outputs.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

#include "mobvi/cli/streams.hpp"
#include "mobvi/formats/text/output_file.hpp"
#include "mobvi/formats/text/source.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::cli {
namespace {

namespace fs = std::filesystem;
using formats::InputError;

/// What a path leads to, however it is spelt.
struct Place {
  /// Of a file that exists.
  std::optional<std::pair<dev_t, ino_t>> file;
  /// Of one that does not.
  fs::path name;
  bool is_regular = true;

  bool operator==(const Place&) const = default;
};

/// "-" stands for the `standard` descriptor.
Place place_of(const std::string& path, int standard = STDOUT_FILENO) {
  struct stat status {};
  if ((path == "-" ? fstat(standard, &status) : stat(path.c_str(), &status)) == 0) {
    return {{{status.st_dev, status.st_ino}}, {}, S_ISREG(status.st_mode)};
  }
  std::error_code error;
  const fs::path full = fs::weakly_canonical(fs::absolute(formats::link_target(path), error), error);
  return {std::nullopt, error ? fs::path(path) : full};
}

/// Any number of outputs may go there.
bool is_discarded(const Place& place) { return place == place_of("/dev/null"); }

void check_against_inputs(const Output& output, const std::vector<std::string>& inputs) {
  const Place place = place_of(*output.path);
  // Otherwise the next file that we open would get that number.
  if (place.name.native().starts_with("/proc/")) {
    throw InputError(fmt::format("{}: cannot write '{}': it is not open", output.option, *output.path));
  }
  for (const std::string& input : inputs) {
    // Devices and pipes are never replaced.
    if (!place.is_regular || place != place_of(input, STDIN_FILENO)) continue;
    throw InputError(fmt::format("{}: '{}' {}", output.option, *output.path,
                                 place.file ? "is an input, and would be lost"
                                            : "is an input if it exists, so give the output another name"));
  }
}

bool collide(const std::string& a, const std::string& b) {
  return (is_standard_output(a) && is_standard_output(b)) ||
         (place_of(a) == place_of(b) && !is_discarded(place_of(a)));
}

}  // namespace

bool is_standard_output(const std::optional<std::string>& path) {
  if (!path) return false;
  if (path == "-" || path == "/dev/stdout") return true;
  const Place place = place_of(*path);
  return place == place_of("-") && !is_discarded(place);
}

void check_outputs(const std::vector<Output>& outputs, const std::vector<std::string>& inputs,
                   OutputFormat format) {
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    const auto& [option, path] = *output;
    if (!path) continue;
    if (!is_standard_output(path)) {
      outlast_the_report();
    } else if (format == OutputFormat::json) {
      throw InputError(fmt::format("{}: with --json, standard output holds only the report", option));
    }
    check_against_inputs(*output, inputs);
    for (auto other = outputs.begin(); other != output; ++other) {
      if (other->path && collide(*path, *other->path)) {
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
