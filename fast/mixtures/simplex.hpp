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
  /// No entry of b may be negative.
  void start(std::span<const Real> b);
  /// Returns the new column, filled with 0, which is valid until the next call.
  std::span<Real> add_column(const Real& cost);
  /// A column of cost 0 that is 1 or −1 in one row.
  void add_slack(std::size_t row, int sign);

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
  bool optimize(bool seeks_feasibility);
  void price(bool seeks_feasibility);
  void pivot(std::size_t row, std::size_t column);

  std::size_t rows_ = 0;
  std::vector<Real> matrix_;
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
