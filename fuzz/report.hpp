// The formats mobvi-finding/1 and mobvi-fuzz/1; docs/fuzzing.md describes them.
#pragma once

#include <string>
#include <vector>

#include "mobvi/fuzz/campaign.hpp"

namespace mobvi::fuzz {

struct SavedFinding {
  std::string game_path;
  /// A shell command that tests that game again.
  std::string replay;
  /// A mobvi-finding/1 document.
  std::string json;
};

/// Writes the shrunk game and its record into `folder`, which is made if need be. `options` are the words
/// that the replay needs after "mobvi fuzz --replay GAME". Throws formats::InputError.
SavedFinding save_finding(const Finding& finding, const std::string& folder,
                          const std::vector<std::string>& options);

/// "complete", "findings-limit", "time-limit" or "interrupted".
std::string to_string(Ending ending);

/// A mobvi-fuzz/1 document.
std::string summary_json(const Campaign& campaign, const Summary& summary,
                         const std::vector<SavedFinding>& saved);

/// A mobvi-fuzz-replay/1 document.
std::string replay_json(const Outcome& outcome);

}  // namespace mobvi::fuzz
