// The explicit files of PRISM and of Storm; docs/models.md describes them.
#pragma once

#include "mobvi/formats/models/model.hpp"

namespace mobvi::formats {

/// The texts of one reward structure. One of the two may be null.
struct RewardSources {
  /// For a structure whose headers give it none.
  std::string name;
  const Source* states;
  const Source* transitions;
};

/// The texts of X.tra, X.lab, X.sta, the reward files and X.names. All but the first may be left out, or
/// follow in the text of the first.
struct ExplicitSources {
  const Source* transitions;
  const Source* labels = nullptr;
  const Source* states = nullptr;
  std::vector<RewardSources> rewards = {};
  const Source* names = nullptr;
};

/// Whether the text starts as a .tra file does, and as no model in the PRISM language.
bool looks_explicit(const Source& source);

/// Throws InputError or Stopped.
Model read_explicit(const ExplicitSources& sources, const ReadOptions& options = {});

}  // namespace mobvi::formats
