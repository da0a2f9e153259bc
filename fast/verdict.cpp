#include "mobvi/fast/verdict.hpp"

#include "mobvi/fast/mixtures/programs.hpp"
#include "mobvi/reference/sets/gap.hpp"

namespace mobvi::fast {
namespace {

using checks::Exact;
using checks::HalfSpace;
using checks::Sense;

class Decision {
 public:
  Decision(const std::vector<Sense>& senses, const checks::Conclusion& known, const Thresholds& thresholds)
      : senses_(senses),
        points_(known.points),
        half_spaces_(known.half_spaces),
        n_(senses.size()),
        goal_(n_),
        is_strict_(n_) {
    for (std::size_t i = 0; i < n_; ++i) {
      if (!thresholds[i]) free_ = i;
      // No value is negative.
      if (senses[i] == Sense::min) half_spaces_.push_back({times(-1, unit_vector(n_, i)), 0});
      if (!thresholds[i] || (senses[i] == Sense::max && sgn(thresholds[i]->value) < 0)) continue;
      goal_[i] = thresholds[i]->value;
      is_strict_[i] = thresholds[i]->strict;
    }
  }

  Verdict run() && {
    for (const HalfSpace& half : half_spaces_) {
      if (!excludes(half)) continue;
      verdict_.achievable = false;
      verdict_.excluded_by = half;
      return std::move(verdict_);
    }
    verdict_.weight.assign(n_, 1);
    if (points_.empty() || !meet_thresholds()) return std::move(verdict_);
    verdict_.achievable = true;
    if (free_) optimize(*free_);
    return std::move(verdict_);
  }

 private:
  int sign(std::size_t i) const { return senses_[i] == Sense::max ? 1 : -1; }

  bool excludes(const HalfSpace& half) const {
    if (free_ && sgn(half.normal[*free_]) < 0) return false;
    const int side = cmp(dot(half.normal, goal_), half.bound);
    for (std::size_t i = 0; side == 0 && i < n_; ++i) {
      if (is_strict_[i] && sgn(half.normal[i]) != 0) return true;
    }
    return side > 0;
  }

  bool meets(const Point& x, bool strictly) const {
    for (std::size_t i = 0; i < n_; ++i) {
      if (i != free_ && sign(i) * cmp(x[i], goal_[i]) < (strictly && is_strict_[i] ? 1 : 0)) return false;
    }
    return true;
  }

  /// The mixture that goes furthest from the goal along the direction. Notes the weight that holds it back.
  Point furthest(const Point& direction) {
    std::vector<std::size_t> axes;
    std::vector<Exact> goal;
    std::vector<Exact> along;
    for (std::size_t i = 0; i < n_; ++i) {
      if (i == free_ && sgn(direction[i]) == 0) continue;
      axes.push_back(i);
      goal.emplace_back(Rational(sign(i) * goal_[i]));
      along.emplace_back(direction[i]);
    }
    std::vector<Exact> rows;
    for (const Point& x : points_) {
      for (const std::size_t i : axes) rows.emplace_back(Rational(sign(i) * x[i]));
    }
    const auto best = detail::reach<Exact>(rows, goal, along).value();
    verdict_.weight.assign(n_, 0);
    for (std::size_t k = 0; k < axes.size(); ++k) verdict_.weight[axes[k]] = best.normal[k].rational();
    Point mixture(n_);
    Rational total = 0;
    verdict_.support.clear();
    for (const auto& [k, amount] : best.points) {
      if (amount.sign() < 0) throw std::logic_error("a mixture has a negative share");
      mixture = plus(mixture, times(amount.rational(), points_[k]));
      total += amount.rational();
      verdict_.support.push_back(k);
    }
    if (total != 1) throw std::logic_error("a mixture's shares do not sum to 1");
    return mixture;
  }

  bool meet_thresholds() {
    Point mixture = points_[0];
    Point direction(n_);
    for (std::size_t i = 0; i < n_; ++i)
      direction[i] = i == free_ ? Rational(0) : std::max<Rational>(goal_[i], 1);
    if (direction != Point(n_)) mixture = furthest(direction);
    if (meets(mixture, false) && !meets(mixture, true)) {
      for (std::size_t i = 0; i < n_; ++i) direction[i] *= is_strict_[i] ? 1 : 0;
      mixture = furthest(direction);
    }
    if (meets(mixture, true)) verdict_.attained = std::move(mixture);
    return verdict_.attained.has_value();
  }

  void optimize(std::size_t axis) {
    const std::vector<std::size_t> earlier = verdict_.support;
    const Point best = furthest(unit_vector(n_, axis));
    if (!meets(best, false)) throw std::logic_error("the best mixture misses the thresholds");
    verdict_.inner = best[axis];
    if (meets(best, true)) {
      verdict_.attained = best;
    } else {
      const Rational little(1, 1 << 30);
      verdict_.attained = plus(times(1 - little, best), times(little, *verdict_.attained));
      verdict_.support.insert(verdict_.support.end(), earlier.begin(), earlier.end());
    }
    for (const HalfSpace& half : half_spaces_) {
      if (sgn(half.normal[axis]) == 0) continue;
      const Rational limit = (half.bound - dot(half.normal, goal_)) / half.normal[axis];
      if (!verdict_.outer || sign(axis) * cmp(limit, *verdict_.outer) < 0) verdict_.outer = limit;
    }
  }

  const std::vector<Sense>& senses_;
  const std::vector<Point>& points_;
  std::vector<HalfSpace> half_spaces_;
  std::size_t n_;
  /// The thresholds, and 0 for the free payoff.
  Point goal_;
  std::vector<bool> is_strict_;
  std::optional<std::size_t> free_;
  Verdict verdict_;
};

}  // namespace

Verdict decide(const std::vector<Sense>& senses, const checks::Conclusion& known,
               const Thresholds& thresholds) {
  return Decision(senses, known, thresholds).run();
}

bool is_settled(const Verdict& verdict, const Rational& epsilon) {
  if (!verdict.inner) return verdict.achievable.has_value();
  if (!verdict.outer) return false;
  const auto [low, high] = std::minmax(*verdict.inner, *verdict.outer);
  return is_closed_to(high - low, epsilon * std::max<Rational>(low, 1));
}

}  // namespace mobvi::fast
