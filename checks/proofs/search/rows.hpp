// The vertices or the facets of one set, as the search for witnesses reads them.
#pragma once

#include <functional>
#include <limits>
#include <span>
#include <type_traits>
#include <vector>

#include "mobvi/checks/proofs/exact.hpp"
#include "mobvi/reference/game.hpp"

namespace mobvi::checks::search {

/// Stands for the place of a promise or cut that is not in the section.
constexpr std::uint32_t unplaced = std::numeric_limits<std::uint32_t>::max();

/// Each row is there exactly and in floating point. A facet's row is its normal and then its bound.
class Rows {
 public:
  Rows() = default;
  Rows(std::size_t width, std::vector<Exact> numbers)
      : width_(width), exact_(std::move(numbers)), places_(exact_.size() / width, unplaced) {
    rough_.reserve(exact_.size());
    for (const Exact& x : exact_) rough_.push_back(x.approximately());
  }

  std::uint32_t size() const { return static_cast<std::uint32_t>(places_.size()); }

  template <typename Number = Exact>
  std::span<const Number> row(std::size_t k) const {
    if constexpr (std::is_same_v<Number, Exact>) {
      return {&exact_[k * width_], width_};
    } else {
      return {&rough_[k * width_], width_};
    }
  }

  /// Of the row's promise or cut.
  std::uint32_t& place(std::size_t k) { return places_[k]; }

 private:
  std::size_t width_ = 0;
  std::vector<Exact> exact_;
  std::vector<double> rough_;
  std::vector<std::uint32_t> places_;
};

/// What it refers to must stay where it is.
using RowsAt = std::function<Rows&(State)>;

/// The game's probabilities, as rows of one number.
inline Rows probabilities_of(const Game& game) {
  return {1, std::vector<Exact>(game.probabilities().begin(), game.probabilities().end())};
}

}  // namespace mobvi::checks::search
