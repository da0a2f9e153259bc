#include "mobvi/fast/search/knowledge.hpp"

#include "mobvi/fast/mixtures/programs.hpp"

namespace mobvi::fast::detail {

Knowledge::Knowledge(const checks::PayoffGame& game) {
  for (const checks::Payoff& payoff : game.payoffs) senses_.push_back(payoff.sense);
}

void Knowledge::add(const Finding& finding, Numbers numbers) {
  const auto is_as_good = [&](const Entry& old) { return dominated(*finding.point, old.vector); };
  if (finding.point && std::ranges::none_of(points_, is_as_good)) {
    std::erase_if(points_, [&](const Entry& old) { return dominated(old.vector, *finding.point); });
    points_.push_back({*finding.point, 0, numbers, finding.id});
  }
  if (!finding.bound) return;
  cuts_.push_back({finding.weight, *finding.bound, numbers, finding.id});
  Point row = finding.weight;
  row.push_back(*finding.bound);
  for (const Rational& x : row) {
    rough_cuts_.push_back(x.get_d());
    exact_cuts_.emplace_back(x);
  }
}

void Knowledge::keep_points(const std::vector<bool>& kept) {
  std::vector<Entry> left;
  for (std::size_t k = 0; k < points_.size(); ++k) {
    if (kept[k]) left.push_back(std::move(points_[k]));
  }
  points_ = std::move(left);
}

void Knowledge::tidy_cuts(const std::vector<double>& scales, Numbers numbers) {
  const auto length = static_cast<std::ptrdiff_t>(senses_.size() + 1);
  for (std::size_t k = 0; k < cuts_.size();) {
    const auto at = static_cast<std::ptrdiff_t>(k);
    const auto without = [&](auto rows) {
      rows.erase(rows.begin() + at * length, rows.begin() + (at + 1) * length);
      return rows;
    };
    const Entry& cut = cuts_[k];
    const auto implied = numbers == Numbers::exact ? combined(without(exact_cuts_), cut.vector, scales)
                                                   : combined(without(rough_cuts_), cut.vector, scales);
    // An estimate that only ties may hide what the cut was made for, such as an exact 0 or 1.
    const Rational margin = numbers == Numbers::exact ? Rational(0) : (abs(cut.bound) + 1) / Rational(1e12);
    if (!implied || *implied + margin > cut.bound) {
      ++k;
      continue;
    }
    cuts_.erase(cuts_.begin() + at);
    rough_cuts_.erase(rough_cuts_.begin() + at * length, rough_cuts_.begin() + (at + 1) * length);
    exact_cuts_.erase(exact_cuts_.begin() + at * length, exact_cuts_.begin() + (at + 1) * length);
  }
}

template <typename Real>
std::optional<Rational> Knowledge::combined(const std::vector<Real>& rows, const Point& weight,
                                            const std::vector<double>& scales) const {
  const std::size_t n = senses_.size();
  Rational norm = 0;
  for (std::size_t i = 0; i < n; ++i) norm += weight[i] * Rational(scales[i]);
  if (sgn(norm) == 0) return std::nullopt;
  std::vector<Real> goal;
  std::vector<int> leeway;
  for (std::size_t i = 0; i < n; ++i) {
    goal.push_back(
        at_least<Real>(is_exact<Real> ? weight[i] : Rational(weight[i] * Rational(scales[i]) / norm)));
    leeway.push_back(senses_[i] == checks::Sense::max ? 1 : -1);
  }
  if constexpr (is_exact<Real>) {
    const auto best = combine<Real>(rows, goal, leeway);
    return best ? std::optional(best->bound.rational()) : std::nullopt;
  } else {
    std::vector<double> scaled;
    for (std::size_t at = 0; at < rows.size(); at += n + 1) {
      double size = 0;
      bool is_usable = true;
      for (std::size_t i = 0; i < n; ++i) {
        size += rows[at + i] * scales[i];
        is_usable = is_usable && (leeway[i] > 0 || goal[i] > 0 || rows[at + i] == 0);
      }
      for (std::size_t i = 0; is_usable && size > 0 && i <= n; ++i)
        scaled.push_back(rows[at + i] * (i < n ? scales[i] : 1) / size);
    }
    const auto best = combine<Real>(scaled, goal, leeway);
    return best ? std::optional<Rational>(Rational(best->bound) * norm) : std::nullopt;
  }
}

std::optional<Rational> Knowledge::upper(const Point& weight, const std::vector<double>& scales,
                                         Numbers numbers) const {
  return numbers == Numbers::exact ? combined(exact_cuts_, weight, scales)
                                   : combined(rough_cuts_, weight, scales);
}

std::optional<Rational> Knowledge::lower(const Point& weight) const {
  // Floating point picks the point, unless others come close.
  std::vector<double> rough;
  for (const Rational& x : weight) rough.push_back(x.get_d());
  std::vector<double> values;
  double size = 0;
  for (const Entry& point : points_) {
    double& value = values.emplace_back();
    for (std::size_t i = 0; i < rough.size(); ++i) {
      const double term = rough[i] * point.vector[i].get_d();
      value += term;
      size = std::max(size, std::abs(term));
    }
  }
  std::optional<Rational> best;
  const double floor = values.empty() ? 0 : std::ranges::max(values) - 1e-13 * size;
  for (std::size_t k = 0; k < points_.size(); ++k) {
    if (values[k] < floor) continue;
    const Rational value = dot(weight, points_[k].vector);
    if (!best || value > *best) best = value;
  }
  return best;
}

checks::Conclusion Knowledge::conclusion() const {
  const auto own_signs = [&](Point x) {
    for (std::size_t i = 0; i < x.size(); ++i) x[i] *= senses_[i] == checks::Sense::max ? 1 : -1;
    return x;
  };
  checks::Conclusion result;
  for (const Entry& point : points_) result.points.push_back(own_signs(point.vector));
  for (const Entry& cut : cuts_) result.half_spaces.push_back({own_signs(cut.vector), cut.bound});
  return result;
}

}  // namespace mobvi::fast::detail
