// Witnesses for the facets of upper bounds.
#pragma once

#include <deque>
#include <optional>

#include "mobvi/checks/proofs/proof.hpp"
#include "mobvi/checks/proofs/search/covering.hpp"

namespace mobvi::checks::search {

class CutFinder {
 public:
  /// Each set is the part of the unit box within its facets. The game must outlive it.
  CutFinder(const Game& game, RowsAt facets);

  /// The initial state's facets and those that they depend on. Throws ProofRefused.
  Section prove();
  /// Whether each of the state's facets has a witness.
  bool holds_at(State s);

 private:
  /// With n objectives, the first n of a state are those of the unit box, and its rows follow.
  struct Facet {
    State state;
    std::uint32_t number;
  };
  /// A combination of a state's facets that covers a weight.
  struct Support {
    std::vector<Share> shares;
    Exact bound;
  };
  struct Part {
    Action action;
    /// Empty for the cut's own.
    std::vector<Exact> weight;
    /// One for each successor.
    std::vector<Support> supports;
    Exact bound;
  };
  class Facets;
  class Splits;
  class Weighing;

  template <typename Number = Exact>
  std::span<const Number> row(const Rows& rows, std::uint32_t number) const {
    return number < n_ ? box_.row<Number>(number) : rows.row<Number>(number - n_);
  }

  std::optional<std::vector<Part>> witness(Facet facet);
  std::optional<std::vector<Part>> split(State s, std::span<const Exact> facet, Effort effort);
  std::vector<Part> box_witness(Facet facet) const;
  std::uint32_t place_of(Facet facet);
  WeightId add_weight(std::span<const Exact> normal);

  const Game& game_;
  std::size_t n_;
  RowsAt facets_;
  Rows box_;
  Rows probabilities_;

  Section section_;
  /// For each state, those of the box's n cuts.
  std::vector<std::uint32_t> box_places_;
  std::deque<Facet> waiting_;
  std::size_t proved_ = 0;
};

}  // namespace mobvi::checks::search
