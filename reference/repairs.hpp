// The switches between the algorithm as printed and as repaired; proofs-notes/ explains each.
#pragma once

#include <string>
#include <vector>

namespace mobvi {

struct Repairs {
  /// States in no MEC keep their upper bound.
  bool outside_mecs = true;
  /// A candidate's best exit bounds its states in every direction, not only in its region.
  bool whole_best_exit = true;
  /// U starts at 0 in each objective that Minimizer can hold to 0.
  bool zero_objectives = true;

  static Repairs as_printed() { return {false, false, false}; }
  /// All repairs but the named ones. Throws std::invalid_argument for an unknown name.
  static Repairs without(const std::vector<std::string>& names);
  /// The names of the repairs that are off: "outside-mecs", "whole-best-exit", "zero-objectives".
  std::vector<std::string> missing() const;

  bool operator==(const Repairs&) const = default;
};

}  // namespace mobvi
