// Properties with their names resolved on a model: sets of states, reward structures and numbers.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mobvi/checks/proofs/payoffs.hpp"
#include "mobvi/formats/models/model.hpp"
#include "mobvi/reference/runs/query.hpp"

namespace mobvi::formats::prism {

/// A place in Model::rewards, with usable values and no negative one; or nothing, for 1 at each step.
using Earnings = std::optional<std::size_t>;

/// Limits on what has been gathered so far.
struct Window {
  Earnings counted;
  std::optional<Threshold> lower = std::nullopt;
  std::optional<Threshold> upper = std::nullopt;
};

enum class Quantity : std::uint8_t {
  /// Of reaching the goal inside all windows, through allowed states.
  probability,
  /// The reward of the steps that end inside all windows.
  total,
  /// The reward before the goal, for F and for Fc.
  until_goal,
  until_goal_so_far
};

/// One objective.
struct Aim {
  std::string name;
  Quantity quantity = Quantity::probability;
  /// Whether a larger or a smaller value is better, after any complement.
  checks::Sense sense = checks::Sense::max;
  /// The value is 1 less the probability, as for G and W.
  bool is_complement = false;
  /// It is the paper's: P [F goal], maximized and without bounds.
  bool is_reachability = false;
  Earnings earned = std::nullopt;
  /// Without a goal, as for a total, both masks are empty.
  Objective goal = {};
  StateMask allowed = {};
  std::vector<Window> windows = {};
};

struct Statement {
  /// These three are as in Property.
  std::string name;
  std::string text;
  std::optional<std::string> refusal;
  /// The players that it names, as Model::players has them.
  std::optional<std::vector<std::string>> coalition;
  /// The thresholds must hold whatever the coalition does, so the sides are swapped.
  bool is_opposed = false;
  /// It has thresholds only, and neither a coalition nor multi(...) nor max or min says for whom.
  bool is_bare = false;
  std::vector<Aim> aims;
  Query query;
  /// If not empty, a reading that the user should be warned of.
  std::string note;
};

/// One property or a whole file, for a model of any format. Throws InputError or Stopped.
std::vector<Statement> read_statements(const Source& source, const Model& model, const ReadOptions& options);

/// What can be told of properties before there is a model.
struct Needs {
  /// For ReadOptions.
  std::vector<std::string> open_constants;
  std::function<bool(std::size_t, const std::string&)> wants_rewards;
  /// All statements, if each is refused whatever the model is; otherwise none.
  std::vector<Statement> refused;
};

/// Throws InputError or Stopped.
Needs needs_of(const Source& properties, const Limits& limits);

}  // namespace mobvi::formats::prism
