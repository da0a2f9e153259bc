// A fuzz case as another tool can read it.
#pragma once

#include "mobvi/fuzz/case.hpp"

namespace mobvi::fuzz {

/// PRISM on MDPs and PRISM-games on games each answer only some of the properties that mobvi does.
enum class Dialect { mobvi, prism, prism_games };

/// It looks at the form of the property, and not at the values of its thresholds.
bool can_ask(Dialect dialect, const Case& c);

struct Posed {
  formats::Model model;
  /// R [F goal] is infinite in it if the goal is missed.
  std::string property;
};

/// As an MDP, every state is Maximizer's. On a game the property names Maximizer as the coalition <<1>>.
Posed pose(Case c, Dialect dialect, formats::ModelType type);

}  // namespace mobvi::fuzz
