// Linear programs with a few rows and many columns. The engine solves millions, in microseconds each, and
// on either kind of number; a general solver would spend longer on setting one up.
#pragma once

#include <span>
#include <vector>

#include "mobvi/fast/values/real.hpp"

namespace mobvi::fast::detail {

/// Minimizes cost·x under A·x = b and x ≥ 0, by the revised simplex method. Doubles should be scaled to
/// about 1.
template <typename Real>
class Simplex {
 public:
  /// No entry of b may be negative. The columns are all 0 at first. For each row, `slacks` has 1 or −1 for
  /// one more column that is just that entry, or else 0.
  void start(std::span<const Real> b, std::size_t columns, std::span<const int> slacks);
  Real& at(std::size_t row, std::size_t column) { return matrix_[row * columns_ + column]; }
  Real& cost(std::size_t column) { return costs_[column]; }

  /// Returns false if there is no solution, no optimum, or, with doubles, no progress. May throw Stopped.
  bool solve();

  struct Entry {
    std::size_t column;
    Real amount;
  };
  /// The positive entries of x, by increasing column.
  const std::vector<Entry>& solution() const { return solution_; }
  /// For each row, how the optimum grows with its b.
  const std::vector<Real>& duals() const { return duals_; }

 private:
  /// What is minimized: the artificial columns that start the basis, the costs, or both at once.
  enum class Phase : std::uint8_t { feasibility, costs, both };

  bool is_feasible() const;
  bool optimize(Phase phase);
  void find_duals(Phase phase);
  /// Works out the reduced costs, and returns the least.
  Real price(Phase phase);
  std::size_t entering_column(Real least, bool by_index);
  void pivot(std::size_t row, std::size_t column);

  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  /// Row by row, so that pricing runs along memory.
  std::vector<Real> matrix_;
  std::vector<Real> reduced_;
  std::vector<Real> costs_;
  /// For each row its basic column, or none for an artificial one.
  std::vector<std::size_t> basis_;
  std::vector<Real> inverse_;
  std::vector<Real> amounts_;
  std::vector<Real> duals_;
  std::vector<Real> direction_;
  std::vector<Entry> solution_;
};

}  // namespace mobvi::fast::detail
