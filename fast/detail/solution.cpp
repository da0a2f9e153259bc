#include "mobvi/fast/detail/solution.hpp"

#include <algorithm>

namespace mobvi::fast::detail {

int halvings_to(const Rational& x) {
  const Integer below_inverse = (x.get_den() - 1) / x.get_num();
  return below_inverse == 0 ? 0 : static_cast<int>(mpz_sizeinbase(below_inverse.get_mpz_t(), 2));
}

void Solution::start(const Game& game) {
  plan_ = std::make_unique<const Plan>(make_plan(game));
  if (dimension_ <= 2) engine_ = plane_engine(*plan_);
  if (dimension_ == 3) engine_ = three_objective_engine(*plan_);
  if (dimension_ == 4) engine_ = four_objective_engine(*plan_);
  if (dimension_ == 5) engine_ = five_objective_engine(*plan_);
  if (dimension_ > 5) engine_ = wide_engine(*plan_, 30);
}

void Solution::refine(const Tolerance& tolerance, std::size_t effort, Workers& workers) {
  int needed = std::ranges::max(tolerance.absolute) + guard_bits;
  if (effort > last_effort_) needed = std::max(needed, engine_->bits() + missing_bits_);
  last_effort_ = effort;
  if (needed > engine_->bits()) {
    std::unique_ptr<Engine> wider = wide_engine(*plan_, needed + needed / 2);
    wider->adopt(*engine_);
    engine_ = std::move(wider);
  }
  missing_bits_ = engine_->refine(tolerance, effort, workers);
}

Rational Solution::step_loss() const {
  if (!engine_) return {1, 2};
  const Arena& arena = plan_->arena;
  const int halvings = engine_->bits() + halvings_to(arena.least_departure / (arena.longest_delay + 1));
  return ratio(1, Integer(1) << halvings);
}

Bounds Solution::bounds(State s) const {
  const Place place = engine_ ? plan_->arena.places.at(index(s)) : Place{};
  if (place.node == no_node) return {Set::origin(dimension_), Set::unit_box(dimension_)};
  const Outline outline = engine_->outline(place.node);
  const auto head = [&](const std::vector<Integer>& row) {
    return Point(row.begin(), row.begin() + static_cast<std::ptrdiff_t>(dimension_));
  };

  Rational scale = ratio(1, Integer(1) << engine_->bits());
  if (place.delay > 0) scale *= 1 - place.delay * step_loss();
  std::vector<Point> points;
  points.reserve(outline.points.size());
  for (const auto& point : outline.points) points.push_back(times(scale, head(point)));

  std::vector<Facet> facets;
  facets.reserve(outline.cuts.size());
  for (const auto& cut : outline.cuts) facets.push_back({head(cut), cut.back()});
  for (std::size_t i = 0; i < dimension_; ++i) {
    if (has(plan_->arena.labels[place.node].zeros, i)) facets.push_back({unit_vector(dimension_, i), 0});
  }
  return {Set::below(std::move(points)), Set::within(dimension_, facets)};
}

}  // namespace mobvi::fast::detail
