#include "mobvi/fast/mixtures/simplex.hpp"

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

constexpr std::size_t artificial = std::numeric_limits<std::size_t>::max();

}  // namespace

template <typename Real>
void Simplex<Real>::start(std::span<const Real> b) {
  rows_ = b.size();
  matrix_.clear();
  costs_.clear();
  basis_.assign(rows_, artificial);
  inverse_.assign(rows_ * rows_, Real(0));
  for (std::size_t i = 0; i < rows_; ++i) inverse_[i * rows_ + i] = 1;
  amounts_.assign(b.begin(), b.end());
}

template <typename Real>
std::span<Real> Simplex<Real>::add_column(const Real& cost) {
  costs_.push_back(cost);
  for (std::size_t i = 0; i < rows_; ++i) matrix_.emplace_back(0);
  return std::span(matrix_).last(rows_);
}

template <typename Real>
void Simplex<Real>::add_slack(std::size_t row, int sign) {
  if (sign > 0) basis_[row] = costs_.size();
  add_column(0)[row] = sign;
}

template <typename Real>
bool Simplex<Real>::solve() {
  if (!optimize(true)) return false;
  for (std::size_t i = 0; i < rows_; ++i) {
    if (basis_[i] == artificial && amounts_[i] > noise<Real>(1e-11)) return false;
  }
  if (!optimize(false)) return false;
  solution_.clear();
  for (std::size_t i = 0; i < rows_; ++i) {
    if (basis_[i] != artificial && amounts_[i] > 0) solution_.push_back({basis_[i], amounts_[i]});
  }
  std::ranges::sort(solution_, {}, &Entry::column);
  return true;
}

template <typename Real>
void Simplex<Real>::price(bool seeks_feasibility) {
  duals_.assign(rows_, Real(0));
  for (std::size_t i = 0; i < rows_; ++i) {
    if ((basis_[i] == artificial) != seeks_feasibility) continue;
    const Real cost = seeks_feasibility ? Real(1) : costs_[basis_[i]];
    for (std::size_t k = 0; k < rows_; ++k) duals_[k] += cost * inverse_[i * rows_ + k];
  }
}

template <typename Real>
bool Simplex<Real>::optimize(bool seeks_feasibility) {
  // After so many steps Bland's rule takes over, which cannot cycle.
  const std::size_t patience = 20 + 20 * rows_;
  for (std::size_t step = 0; is_exact<Real> || step < 10 * patience; ++step) {
    if constexpr (is_exact<Real>) throw_if_stopped();
    if (seeks_feasibility && std::ranges::count(basis_, artificial) == 0) return true;
    price(seeks_feasibility);
    std::size_t entering = artificial;
    Real steepest = -noise<Real>(step < patience ? 1e-13 : 1e-10);
    for (std::size_t j = 0; j < costs_.size() && (step < patience || entering == artificial); ++j) {
      Real reduced = seeks_feasibility ? Real(0) : costs_[j];
      for (std::size_t k = 0; k < rows_; ++k) reduced -= duals_[k] * matrix_[j * rows_ + k];
      if (reduced >= steepest || std::ranges::count(basis_, j) > 0) continue;
      steepest = reduced;
      entering = j;
    }
    if (entering == artificial) return true;

    direction_.assign(rows_, Real(0));
    std::size_t leaving = artificial;
    Real least = 0;
    for (std::size_t i = 0; i < rows_; ++i) {
      Real& rate = direction_[i];
      for (std::size_t k = 0; k < rows_; ++k) rate += inverse_[i * rows_ + k] * matrix_[entering * rows_ + k];
      // An artificial column that is left in the basis must stay at 0.
      const bool is_stuck = !seeks_feasibility && basis_[i] == artificial;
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
