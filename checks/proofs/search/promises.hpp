// Witnesses for the vertices of lower bounds.
#pragma once

#include <deque>
#include <optional>

#include "mobvi/checks/proofs/proof.hpp"
#include "mobvi/checks/proofs/search/rows.hpp"

namespace mobvi::checks::search {

class PromiseFinder {
 public:
  /// For a vertex of a state, the iterate L for which B(L) first held it.
  using Earlier = std::function<RowsAt(State, std::span<const Exact>)>;

  /// Every set has a vertex. A witness must hold even if the successors' values are multiplied by the
  /// discount, which may be 1. The game must outlive it.
  PromiseFinder(const Game& game, RowsAt vertices, const Rational& discount, Earlier earlier = nullptr);

  /// The initial state's vertices and those that they depend on, with no ranks yet. Throws ProofRefused.
  Section prove();
  /// Whether each of the state's vertices has a witness.
  bool holds_at(State s);

 private:
  struct Vertex {
    State state;
    Rows* rows;
    std::uint32_t row;
  };
  /// An action, and a vertex at each successor that is of any use.
  struct Choice {
    Action action;
    Exact probability;
    std::vector<Vertex> next;
  };
  using Mixture = std::vector<Choice>;
  class Choices;

  std::optional<std::vector<Mixture>> witness(const Vertex& vertex);
  std::optional<Mixture> mixture(IdRange<Action> actions, const RowsAt& vertices, bool may_idle);
  bool is_idle(const Mixture& choices) const;
  std::uint32_t place_of(const Vertex& vertex);
  void add_moves(Player player, const Mixture& choices);

  const Game& game_;
  RowsAt vertices_;
  Exact discount_;
  Earlier earlier_;
  Rows probabilities_;

  /// The coordinates in which the vertex at hand needs something of the successors, and how much.
  std::vector<std::size_t> axes_;
  std::vector<Exact> goal_;
  /// All its coordinates.
  std::span<const double> rough_;

  Section section_;
  std::deque<Vertex> waiting_;
  std::size_t proved_ = 0;
};

}  // namespace mobvi::checks::search
