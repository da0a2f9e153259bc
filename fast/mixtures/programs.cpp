#include "mobvi/fast/mixtures/programs.hpp"

namespace mobvi::fast::detail {
namespace {

/// Its arrays are used again and again.
template <typename Real>
Simplex<Real>& simplex() {
  thread_local Simplex<Real> instance;
  return instance;
}

template <typename Real>
std::span<const Real> row(std::span<const Real> rows, std::size_t length, std::size_t k) {
  return rows.subspan(k * length, length);
}

}  // namespace

template <typename Real>
std::size_t best_row(std::span<const Real> points, std::span<const Real> weight) {
  std::size_t best = 0;
  Real most = inner(row(points, weight.size(), 0), weight);
  for (std::size_t k = 1; k < points.size() / weight.size(); ++k) {
    Real value = inner(row(points, weight.size(), k), weight);
    if (value <= most) continue;
    most = std::move(value);
    best = k;
  }
  return best;
}

void make_distribution(Mixture<double>& mixture, double slack) {
  const double step = std::max(slack, 0x1p-50);
  const auto largest = std::ranges::max_element(mixture, {}, [](const auto& entry) { return entry.amount; });
  double rest = 1;
  for (auto entry = mixture.begin(); entry != mixture.end(); ++entry) {
    if (entry == largest) continue;
    entry->amount = std::min(std::floor(entry->amount / step) * step, rest);
    rest -= entry->amount;
  }
  largest->amount = rest;
  std::erase_if(mixture, [](const auto& entry) { return entry.amount <= 0; });
}

template <typename Real>
std::optional<Combination<Real>> combine(std::span<const Real> cuts, std::span<const Real> weight,
                                         std::span<const int> leeway) {
  const std::size_t n = weight.size();
  const std::size_t count = cuts.size() / (n + 1);
  Real unit = 1;
  if constexpr (!is_exact<Real>) {
    for (std::size_t k = 0; k < count; ++k) unit = std::max(unit, std::abs(cuts[k * (n + 1) + n]));
  }
  const Real per_unit = Real(1) / unit;
  Simplex<Real>& program = simplex<Real>();
  thread_local std::vector<int> slacks;
  slacks.clear();
  for (const int sign : leeway) slacks.push_back(-sign);
  program.start(weight, count, slacks);
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t i = 0; i < n; ++i) program.at(i, k) = cuts[k * (n + 1) + i];
    program.cost(k) = cuts[k * (n + 1) + n] * per_unit;
  }
  if (!program.solve()) return std::nullopt;
  Combination<Real> result{0, {}, program.duals()};
  for (Real& x : result.point) x *= unit;
  result.cuts.reserve(n);
  for (const auto& entry : program.solution()) {
    if (entry.column >= count) continue;
    result.cuts.push_back(entry);
    result.bound += entry.amount * cuts[entry.column * (n + 1) + n];
  }
  return result;
}

template <typename Real>
std::optional<Reach<Real>> reach(std::span<const Real> points, std::span<const Real> goal,
                                 std::span<const Real> direction) {
  const std::size_t n = goal.size();
  const std::size_t count = points.size() / n;
  thread_local std::vector<Real> sums;
  thread_local std::vector<int> slacks;
  sums.assign(n + 1, Real(0));
  slacks.assign(n + 1, 1);
  sums[n] = 1;
  slacks[n] = 0;
  Simplex<Real>& program = simplex<Real>();
  program.start(sums, count + 2, slacks);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t k = 0; k < count; ++k) program.at(i, k) = goal[i] - points[k * n + i];
    program.at(i, count) = direction[i];
    program.at(i, count + 1) = -direction[i];
  }
  for (std::size_t k = 0; k < count; ++k) program.at(n, k) = 1;
  program.cost(count) = -1;
  program.cost(count + 1) = 1;
  if (!program.solve()) return std::nullopt;

  Reach<Real> result{0, {}, {}};
  result.points.reserve(n);
  result.normal.reserve(n);
  for (const auto& entry : program.solution()) {
    if (entry.column < count) result.points.push_back(entry);
    if (entry.column == count) result.distance += entry.amount;
    if (entry.column == count + 1) result.distance -= entry.amount;
  }
  for (std::size_t i = 0; i < n; ++i) {
    result.normal.push_back(-program.duals()[i] > noise<Real>(1e-12) ? -program.duals()[i] : Real(0));
  }
  return result;
}

// Cutting planes: take the best point under the facets that are known, and add those that it breaks.
template <typename Real>
Meeting<Real> meet(const std::vector<std::vector<Real>>& sets, std::span<const Real> weight,
                   const Real& tolerance) {
  using Rows = std::span<const Real>;
  const std::size_t n = weight.size();
  Meeting<Real> result{{}, std::vector(sets.size(), std::vector<Real>(n))};
  std::vector<Real> facets;
  std::vector<std::size_t> owners;
  const auto best_point = [&](std::size_t k, Rows normal) {
    return row<Real>(sets[k], n, best_row<Real>(sets[k], normal));
  };
  const auto add_facet = [&](std::size_t k, Rows normal) {
    facets.insert(facets.end(), normal.begin(), normal.end());
    facets.push_back(inner(best_point(k, normal), normal));
    owners.push_back(k);
  };
  const auto add_lowest_facet = [&](Rows normal) {
    std::size_t lowest = 0;
    for (std::size_t k = 1; k < sets.size(); ++k) {
      if (inner(best_point(k, normal), normal) < inner(best_point(lowest, normal), normal)) lowest = k;
    }
    add_facet(lowest, normal);
  };

  for (const std::vector<Real>& set : sets) result.covers.push_back({{best_row<Real>(set, weight), 1}});
  add_lowest_facet(weight);
  result.parts[owners[0]].assign(weight.begin(), weight.end());
  if (n == 1) return result;
  const Rows first = best_point(owners[0], weight);
  std::vector<Real> point(first.begin(), first.end());
  const std::vector<Real> ones(n, 1);
  const std::vector<int> exactly(n);
  for (std::size_t round = 0; round < 20 * n; ++round) {
    const std::size_t known = owners.size();
    for (std::size_t k = 0; k < sets.size(); ++k) {
      if (round == 0 && k == owners[0]) continue;
      auto cover = reach<Real>(sets[k], point, ones);
      if (!cover || cover->points.empty()) continue;
      result.covers[k] = std::move(cover->points);
      if (cover->distance < -tolerance) add_facet(k, cover->normal);
    }
    if (owners.size() == known) break;
    for (std::size_t i = 0; round == 0 && i < n; ++i) {
      std::vector<Real> axis(n);
      axis[i] = 1;
      add_lowest_facet(axis);
    }
    auto best = combine<Real>(facets, weight, exactly);
    if (!best) break;
    point = std::move(best->point);
    result.parts.assign(sets.size(), std::vector<Real>(n));
    for (const auto& [facet, amount] : best->cuts) {
      for (std::size_t i = 0; i < n; ++i)
        result.parts[owners[facet]][i] += amount * facets[facet * (n + 1) + i];
    }
  }
  return result;
}

template std::size_t best_row(std::span<const double>, std::span<const double>);
template std::optional<Combination<double>> combine(std::span<const double>, std::span<const double>,
                                                    std::span<const int>);
template std::optional<Combination<Exact>> combine(std::span<const Exact>, std::span<const Exact>,
                                                   std::span<const int>);
template std::optional<Reach<double>> reach(std::span<const double>, std::span<const double>,
                                            std::span<const double>);
template std::optional<Reach<Exact>> reach(std::span<const Exact>, std::span<const Exact>,
                                           std::span<const Exact>);
template Meeting<double> meet(const std::vector<std::vector<double>>&, std::span<const double>,
                              const double&);
template Meeting<Exact> meet(const std::vector<std::vector<Exact>>&, std::span<const Exact>, const Exact&);

}  // namespace mobvi::fast::detail
