// A fuzz case with mixed objectives: a game with rewards, and a property.
#pragma once

#include <string>
#include <vector>

#include "mobvi/checks/oracles/formulas.hpp"
#include "mobvi/formats/models/model.hpp"

namespace mobvi::fuzz {

/// A step earns the reward of its state and that of its action.
struct Rewards {
  std::string name;
  std::vector<Rational> states;
  std::vector<Rational> actions;
};

/// What is asked of a game, whose objectives then serve as labels.
struct Mix {
  /// With none, the frontier of the game's own objectives is asked for.
  std::vector<checks::Formula> formulas = {};
  std::vector<Rewards> rewards = {};
  /// --missed-goal so-far.
  bool keeps_so_far = false;
};

struct Case {
  Game game;
  Mix mix = {};

  bool is_mixed() const { return !mix.formulas.empty(); }
  std::size_t dimension() const { return is_mixed() ? mix.formulas.size() : game.dimension(); }
};

/// The game with its sides, labels and rewards, for formats::convert.
formats::Model model_of(const Case& c);

/// That model as a mobvi-game/1 document.
std::string game_json(const Case& c);

/// What the oracles are told. A case with no formula gets Pmax=? [F ...] for each objective.
checks::Property property_of(const Case& c);

/// One operator, such as R{"r1"}<=3/2 [F "t1"] or Pmax=? [!"t2" U<=4 "t1"].
std::string formula_text(const Case& c, const checks::Formula& formula);

/// multi(...) of all formulas, or the only one. It names no coalition, so the model's own sides hold.
std::string property_text(const Case& c);

/// Reads back what property_text writes, with no help from the parser that is under test. Throws
/// formats::InputError for any other text.
Case read_case(const formats::Model& model, const std::string& property, bool keeps_so_far);

}  // namespace mobvi::fuzz
