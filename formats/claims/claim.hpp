// Reading another tool's answer, whose format is told by its content; docs/cross-check.md lists them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mobvi/checks/claims/claim.hpp"
#include "mobvi/formats/text/limits.hpp"
#include "mobvi/formats/text/source.hpp"

namespace mobvi::formats {

struct ClaimOptions {
  /// The file claims no upper bound, so a list of points need not be the whole frontier.
  bool lower_bound = false;
  /// The precision that the tool was asked to approximate a Pareto set to, by which PRISM-games also moves
  /// its vertices. By default it is what the log says.
  std::optional<Rational> shift = std::nullopt;
  /// Which of several results in one file, from 1.
  std::optional<std::uint64_t> result = std::nullopt;
  Limits limits = {};
  /// For queries::read_dispute: the result answers our question, whatever property and constants it names.
  bool same_question = false;
};

struct ClaimFile {
  /// "result", "trace", "csv", "points", "prism", "prism-games" or "storm".
  std::string format;
  /// Not empty.
  checks::Claim claim;
  /// What was assumed or allowed for in reading it, for the user to see.
  std::vector<std::string> notes;
  /// The property that the file says it answers, if any.
  std::string property = {};
};

/// It takes the file to be about the game's objectives. queries::read_dispute also checks that, and reads
/// answers to queries of any kind. Throws InputError, or Stopped.
ClaimFile read_claim(const Source& source, const Game& game, const ClaimOptions& options = {});

}  // namespace mobvi::formats
