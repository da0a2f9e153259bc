// The points and cuts that are known at the initial state, with the minimized payoffs negated.
#pragma once

#include "mobvi/checks/proofs/kernel.hpp"
#include "mobvi/fast/search/prober.hpp"

namespace mobvi::fast::detail {

class Knowledge {
 public:
  struct Entry {
    /// A point, or a cut's weight.
    Point vector;
    Rational bound;
    Numbers numbers;
    std::size_t id;
  };

  explicit Knowledge(const checks::PayoffGame& game);

  void add(const Finding& finding, Numbers numbers);
  void keep_points(const std::vector<bool>& kept);
  /// Drops the cuts that the others imply.
  void tidy_cuts(const std::vector<double>& scales, Numbers numbers);

  /// The least bound that the cuts give, and the best value of a point. With doubles they are estimates.
  std::optional<Rational> upper(const Point& weight, const std::vector<double>& scales,
                                Numbers numbers) const;
  std::optional<Rational> lower(const Point& weight) const;

  const std::vector<checks::Sense>& senses() const { return senses_; }
  const std::vector<Entry>& points() const { return points_; }
  const std::vector<Entry>& cuts() const { return cuts_; }
  /// In the payoffs' own signs.
  checks::Conclusion conclusion() const;

 private:
  template <typename Real>
  std::optional<Rational> combined(const std::vector<Real>& rows, const Point& weight,
                                   const std::vector<double>& scales) const;

  std::vector<checks::Sense> senses_;
  std::vector<Entry> points_;
  std::vector<Entry> cuts_;
  /// The cuts' weights and bounds, in both kinds of number.
  std::vector<double> rough_cuts_;
  std::vector<Exact> exact_cuts_;
};

}  // namespace mobvi::fast::detail
