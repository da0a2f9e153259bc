// The factors are fitted to measured iterations, to within about a factor of three.
#include "mobvi/queries/engines/work_meter.hpp"

#include <algorithm>
#include <cmath>

namespace mobvi::queries {
namespace {

/// What it costs to make a set. In the plane that is linear in its vertices; PPL's hulls are not.
double cost_of(const Set& set) {
  double words = 0;
  for (const Point& x : set.vertices()) {
    for (const Rational& coordinate : x) words += static_cast<double>(mpz_size(coordinate.get_den_mpz_t()));
  }
  const auto count = static_cast<double>(set.vertices().size());
  const auto dimension = static_cast<double>(set.dimension());
  const double length = words / count / dimension;
  const double hull =
      dimension <= 2 || count == 1 ? count : dimension * std::pow(count, std::min(1 + dimension / 4, 2.5));
  return 2 * hull * (1 + length * std::sqrt(length) / 4);
}

}  // namespace

WorkMeter::WorkMeter(const Game& game, Work budget)
    : game_(game),
      budget_(static_cast<double>(budget)),
      expected_(static_cast<double>(game.transition_count()) * 20) {}

void WorkMeter::observe(const Iteration& iteration) {
  double work = 50 + 0.1 * static_cast<double>(game_.transition_count());
  for (const State s : game_.states()) {
    double sums = 0;
    for (const Action a : game_.actions(s)) sums += static_cast<double>(game_.transitions(a).size());
    const std::size_t k = index(s);
    if (!iteration.lower[k].is_copy_of(iteration.previous_lower[k]))
      work += (1 + sums) * cost_of(iteration.lower[k]);
    if (!iteration.upper[k].is_copy_of(iteration.previous_upper[k]))
      work += (1 + sums) * cost_of(iteration.upper[k]);
  }
  bool has_regions = false;
  for (const auto& mec : iteration.mecs) {
    has_regions = has_regions || mec->regions.size() > 1;
    if (mec->mec.size() > 1)
      work += 10 * static_cast<double>(mec->mec.size() * mec->regions.size() * game_.dimension());
  }
  spent_ += work;

  // Exact sets tend to grow by a like factor each time.
  expected_ = work * std::clamp(work / std::max(last_, 1.0), 1.0, 4.0);
  // Regions multiply without warning, and the more so the higher the dimension.
  if (has_regions) expected_ *= std::pow(4.0, static_cast<double>(game_.dimension()) - 2);
  last_ = work;
}

}  // namespace mobvi::queries
