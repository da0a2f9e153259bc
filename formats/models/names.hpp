// What PRISM's formats cannot say: free-form names, the sides and the objectives. Our writers put it in
// lines of the format mobvi-names/1: comments in the PRISM language, and X.names beside explicit files.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "mobvi/formats/models/distributions.hpp"

namespace mobvi::formats {

/// Whether PRISM, PRISM-games or Storm reserves the word.
bool is_keyword(std::string_view word);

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

struct RewardName {
  std::string name;
  /// What the file calls the structure.
  std::string identifier;
  bool is_averaged = false;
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
  /// In the order of the structures.
  std::vector<RewardName> rewards = {};
  /// The states, choices and transitions of the model, if these lines could outlive it; else empty.
  std::vector<std::uint64_t> sizes = {};
  /// For the numbers that no decimal stands for by the usual rules.
  ExactNumbers numbers = {};
};

std::vector<std::uint64_t> sizes_of(const Game& game);

struct FileLabels {
  /// The labels to write, named by identifiers. PRISM's own "init" and "deadlock" are not among them.
  std::vector<Objective> labels;
  /// As in Names.
  std::vector<std::pair<std::string, std::string>> objectives;
};

/// The model's objectives, then its other labels.
FileLabels file_labels(const Model& model);

/// One for each of the model's reward structures.
std::vector<RewardName> reward_names(const Model& model);

/// Comment lines that each start with `mark`.
std::string names_comment(const Names& names, std::string_view mark);

/// What the source's lines of that format say, if it has any. Throws InputError.
std::optional<Names> read_names(const Source& source, const Limits& limits);

/// Throws InputError if the names, which come from `source`, do not fit the model.
void apply_names(const Names& names, const Source& source, Model& model);

}  // namespace mobvi::formats
