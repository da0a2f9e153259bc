// A model as its file states it, before targets and a coalition make a game of it.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "mobvi/formats/text/limits.hpp"
#include "mobvi/formats/text/source.hpp"
#include "mobvi/reference/game.hpp"

namespace mobvi::formats {

namespace prism {
/// The constants, formulas and variable values of a model in the PRISM language.
struct Scope;
}  // namespace prism

enum class ModelType { game, mdp, chain };

/// A number for each state, or for each action, as a place in a table of the distinct ones.
struct RewardValues {
  std::vector<Rational> table;
  /// Empty if every number is 0.
  std::vector<std::uint32_t> places;

  const Rational& operator[](std::size_t i) const {
    static const Rational zero;
    return places.empty() ? zero : table[places[i]];
  }
};

/// A step earns the reward of its state and that of its action. A file may give negative ones, which only a
/// query refuses.
struct RewardStructure {
  /// May be empty: a property can also name a structure by its place.
  std::string name;
  RewardValues states = {};
  RewardValues actions = {};
  /// Some action's reward is the mean of several, as in a Markov chain, so it is no use in a reward bound.
  bool is_averaged = false;
  /// If set, why the values are missing, with the place of the mistake.
  std::optional<std::string> fault = std::nullopt;
};

struct Model {
  /// The file's name, for messages.
  std::string name;
  ModelType type;
  /// The graph. A JSON file sets its players and objectives; otherwise all is Maximizer's, with no objective.
  Game game;
  /// "max" and "min" for JSON, indices for explicit files. An MDP or chain has one player.
  std::vector<std::string> players;
  /// Each state's place in `players`.
  std::vector<std::uint32_t> owners;
  std::vector<Objective> labels;
  /// Null unless the model was written in the PRISM language.
  std::shared_ptr<const prism::Scope> scope;
  std::vector<std::string> warnings;
  /// Whether the file itself says who maximizes, so that `game` needs no coalition.
  bool has_sides = false;
  /// In the order of the file.
  std::vector<RewardStructure> rewards = {};
};

struct ReadOptions {
  /// From --const: each name with its value as typed.
  std::map<std::string, std::string> constants;
  /// Refuse rows of probabilities that would need rescaling.
  bool strict = false;
  Limits limits;
  /// Called now and then with the number of states built so far.
  std::function<void(std::size_t)> progress;
  /// Constants that a properties file leaves open, which `constants` may name too.
  std::vector<std::string> property_constants = {};
  /// Whether the reward structure with this place and name will be used. A reader may leave out the values of
  /// one that will not, and set its `fault`. Null wants them all.
  std::function<bool(std::size_t, const std::string&)> wants_rewards = nullptr;
  /// Before a large model in the PRISM language is built, this sees it cut off after its first states, and
  /// may throw to save the time.
  std::function<void(const Model&)> preview = nullptr;
};

}  // namespace mobvi::formats
