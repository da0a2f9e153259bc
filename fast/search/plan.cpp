#include "mobvi/fast/search/plan.hpp"

#include "mobvi/checks/proofs/frontier.hpp"

namespace mobvi::fast::detail {
namespace {

using checks::Sense;

/// Leaves room for the error of the search's estimates, and for that of the gap that is reported.
constexpr double caution = 0.97;

class Planner {
 public:
  Planner(const Knowledge& known, const Wish& wish, Numbers numbers, double emphasis)
      : known_(known),
        wish_(wish),
        numbers_(numbers),
        emphasis_(emphasis),
        n_(known.senses().size()),
        epsilon_(wish.epsilon.get_d()) {
    plan_.scales.assign(n_, 1);
    plan_.is_needed.resize(known.points().size());
  }

  Plan run() && {
    wish_.thresholds ? plan_query(*wish_.thresholds) : plan_frontier();
    std::ranges::stable_sort(plan_.aims, std::greater(), &Aim::gap);

    return std::move(plan_);
  }

 private:
  void widen_scale(std::size_t i, const Rational& size) {
    plan_.scales[i] = std::max(plan_.scales[i], power_below(std::clamp(std::abs(size.get_d()), 1.0, 0x1p60)));
  }

  /// Adds an aim unless the gap is small enough. All values are in the units of the weight.
  template <typename Allowance>
  void aim_at(const Point& weight, const std::optional<Rational>& inner, const Allowance& allowed_of) {
    const Rational norm = size_of(weight);
    const auto outer = known_.upper(weight, plan_.scales, numbers_);
    const double gap = inner && outer ? Rational((*outer - *inner) / norm).get_d() : 1;
    const double allowed = inner && outer ? allowed_of(gap, norm) : 0;
    if (gap <= allowed) return;
    plan_.aims.push_back({times(1 / norm, weight),
                          inner ? std::optional<Rational>(*inner / norm) : std::nullopt, gap, allowed});
  }

  /// Whether no strategy does better than the threshold in that payoff.
  bool is_extreme(std::size_t i, const Rational& threshold) const {
    const auto best = known_.upper(unit_vector(n_, i), plan_.scales, numbers_);
    const Rational wanted = known_.senses()[i] == Sense::max ? threshold : Rational(-threshold);
    return best && Rational(*best - wanted).get_d() <= 0x1p-40 * plan_.scales[i];
  }

  Rational extra_weight(const Point& weight) const { return size_of(weight) * Rational(emphasis_); }

  Rational size_of(const Point& weight) const {
    Rational size = 0;
    for (std::size_t i = 0; i < n_; ++i) size += weight[i] * Rational(plan_.scales[i]);
    return size;
  }

  void plan_query(const Thresholds& thresholds) {
    const Verdict verdict = decide(known_.senses(), known_.conclusion(), thresholds);
    for (const std::size_t k : verdict.support) plan_.is_needed[k] = true;
    for (std::size_t i = 0; i < n_; ++i) {
      if (thresholds[i]) widen_scale(i, thresholds[i]->value);
      if (const auto best = known_.lower(unit_vector(n_, i))) widen_scale(i, *best);
      if (!thresholds[i] && verdict.inner) widen_scale(i, *verdict.inner);
    }
    if (is_settled(verdict, wish_.epsilon)) return;
    plan_.is_undecided = !verdict.achievable;
    Point weight = verdict.weight;
    const Rational more = extra_weight(weight);
    for (std::size_t i = 0; sgn(more) > 0 && i < n_; ++i) {
      if (thresholds[i] && is_extreme(i, thresholds[i]->value)) weight[i] += more / Rational(plan_.scales[i]);
    }
    aim_at(weight, known_.lower(weight), [](double, const Rational&) { return -unbounded; });
    Aim& aim = plan_.aims.at(0);
    aim.gap = std::max(aim.gap, 0x1p-500);
    aim.allowed = aim.gap / 16;
    for (std::size_t i = 0; i < n_ && verdict.inner; ++i) {
      if (!thresholds[i])
        aim.allowed = std::min(aim.gap / 2, epsilon_ * plan_.scales[i] * aim.weight[i].get_d() / 2);
    }
  }

  bool meets_side_conditions(const Point& x) const {
    return std::all_of(x.end() - static_cast<std::ptrdiff_t>(wish_.side_conditions), x.end(),
                       [](const Rational& p) { return p == 1; });
  }

  void plan_frontier() {
    const std::size_t free = n_ - wish_.side_conditions;
    const auto head = [&](const Point& x) {
      return Point(x.begin(), x.begin() + static_cast<std::ptrdiff_t>(free));
    };
    std::vector<Point> points;
    for (const Knowledge::Entry& point : known_.points()) {
      if (meets_side_conditions(point.vector)) points.push_back(head(point.vector));
    }
    if (points.empty()) return plan_first_point(free);

    const checks::Frontier inner = checks::frontier_of(std::vector(free, Sense::max), points);
    Point sizes(free, 1);
    double radius = 0;
    for (const Point& x : inner.vertices) {
      for (std::size_t i = 0; i < free; ++i) sizes[i] = std::max<Rational>(sizes[i], abs(x[i]));
      radius = std::max(radius, std::sqrt(dot(x, x).get_d()));
    }
    for (std::size_t k = 0; k < plan_.is_needed.size(); ++k) {
      const Point& x = known_.points()[k].vector;
      plan_.is_needed[k] = meets_side_conditions(x) && std::ranges::binary_search(inner.vertices, head(x));
    }
    double extent = 0;
    for (std::size_t i = 0; i < free; ++i) {
      widen_scale(i, sizes[i]);
      if (!wish_.is_radial) continue;
      // Along rays, an objective in which the set is thin needs errors as much smaller.
      const double reach =
          known_.upper(unit_vector(n_, i), std::vector(n_, 1.0), numbers_).value_or(1).get_d();
      if (reach > 0) plan_.scales[i] = power_below(std::max(reach, 0x1p-200));
      extent += reach * reach;
    }
    if (wish_.is_radial && std::sqrt(extent) < caution * epsilon_) return;

    for (const checks::HalfSpace& facet : inner.facets) {
      const auto [weight, side_sum] = with_side_weights(facet);
      aim_at(weight, facet.bound + side_sum, [&](double, const Rational& norm) {
        // In the cone over a facet, a ray's gap is at most its length times the facet's relative gap.
        if (wish_.is_radial)
          return radius > 0 ? caution * epsilon_ * Rational(facet.bound / norm).get_d() / radius : 0;
        return caution * epsilon_ * Rational(dot(facet.normal, sizes) / norm).get_d();
      });
    }
  }

  /// Weighs the side conditions so heavily that no known point that misses one lies beyond the facet. Also
  /// returns the sum of those weights.
  std::pair<Point, Rational> with_side_weights(const checks::HalfSpace& facet) const {
    Point weight = facet.normal;
    weight.resize(n_);
    Rational penalty = 0;
    for (std::size_t k = 0; wish_.side_conditions > 0 && k < known_.points().size(); ++k) {
      const Point& x = known_.points()[k].vector;
      Rational missed = 0;
      for (std::size_t i = facet.normal.size(); i < n_; ++i) missed += 1 - x[i];
      if (sgn(missed) > 0) penalty = std::max<Rational>(penalty, 2 * (dot(weight, x) - facet.bound) / missed);
    }
    penalty += extra_weight(weight);
    std::fill(weight.begin() + static_cast<std::ptrdiff_t>(facet.normal.size()), weight.end(), penalty);
    return {weight, penalty * wish_.side_conditions};
  }

  /// With no point yet, the question is whether the side conditions can be met at all.
  void plan_first_point(std::size_t free) {
    Point weight(n_, wish_.side_conditions > 0 ? 1 : 0);
    std::fill_n(weight.begin(), free, wish_.side_conditions > 0 ? 0 : 1);
    for (const Knowledge::Entry& cut : known_.cuts()) {
      Rational least = 0;
      bool has_cost = false;
      for (std::size_t i = 0; i < n_; ++i) {
        least += i < free ? Rational(0) : cut.vector[i];
        has_cost = has_cost || (known_.senses()[i] == Sense::min && sgn(cut.vector[i]) > 0);
      }
      if (!has_cost && least > cut.bound) return;
    }
    aim_at(weight, known_.lower(weight), [](double, const Rational&) { return -unbounded; });
    plan_.aims[0].gap = std::max(plan_.aims[0].gap, 0x1p-500);
    plan_.aims[0].allowed = plan_.aims[0].gap / 16;
    plan_.is_undecided = true;
  }

  const Knowledge& known_;
  const Wish& wish_;
  Numbers numbers_;
  double emphasis_;
  std::size_t n_;
  double epsilon_;
  Plan plan_;
};

}  // namespace

Plan make_plan(const Knowledge& known, const Wish& wish, Numbers numbers, double emphasis) {
  return Planner(known, wish, numbers, emphasis).run();
}

}  // namespace mobvi::fast::detail
