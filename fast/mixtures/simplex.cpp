#include "mobvi/fast/mixtures/simplex.hpp"

#include <Eigen/Core>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

constexpr std::size_t artificial = std::numeric_limits<std::size_t>::max();

/// So many columns of doubles are priced side by side.
constexpr std::size_t lanes = 8;
using Lanes = Eigen::Array<double, lanes, 1>;

}  // namespace

template <typename Real>
void Simplex<Real>::start(std::span<const Real> b, std::size_t columns, std::span<const int> slacks) {
  rows_ = b.size();
  columns_ = columns + rows_ - std::ranges::count(slacks, 0);
  // Empty columns never enter the basis.
  if constexpr (!is_exact<Real>) columns_ = (columns_ + lanes - 1) / lanes * lanes;
  matrix_.assign(rows_ * columns_, Real(0));
  costs_.assign(columns_, Real(0));
  basis_.assign(rows_, artificial);
  inverse_.assign(rows_ * rows_, Real(0));
  amounts_.assign(b.begin(), b.end());
  for (std::size_t i = 0; i < rows_; ++i) {
    inverse_[i * rows_ + i] = 1;
    if (slacks[i] > 0) basis_[i] = columns;
    if (slacks[i] != 0) at(i, columns++) = slacks[i];
  }
}

template <typename Real>
bool Simplex<Real>::is_feasible() const {
  for (std::size_t i = 0; i < rows_; ++i) {
    if (basis_[i] == artificial && amounts_[i] > noise<Real>(1e-11)) return false;
  }
  return true;
}

template <typename Real>
bool Simplex<Real>::solve() {
  // A high price on the artificial columns nearly always does the work of both phases.
  const bool is_solved =
      !is_exact<Real> && optimize(Phase::both) && std::ranges::count(basis_, artificial) == 0;
  if (!is_solved &&
      !((is_feasible() || (optimize(Phase::feasibility) && is_feasible())) && optimize(Phase::costs)))
    return false;
  solution_.clear();
  for (std::size_t i = 0; i < rows_; ++i) {
    if (basis_[i] != artificial && amounts_[i] > 0) solution_.push_back({basis_[i], amounts_[i]});
  }
  std::ranges::sort(solution_, {}, &Entry::column);
  return true;
}

template <typename Real>
void Simplex<Real>::find_duals(Phase phase) {
  duals_.assign(rows_, Real(0));
  for (std::size_t i = 0; i < rows_; ++i) {
    if (phase == (basis_[i] == artificial ? Phase::costs : Phase::feasibility)) continue;
    const Real cost = basis_[i] == artificial ? Real(16) : costs_[basis_[i]];
    for (std::size_t k = 0; k < rows_; ++k) duals_[k] += cost * inverse_[i * rows_ + k];
  }
}

template <typename Real>
Real Simplex<Real>::price(Phase phase) {
  reduced_.resize(columns_);
  if constexpr (is_exact<Real>) {
    for (std::size_t j = 0; j < columns_; ++j) {
      reduced_[j] = phase == Phase::feasibility ? Real(0) : costs_[j];
      for (std::size_t k = 0; k < rows_; ++k) reduced_[j] -= duals_[k] * at(k, j);
    }
    return std::ranges::min(reduced_);
  } else {
    Lanes least = Lanes::Zero();
    const double share = phase == Phase::feasibility ? 0 : 1;
    for (std::size_t j = 0; j < columns_; j += lanes) {
      Lanes reduced = share * Lanes::Map(&costs_[j]);
      for (std::size_t k = 0; k < rows_; ++k) reduced -= duals_[k] * Lanes::Map(&at(k, j));
      Lanes::Map(&reduced_[j]) = reduced;
      least = least.min(reduced);
    }
    return least.minCoeff();
  }
}

template <typename Real>
std::size_t Simplex<Real>::entering_column(Real least, bool by_index) {
  const Real limit = -noise<Real>(by_index ? 1e-10 : 1e-13);
  while (least < limit) {
    const auto found = by_index
                           ? std::ranges::find_if(reduced_, [&](const Real& cost) { return cost < limit; })
                           : std::ranges::find(reduced_, least);
    if (found == reduced_.end()) break;
    const auto column = static_cast<std::size_t>(found - reduced_.begin());
    if (std::ranges::count(basis_, column) == 0) return column;
    // Only rounding makes a basic column look cheap.
    *found = 0;
    least = std::ranges::min(reduced_);
  }
  return artificial;
}

template <typename Real>
bool Simplex<Real>::optimize(Phase phase) {
  // After so many steps Bland's rule takes over, which cannot cycle.
  const std::size_t patience = 20 + 20 * rows_;
  for (std::size_t step = 0; is_exact<Real> || step < 10 * patience; ++step) {
    if constexpr (is_exact<Real>) throw_if_stopped();
    if (phase == Phase::feasibility && std::ranges::count(basis_, artificial) == 0) return true;
    find_duals(phase);
    const std::size_t entering = entering_column(price(phase), step >= patience);
    if (entering == artificial) return true;

    direction_.assign(rows_, Real(0));
    std::size_t leaving = artificial;
    Real least = 0;
    for (std::size_t i = 0; i < rows_; ++i) {
      Real& rate = direction_[i];
      for (std::size_t k = 0; k < rows_; ++k) rate += inverse_[i * rows_ + k] * at(k, entering);
      // An artificial column that is left in the basis must stay at 0.
      const bool is_stuck = phase == Phase::costs && basis_[i] == artificial;
      if ((is_stuck ? magnitude(rate) : rate) <= noise<Real>(1e-11)) continue;
      const Real ratio = is_stuck ? Real(0) : std::max(amounts_[i], Real(0)) / rate;
      const auto wins_tie = [&] {
        if (basis_[i] == artificial || basis_[leaving] == artificial) return basis_[i] == artificial;
        return step < patience ? rate > direction_[leaving] : basis_[i] < basis_[leaving];
      };
      if (leaving != artificial && (ratio == least ? !wins_tie() : ratio > least)) continue;
      leaving = i;
      least = ratio;
    }
    if (leaving == artificial) return false;
    for (std::size_t i = 0; i < rows_; ++i) amounts_[i] -= least * direction_[i];
    amounts_[leaving] = least;
    pivot(leaving, entering);
  }
  return false;
}

template <typename Real>
void Simplex<Real>::pivot(std::size_t row, std::size_t column) {
  basis_[row] = column;
  for (std::size_t k = 0; k < rows_; ++k) inverse_[row * rows_ + k] /= direction_[row];
  for (std::size_t i = 0; i < rows_; ++i) {
    if (i == row || direction_[i] == 0) continue;
    for (std::size_t k = 0; k < rows_; ++k)
      inverse_[i * rows_ + k] -= direction_[i] * inverse_[row * rows_ + k];
  }
}

template class Simplex<double>;
template class Simplex<Exact>;

}  // namespace mobvi::fast::detail
