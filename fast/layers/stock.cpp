#include "mobvi/fast/layers/stock.hpp"

#include <bit>

namespace mobvi::fast::detail {
namespace {

/// What each coordinate of the direction in which a promise is outdone has beyond its weight.
constexpr double evenness = 1.0 / 8;

/// The payoffs of a mask, in order.
class Axes {
 public:
  explicit Axes(Mask mask) {
    for (; mask != 0; mask &= mask - 1) axes_[size_++] = static_cast<std::uint8_t>(std::countr_zero(mask));
  }
  std::size_t size() const { return size_; }
  std::size_t operator[](std::size_t k) const { return axes_[k]; }

 private:
  std::array<std::uint8_t, most_payoffs> axes_{};
  std::size_t size_ = 0;
};

/// The cuts that a program may combine: their rows, and the factor by which each was scaled.
template <typename Real>
struct Candidates {
  std::vector<Real> rows;
  std::vector<Ref<Real>> refs;
  std::vector<Real> norms;

  void reserve(std::size_t count, std::size_t length) {
    if (rows.size() < count * length) rows.resize(count * length);
    if (refs.size() < count) refs.resize(count);
    norms.resize(refs.size());
  }
};

/// Factors have few bits, so that the kernel's products fit in machine words.
double shortened(double x, double slack) {
  const double step = power_below(x) * std::max(slack / 16, 0x1p-52);
  return std::round(x / step) * step;
}

}  // namespace

template <typename Real>
Relay<Real> Stock<Real>::upper(Node v, const std::vector<Real>& weight) const {
  const Axes axes(arena_.live[v]);
  const std::size_t n = axes.size();
  thread_local Candidates<Real> scratch;
  auto& [rows, refs, norms] = scratch;

  // The program asks for a little more of each gain and a little less of each cost, which covers its errors.
  std::array<Real, most_payoffs> all_goals;
  std::array<Real, most_payoffs> scales;
  std::array<Real, most_payoffs> own;
  std::array<int, most_payoffs> all_leeway;
  const std::span<Real> goal(all_goals.data(), n);
  const std::span<int> leeway(all_leeway.data(), n);
  // No cut that weighs one of these costs can take part.
  std::array<std::size_t, most_payoffs> unweighed;
  std::size_t unweighed_count = 0;
  Real norm = 0;
  for (std::size_t k = 0; k < n; ++k) {
    leeway[k] = has(arena_.maximized, axes[k]) ? 1 : -1;
    const Real margin = has(arena_.guarded(), axes[k]) ? Real(std::max(precision_.slack, 0x1p-42))
                                                       : noise<Real>(std::max(precision_.slack, 0x1p-42));
    scales[k] = Real(precision_.scales[axes[k]]);
    own[k] = weight[axes[k]];
    goal[k] = weight[axes[k]] * scales[k] * (margin * leeway[k] + 1);
    norm += goal[k];
    if (leeway[k] < 0 && own[k] == 0) unweighed[unweighed_count++] = k;
  }
  // With no weight the empty combination will do, unless a cut shows that the node is doomed.
  Relay<Real> result;
  if (std::ranges::equal(goal, leeway, [](const Real& x, int sign) { return sign < 0 || x == 0; }))
    result.bound = 0;

  std::size_t count = 0;
  const auto gather = [&](const Shelf& shelf) {
    scratch.reserve(count + shelf.refs.size(), n + 1);
    for (std::size_t j = 0; j < shelf.refs.size(); ++j) {
      const Real* row = &shelf.rows[j * (n + 1)];
      if (std::equal(row, row + n, own.begin()) && row[n] < result.bound)
        result = {row[n], {{shelf.refs[j], 1}}};
      Real size = 0;
      for (std::size_t k = 0; k < n; ++k) size += row[k] * scales[k];
      const auto weighs = [&](std::size_t k) { return row[k] > 0; };
      if (size == 0 || std::ranges::any_of(std::span(unweighed).first(unweighed_count), weighs)) continue;
      const Real shrink = is_exact<Real> ? Real(1) : Real(1) / size;
      Real* scaled = &scratch.rows[count * (n + 1)];
      for (std::size_t k = 0; k < n; ++k) scaled[k] = row[k] * scales[k] * shrink;
      scaled[n] = row[n] * shrink;
      scratch.refs[count] = shelf.refs[j];
      scratch.norms[count++] = shrink;
    }
  };
  for_each_holder_of_cuts(v, [&](Node u) { gather(cuts_[u]); });
  if (count == 0 || norm == 0) return result;

  if constexpr (is_exact<Real>) norm = 1;
  for (Real& x : goal) x /= norm;
  const auto best = combine<Real>(std::span(rows).first(count * (n + 1)), goal, leeway);
  if (!best) return result;
  Relay<Real> mixed{0, {}};
  mixed.shares.reserve(n);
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
  if (mixed.bound < result.bound && covers(mixed.shares, arena_.live[v], weight)) return mixed;
  return result;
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
      if (has(arena_.guarded(), i)) guards = sum_up(guards, product_up(factor, guard(cut.layer->weight[i])));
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

template <typename Real>
void Stock<Real>::replace(Node v, const std::vector<Ref<Real>>& cuts,
                          const std::vector<Ref<Real>>& promises) {
  // A shelf is tidied at most once, as its last entry arrives, and only if it has grown by a third.
  const auto refill = [](Shelf& shelf, const std::vector<Ref<Real>>& refs, const auto& add) {
    const std::uint32_t tidy = shelf.tidy;
    shelf = {{}, {}, static_cast<std::uint32_t>(refs.size())};
    for (const Ref<Real>& ref : refs) {
      if (&ref == &refs.back()) shelf.tidy = 3 * refs.size() > std::size_t{4} * tidy ? 0 : tidy;
      add(ref);
    }
  };
  refill(cuts_[v], cuts, [&](Ref<Real> cut) { add_cut(v, cut); });
  refill(promises_[v], promises, [&](Ref<Real> promise) { add_promise(v, promise); });
}

template <typename Real>
std::vector<Share<Real>> Stock<Real>::outdo(Node v, std::span<const Real> point,
                                            std::span<const Real> weight) const {
  const Axes live(arena_.live[v]);
  const Shelf& shelf = promises_[v];
  // A gain of 0 needs no lead, and nor does a cost that no promise here exceeds.
  std::vector<std::size_t> columns;
  for (std::size_t k = 0; k < live.size(); ++k) {
    bool matters = point[live[k]] > 0;
    for (std::size_t at = k; !matters && at < shelf.rows.size(); at += live.size())
      matters = shelf.rows[at] < point[live[k]];
    if (matters) columns.push_back(k);
  }
  const std::size_t n = columns.size();
  std::vector<Real> rows(shelf.refs.size() * n);
  std::vector<Real> goal;
  std::vector<Real> direction;
  for (const std::size_t k : columns) {
    const Real scale(precision_.scales[live[k]]);
    const Real shrink = Real(1) / scale;
    for (std::size_t j = 0; j < shelf.refs.size(); ++j)
      rows[j * n + goal.size()] = shelf.rows[j * live.size() + k] * shrink;
    goal.push_back(point[live[k]] * shrink);
    direction.push_back(weight[live[k]] * scale + Real(evenness));
  }
  auto best = rows.empty() ? std::nullopt : reach<Real>(rows, goal, direction);
  if (!best || best->points.empty()) return {};
  if constexpr (!is_exact<Real>) make_distribution(best->points, precision_.slack);
  for (std::size_t k = 0; k < n; ++k) {
    Real mean = 0;
    for (const auto& [j, amount] : best->points) mean += amount * rows[j * n + k];
    if (mean - goal[k] - magnitude(mean) * noise<Real>(0x1p-46) <= Real(precision_.slack)) return {};
  }
  std::vector<Share<Real>> shares;
  for (const auto& [j, amount] : best->points) shares.push_back({shelf.refs[j], amount});
  return shares;
}

template class Stock<double>;
template class Stock<Exact>;

}  // namespace mobvi::fast::detail
