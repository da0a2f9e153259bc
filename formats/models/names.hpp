// What PRISM's formats cannot say: free-form names, the sides and the objectives. Our writers put it in
// comments of the format mobvi-names/1, which other tools skip and our readers apply.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "mobvi/formats/models/model.hpp"

namespace mobvi::formats {

/// Hands out distinct identifiers that PRISM accepts.
class Identifiers {
 public:
  /// `reserved` is avoided like PRISM's keywords; `prefix` goes before a name that starts badly.
  Identifiers(std::string prefix, const std::vector<std::string>& reserved);
  /// A new identifier that looks as much like `name` as it can.
  std::string fresh(std::string_view name);

 private:
  std::string prefix_;
  std::unordered_set<std::string> taken_;
  std::map<std::string, std::size_t> repeats_;
};

struct Names {
  /// By state number; all or none.
  std::vector<std::string> states;
  /// From identifiers in the file to the names that they stand for.
  std::map<std::string, std::string> actions;
  /// By player number; all or none.
  std::vector<std::string> players;
  /// Whether player 0 maximizes and player 1 minimizes.
  bool has_sides = false;
  /// Each objective's name, and the label in the file that holds its targets.
  std::vector<std::pair<std::string, std::string>> objectives;
};

struct FileLabels {
  /// The labels to write, named by identifiers. PRISM's own "init" and "deadlock" are not among them.
  std::vector<Objective> labels;
  /// As in Names.
  std::vector<std::pair<std::string, std::string>> objectives;
};

/// The model's objectives, then its other labels.
FileLabels file_labels(const Model& model);

/// Comment lines that each start with `mark`.
std::string names_comment(const Names& names, std::string_view mark);

/// The model with what the comments at the top of its source say. Throws InputError if they do not fit it.
Model with_names(Model model, const Source& source, const Limits& limits);

}  // namespace mobvi::formats
