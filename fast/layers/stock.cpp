#include "mobvi/fast/layers/stock.hpp"

#include <bit>

namespace mobvi::fast::detail {
namespace {

/// The payoffs of a mask, in order.
class Axes {
 public:
  explicit Axes(Mask mask) {
    for (; mask != 0; mask &= mask - 1) axes_[size_++] = static_cast<std::uint8_t>(std::countr_zero(mask));
  }
  std::size_t size() const { return size_; }
  std::size_t operator[](std::size_t k) const { return axes_[k]; }

 private:
  std::array<std::uint8_t, 32> axes_{};
  std::size_t size_ = 0;
};

/// Factors have few bits, so that the kernel's products fit in machine words.
double shortened(double x, double slack) {
  const double step = power_below(x) * std::max(slack / 16, 0x1p-52);
  return std::round(x / step) * step;
}

/// Rounds a mixture to a distribution that sums to exactly 1.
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

}  // namespace

template <typename Real>
Relay<Real> Stock<Real>::upper(Node v, const std::vector<Real>& weight) const {
  const Axes axes(arena_.live[v]);
  const std::size_t n = axes.size();
  thread_local std::vector<Real> rows;
  thread_local std::vector<Ref<Real>> refs;
  thread_local std::vector<Real> norms;
  rows.clear();
  refs.clear();
  norms.clear();

  // The program asks for a little more of each gain and a little less of each cost, which covers its errors.
  std::vector<Real> goal(n);
  std::vector<Real> scales(n);
  std::vector<int> leeway(n);
  Real norm = 0;
  for (std::size_t k = 0; k < n; ++k) {
    leeway[k] = has(arena_.maximized, axes[k]) ? 1 : -1;
    const Real margin = has(arena_.guarded(), axes[k]) ? Real(std::max(precision_.slack, 0x1p-42))
                                                       : noise<Real>(std::max(precision_.slack, 0x1p-42));
    scales[k] = Real(precision_.scales[axes[k]]);
    goal[k] = weight[axes[k]] * scales[k] * (margin * leeway[k] + 1);
    norm += goal[k];
  }
  // With no weight the empty combination will do, unless a cut shows that the node is doomed.
  Relay<Real> result;
  if (std::ranges::equal(goal, leeway, [](const Real& x, int sign) { return sign < 0 || x == 0; }))
    result.bound = 0;

  const auto gather = [&](const Shelf& shelf) {
    for (std::size_t j = 0; j < shelf.refs.size(); ++j) {
      const Real* row = &shelf.rows[j * (n + 1)];
      bool is_same = true;
      bool is_usable = true;
      Real size = 0;
      for (std::size_t k = 0; k < n; ++k) {
        is_same = is_same && row[k] == weight[axes[k]];
        is_usable = is_usable && (leeway[k] > 0 || goal[k] > 0 || row[k] == 0);
        size += row[k] * scales[k];
      }
      if (is_same && row[n] < result.bound) result = {row[n], {{shelf.refs[j], 1}}};
      if (!is_usable || size == 0) continue;
      const Real shrink = is_exact<Real> ? Real(1) : Real(1) / size;
      for (std::size_t k = 0; k < n; ++k) rows.push_back(row[k] * scales[k] * shrink);
      rows.push_back(row[n] * shrink);
      refs.push_back(shelf.refs[j]);
      norms.push_back(shrink);
    }
  };
  if (!arena_.is_minimizer[v]) gather(cuts_[v]);
  for (const Choice c : arena_.is_minimizer[v] ? arena_.web.choices(v) : IdRange<Choice>(0, 0)) {
    gather(cuts_[arena_.web.successors(c)[0]]);
  }
  if (refs.empty() || norm == 0) return result;

  if constexpr (is_exact<Real>) norm = 1;
  for (Real& x : goal) x /= norm;
  const auto best = combine<Real>(rows, goal, leeway);
  if (!best) return result;
  Relay<Real> mixed{0, {}};
  for (const auto& [j, amount] : best->cuts) {
    Real factor = amount * norm * norms[j];
    if constexpr (!is_exact<Real>) {
      if (factor < 0x1p-400) continue;
      factor = shortened(factor, precision_.slack);
    }
    mixed.bound = sum_up(mixed.bound, product_up(factor, refs[j].layer->bounds[refs[j].place]));
    mixed.shares.push_back({refs[j], factor});
  }
  if constexpr (!is_exact<Real>)
    mixed.bound = Rounding{true, power_below(norm) * precision_.slack}.up(mixed.bound);
  return mixed.bound < result.bound && covers(mixed.shares, arena_.live[v], weight) ? mixed : result;
}

template <typename Real>
bool Stock<Real>::covers(const std::vector<Share<Real>>& shares, Mask live,
                         const std::vector<Real>& weight) const {
  const auto guard = [](const Real& entry) { return entry > 0 ? entry : Real(least_guard); };
  for (std::size_t i = 0; i < weight.size(); ++i) {
    if (!has(live, i)) continue;
    // Rounded so that these err on the side of refusing.
    const Real sign = has(arena_.maximized, i) ? -1 : 1;
    Real sum = 0;
    Real guards = 0;
    for (const auto& [cut, factor] : shares) {
      sum = sum_up(sum, product_up(factor, sign * cut.layer->weight[i]));
      guards = sum_up(guards, product_up(factor, guard(cut.layer->weight[i])));
    }
    if (sum > sign * weight[i] || (has(arena_.guarded(), i) && guards > guard(weight[i]))) return false;
  }
  return true;
}

template <typename Real>
Offer<Real> Stock<Real>::lower(Node v, const std::vector<Real>& weight) const {
  const Axes axes(arena_.live[v]);
  const Shelf& shelf = promises_[v];
  Offer<Real> best;
  for (std::size_t j = 0; j < shelf.refs.size(); ++j) {
    Real value = 0;
    for (std::size_t k = 0; k < axes.size(); ++k) value += weight[axes[k]] * shelf.rows[j * axes.size() + k];
    if (value >= best.value) best = {shelf.refs[j], std::move(value)};
  }
  return best;
}

template <typename Real>
std::optional<Split<Real>> Stock<Real>::split(std::span<const Node> nodes, std::span<const Ref<Real>> more,
                                              Mask coordinates, const std::vector<Real>& weight,
                                              double tolerance) const {
  const Axes axes(coordinates);
  const Mask live = arena_.live[nodes[0]];
  std::vector<Real> goal;
  std::vector<Real> shrink;
  std::vector<std::size_t> offsets;
  Real norm = 0;
  for (std::size_t k = 0; k < axes.size(); ++k) {
    norm += goal.emplace_back(weight[axes[k]] * Real(precision_.scales[axes[k]]));
    shrink.emplace_back(1 / precision_.scales[axes[k]]);
    offsets.push_back(std::popcount(live & ((Mask{1} << axes[k]) - 1)));
  }
  for (Real& x : goal) x = norm > 0 ? x / norm : Real(1);

  // The one more promise comes first, so that it wins a tie.
  std::vector<std::vector<Real>> sets(nodes.size());
  for (std::size_t a = 0; a < nodes.size(); ++a) {
    const Shelf& shelf = promises_[nodes[a]];
    sets[a].reserve((shelf.refs.size() + 1) * axes.size());
    for (std::size_t k = 0; more[a] && k < axes.size(); ++k)
      sets[a].push_back(point_of(more[a])[axes[k]] * shrink[k]);
    for (std::size_t at = 0; at < shelf.rows.size(); at += std::popcount(live)) {
      for (std::size_t k = 0; k < axes.size(); ++k)
        sets[a].push_back(shelf.rows[at + offsets[k]] * shrink[k]);
    }
    if (sets[a].empty()) return std::nullopt;
  }

  Meeting<Real> meeting = meet<Real>(sets, goal, noise<Real>(tolerance));
  Split<Real> result;
  for (std::size_t a = 0; a < nodes.size(); ++a) {
    if constexpr (!is_exact<Real>) make_distribution(meeting.covers[a], precision_.slack);
    auto& cover = result.covers.emplace_back();
    for (const auto& [j, amount] : meeting.covers[a]) {
      cover.push_back(
          {more[a] && j == 0 ? more[a] : promises_[nodes[a]].refs[j - (more[a] ? 1 : 0)], amount});
    }
    auto& part = result.parts.emplace_back(weight.size());
    for (std::size_t k = 0; k < axes.size(); ++k) part[axes[k]] = meeting.parts[a][k] * norm * shrink[k];
  }
  return result;
}

template <typename Real>
template <typename IsRedundant>
void Stock<Real>::tidy(Shelf& shelf, const IsRedundant& is_redundant) {
  if (shelf.refs.size() < 2 * shelf.tidy + 8) return;
  const auto length = static_cast<std::ptrdiff_t>(shelf.rows.size() / shelf.refs.size());
  // Each entry in turn leaves the front, and returns at the back unless the others imply it.
  for (std::size_t count = shelf.refs.size(); count > 0 && shelf.refs.size() > 1; --count) {
    const std::vector<Real> row(shelf.rows.begin(), shelf.rows.begin() + length);
    const Ref<Real> ref = shelf.refs.front();
    shelf.rows.erase(shelf.rows.begin(), shelf.rows.begin() + length);
    shelf.refs.erase(shelf.refs.begin());
    if (is_redundant(ref, row)) continue;
    shelf.rows.insert(shelf.rows.end(), row.begin(), row.end());
    shelf.refs.push_back(ref);
  }
  shelf.tidy = static_cast<std::uint32_t>(shelf.refs.size());
}

template <typename Real>
void Stock<Real>::add_cut(Node v, Ref<Real> cut) {
  const Axes axes(arena_.live[v]);
  Shelf& shelf = cuts_[v];
  shelf.refs.push_back(cut);
  for (std::size_t k = 0; k < axes.size(); ++k) shelf.rows.push_back(cut.layer->weight[axes[k]]);
  shelf.rows.push_back(cut.layer->bounds[cut.place]);
  tidy(shelf, [&](Ref<Real> ref, const std::vector<Real>& row) {
    return upper(v, ref.layer->weight).bound <= row.back();
  });
}

template <typename Real>
void Stock<Real>::add_promise(Node v, Ref<Real> promise) {
  const Axes axes(arena_.live[v]);
  Shelf& shelf = promises_[v];
  shelf.refs.push_back(promise);
  for (std::size_t k = 0; k < axes.size(); ++k) shelf.rows.push_back(point_of(promise)[axes[k]]);
  tidy(shelf, [&](Ref<Real>, const std::vector<Real>& row) {
    std::vector<Real> direction;
    for (std::size_t k = 0; k < axes.size(); ++k) direction.emplace_back(precision_.scales[axes[k]]);
    const auto cover = reach<Real>(shelf.rows, row, direction);
    return cover && cover->distance >= 0;
  });
}

template class Stock<double>;
template class Stock<Exact>;

}  // namespace mobvi::fast::detail
