// Running someone else's program on a file.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fuzz {

/// A new private folder under $TMPDIR, removed with its content at the end. Throws formats::InputError.
class ScratchFolder {
 public:
  explicit ScratchFolder(const std::filesystem::path& parent);
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

struct ProgramRun {
  /// From wait(); nothing if the program had to be killed.
  std::optional<int> status;
  /// It was killed for printing without end, and not for taking too long.
  bool flooded = false;
  std::string output;
  std::string errors;
};

/// Runs the words directly, with no shell and no input, for at most `limit` by the clock. The program stays
/// in the caller's process group. Throws formats::InputError if it cannot be started.
ProgramRun run_program(const std::vector<std::string>& words, Seconds limit);

/// What the run said of its failure on either stream, as clauses that each start with "; ".
std::string last_words(const ProgramRun& run);

}  // namespace mobvi::fuzz
