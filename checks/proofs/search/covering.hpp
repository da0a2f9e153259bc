// The one linear programme behind all witnesses: the cheapest combination of columns that is at least a goal.
//
// A type of columns offers, for Number = double and Exact:
//   std::uint32_t first(std::size_t row)                     a column that is positive in this row, if any is
//   std::uint32_t best(std::span<const Number> prices)       the one that is worth most for its cost
//   void fill(std::uint32_t column, std::span<Number> into)  its entries and then its cost, into zeros
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "mobvi/checks/proofs/search/rows.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::checks::search {

enum class Effort : std::uint8_t {
  /// In floating point, with the amounts rounded up. They may still fall short of the goal.
  rough,
  /// Exactly, among the columns that floating point chose.
  hinted,
  /// The optimum.
  exact
};
inline constexpr std::array efforts{Effort::rough, Effort::hinted, Effort::exact};

struct Share {
  std::uint32_t column;
  Exact amount;
};

/// Keeps the column with the least cost for its worth.
template <typename Number>
struct Bargain {
  std::uint32_t column = 0;
  Number cost = 1;
  Number worth = 0;

  void offer(std::uint32_t other, const Number& its_cost, const Number& its_worth) {
    if (its_cost * worth < cost * its_worth) *this = {other, its_cost, its_worth};
  }
};

/// The revised simplex method, with the lexicographic rule against cycling.
template <typename Number, typename Columns>
class Simplex {
 public:
  static constexpr bool is_rough = std::is_same_v<Number, double>;
  static constexpr std::uint32_t surplus = unplaced;

  Simplex(Columns& columns, std::size_t rows)
      : columns_(columns), rows_(rows), basis_(rows), numbers_((rows + 4) * (rows + 1)) {}

  /// Each row gets a column of its own, whose other entries go to waste. False if a row has none.
  bool start(std::span<const Exact> goal) {
    for (std::size_t r = 0; r < rows_; ++r) {
      basis_[r] = columns_.first(r);
      load(basis_[r]);
      if (!(entering()[r] > 0)) return false;
      costs()[r] = entering()[rows_];
      line(r)[r + 1] = Number(1) / entering()[r];
      if constexpr (is_rough) {
        line(r)[0] = goal[r].approximately() * line(r)[r + 1];
      } else {
        line(r)[0] = goal[r] * line(r)[r + 1];
      }
    }
    return true;
  }

  /// With hints, only they may enter.
  void optimize(const std::vector<std::uint32_t>* hints = nullptr) {
    for (std::size_t round = 0; !is_rough || round < 50 * rows_; ++round) {
      if (!is_rough) throw_if_stopped();
      std::uint32_t column = surplus;
      if (const auto row = set_prices()) {
        std::ranges::fill(entering(), Number(0));
        entering()[*row] = -1;
      } else if (hints != nullptr) {
        const auto hint = std::ranges::find_if(*hints, [&](std::uint32_t id) { return pays_to_load(id); });
        if (hint == hints->end()) return;
        column = *hint;
      } else {
        column = columns_.best(std::span<const Number>(prices().first(rows_)));
        if (!pays_to_load(column)) return;
      }
      if (!pivot(column)) return;
    }
  }

  const std::vector<std::uint32_t>& basis() const { return basis_; }

  std::optional<std::vector<Share>> shares() {
    std::vector<Share> found;
    for (std::size_t r = 0; r < rows_; ++r) {
      const Number& amount = line(r)[0];
      if (basis_[r] == surplus || amount <= 0) continue;
      if constexpr (is_rough) {
        if (!std::isfinite(amount)) return std::nullopt;
        // Forty bits leave room for the kernel's products to stay in machine words.
        int exponent = 0;
        const double mantissa = std::ceil(std::frexp(amount, &exponent) * (0x1p40 + 0.25));
        found.push_back({basis_[r], Exact::binary(static_cast<std::int64_t>(mantissa),
                                                  static_cast<std::int16_t>(exponent - 40))});
      } else {
        found.push_back({basis_[r], amount});
      }
    }
    return found;
  }

 private:
  /// A basic column's amount, and then its row of the basis' inverse.
  std::span<Number> line(std::size_t r) { return {&numbers_[r * (rows_ + 1)], rows_ + 1}; }
  std::span<Number> costs() { return line(rows_); }
  std::span<Number> prices() { return line(rows_ + 1); }
  std::span<Number> entering() { return line(rows_ + 2); }
  std::span<Number> direction() { return line(rows_ + 3); }

  /// In floating point it is 0 if it is lost in the errors of its terms.
  struct Sum {
    Number total = 0;
    double size = 0;

    void add(const Number& x, const Number& y) {
      total += x * y;
      if constexpr (is_rough) size += std::abs(x * y);
    }
    Number value() const {
      if constexpr (is_rough) return std::abs(total) > 0x1p-45 * size ? total : 0;
      return total;
    }
  };

  void load(std::uint32_t column) {
    std::ranges::fill(entering(), Number(0));
    columns_.fill(column, entering());
  }

  /// It stops at a row whose price is negative.
  std::optional<std::size_t> set_prices() {
    for (std::size_t i = 0; i < rows_; ++i) {
      Sum price;
      for (std::size_t r = 0; r < rows_; ++r) price.add(costs()[r], line(r)[i + 1]);
      prices()[i] = price.value();
      if (prices()[i] < 0) return i;
    }
    return std::nullopt;
  }

  bool pays_to_load(std::uint32_t column) {
    if (column == surplus) return false;
    load(column);
    Sum gain;
    gain.add(entering()[rows_], -1);
    for (std::size_t i = 0; i < rows_; ++i) gain.add(prices()[i], entering()[i]);
    return gain.value() > 0;
  }

  bool leaves_before(std::size_t r, std::size_t other) {
    for (std::size_t k = 0; k <= rows_; ++k) {
      const auto order = line(r)[k] * direction()[other] <=> line(other)[k] * direction()[r];
      if (std::is_neq(order)) return std::is_lt(order);
    }
    return false;
  }

  bool pivot(std::uint32_t column) {
    std::optional<std::size_t> leaving;
    for (std::size_t r = 0; r < rows_; ++r) {
      Sum rate;
      for (std::size_t i = 0; i < rows_; ++i) rate.add(line(r)[i + 1], entering()[i]);
      direction()[r] = rate.value();
      if (direction()[r] > 0 && (!leaving || leaves_before(r, *leaving))) leaving = r;
    }
    if (!leaving) return false;
    const Number scale = Number(1) / direction()[*leaving];
    for (Number& x : line(*leaving)) x *= scale;
    for (std::size_t r = 0; r < rows_; ++r) {
      if (r == *leaving || direction()[r] == 0) continue;
      const Number factor = -direction()[r];
      for (std::size_t k = 0; k <= rows_; ++k) {
        Sum entry{std::move(line(r)[k])};
        entry.add(factor, line(*leaving)[k]);
        line(r)[k] = entry.value();
      }
    }
    basis_[*leaving] = column;
    costs()[*leaving] = entering()[rows_];
    return true;
  }

  Columns& columns_;
  std::size_t rows_;
  std::vector<std::uint32_t> basis_;
  std::vector<Number> numbers_;
};

/// No cost may be negative, nor any entry of the goal. It gives nothing if it finds no combination.
template <typename Columns>
std::optional<std::vector<Share>> cheapest_cover(Columns& columns, std::span<const Exact> goal,
                                                 Effort effort) {
  Simplex<double, Columns> rough(columns, goal.size());
  const bool has_hints = rough.start(goal);
  if (has_hints) rough.optimize();
  if (effort == Effort::rough) return has_hints ? rough.shares() : std::nullopt;

  Simplex<Exact, Columns> exact(columns, goal.size());
  if (!exact.start(goal)) return std::nullopt;
  if (has_hints) exact.optimize(&rough.basis());
  if (effort == Effort::exact) exact.optimize();
  return exact.shares();
}

}  // namespace mobvi::checks::search
