// Judging any solver's answer to a property with mixed objectives. docs/testing.md lists the oracles. All
// numbers are in the user's units.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "mobvi/checks/oracles/exact_sets.hpp"
#include "mobvi/checks/oracles/one_sum.hpp"
#include "mobvi/checks/proofs/frontier.hpp"

namespace mobvi::checks::oracle {

/// How large a problem each method takes on. They count steps, so the outcome is the same on every machine.
struct Budget {
  std::size_t positions = 4000;
  /// Of one player within one component.
  std::size_t enumerated = 256;
  /// Of one set in backward induction.
  std::size_t vertices = 40;
  /// As linear_program counts it.
  std::size_t work = 200'000;
  /// How many memoryless strategies are tried where A is not known exactly.
  std::size_t maximizer_strategies = 8;
  std::size_t minimizer_strategies = 2;
};

/// The first that holds of a game and its formulas. It tells whether a solver can be expected to close.
enum class Shape {
  /// No cycle matters.
  acyclic,
  /// A cost until a goal, where the play can avoid that goal for ever at no cost.
  free_loop,
  /// Minimizer has no choice.
  mdp,
  /// No end component matters.
  stopping,
  /// All formulas are P.
  probabilities,
  general
};

/// "acyclic", "free-loop", "mdp", "stopping", "probabilities" or "general".
std::string to_string(Shape shape);

/// A set that an oracle vouches for, such as "oracle/acyclic".
struct Testimony {
  std::string oracle;
  Hull set;
};

/// A holds the values of the strategies under which each minimized formula is finite.
struct Knowledge {
  /// Of each formula alone, where the budget allowed it.
  std::vector<std::optional<Amount>> values;
  /// Whether some strategies of both players make the formula infinite.
  std::vector<bool> can_be_infinite;
  /// Subsets of A, by their vertices and constraints, and supersets, by their constraints.
  std::vector<Testimony> inner;
  std::vector<Testimony> outer;
  /// The last of `inner` is A itself.
  bool is_exact = false;
  Shape shape = Shape::general;
  /// If a cost that can be infinite is asked for under thresholds: what is known of those alone.
  std::shared_ptr<const Knowledge> of_thresholds = nullptr;
};

/// May throw Stopped.
Knowledge learn(const Game& game, const Property& property, const Budget& budget = {});

/// What the controller, which leaves Maximizer no choice, ensures of each formula against Minimizer's best
/// answer to that formula. Nothing if that takes more than `most` positions. May throw Stopped.
std::optional<std::vector<Amount>> ensured_by(const Game& game, const Controller& controller,
                                              const Property& property, std::size_t most);

/// What a solver says. It need not have closed, and may leave out any part.
struct Statement {
  std::optional<FrontierBounds> bounds = std::nullopt;
  /// No less than the additive gap between the bounds.
  std::optional<Rational> gap = std::nullopt;
  std::optional<bool> achievable = std::nullopt;
  /// The least and the most that a numerical query's value can be.
  std::optional<std::pair<Amount, Amount>> value = std::nullopt;
  /// It holds A, but no point that meets the thresholds.
  std::optional<HalfSpace> excluded_by = std::nullopt;
};

struct Objection {
  std::string oracle;
  std::string detail;
};

/// The first way in which the statement contradicts what is known, or itself. May throw Stopped.
std::optional<Objection> object_to(const Property& property, const Knowledge& known, const Statement& said);

/// Whether the value is as good as the formula's threshold asks, if it has one.
bool meets(const Formula& formula, const Amount& value);

}  // namespace mobvi::checks::oracle
