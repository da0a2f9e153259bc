#include "mobvi/checks/proofs/witnesses.hpp"

#include <algorithm>
#include <map>

#include "mobvi/checks/proofs/ranks.hpp"
#include "mobvi/checks/proofs/search/cuts.hpp"
#include "mobvi/checks/proofs/search/promises.hpp"

namespace mobvi::checks {
namespace {

using search::PromiseFinder;
using search::Rows;
using search::RowsAt;

Rows vertex_rows(const Set& set) {
  std::vector<Exact> numbers;
  for (const Point& vertex : set.vertices()) {
    for (const Rational& x : vertex) numbers.emplace_back(x);
  }
  return {set.dimension(), std::move(numbers)};
}

Rows facet_rows(const Set& set) {
  std::vector<Exact> numbers;
  for (const Facet& facet : essential_facets(regular_hull(set))) {
    for (const Rational& x : facet.normal) numbers.emplace_back(x);
    numbers.emplace_back(facet.bound);
  }
  return {set.dimension() + 1, std::move(numbers)};
}

Proof proof_of(const Game& game, const std::function<Bounds(State)>& bounds_at,
               PromiseFinder::Earlier earlier) {
  std::vector<std::optional<std::pair<Rows, Rows>>> known(game.state_count());
  const auto rows_at = [&](State s) -> std::pair<Rows, Rows>& {
    if (!known[index(s)]) {
      const Bounds bounds = bounds_at(s);
      known[index(s)].emplace(vertex_rows(bounds.lower), facet_rows(bounds.upper));
    }
    return *known[index(s)];
  };
  const RowsAt vertices = [&](State s) -> Rows& { return rows_at(s).first; };
  const RowsAt facets = [&](State s) -> Rows& { return rows_at(s).second; };

  const auto promises =
      std::make_shared<Section>(PromiseFinder(game, vertices, 1, std::move(earlier)).prove());
  assign_ranks(reachability_payoffs(game), *promises);
  const auto cuts = std::make_shared<Section>(search::CutFinder(game, facets).prove());
  return {[promises] { return *promises; }, [cuts] { return *cuts; }};
}

}  // namespace

Proof find_witnesses(const Game& game, const std::function<Bounds(State)>& bounds_at) {
  return proof_of(game, bounds_at, nullptr);
}

void IterateHistory::observe(const Iteration& iteration) {
  changes_.resize(iteration.lower.size());
  for (std::size_t s = 0; s < changes_.size(); ++s) {
    if (!iteration.lower[s].is_copy_of(iteration.previous_lower[s])) {
      changes_[s].push_back({iteration.number, iteration.lower[s]});
    }
  }
}

Proof IterateHistory::proof(const Game& game, const Result& result) const {
  const Set origin = Set::origin(game.dimension());
  std::map<const Set*, Rows> known;
  const auto before = [&](std::uint64_t iteration, State s) -> Rows& {
    const std::vector<Change>& changes = changes_.at(index(s));
    const auto later = std::ranges::lower_bound(changes, iteration, {}, &Change::iteration);
    const Set& set = later == changes.begin() ? origin : std::prev(later)->lower;
    Rows& rows = known[&set];
    if (rows.size() == 0) rows = vertex_rows(set);
    return rows;
  };
  const auto earlier = [&](State s, std::span<const Exact> vertex) -> RowsAt {
    Point x;
    for (const Exact& coordinate : vertex) x.push_back(coordinate.rational());
    const std::vector<Change>& changes = changes_.at(index(s));
    const auto first = std::ranges::partition_point(
        changes, [&](const Change& change) { return !change.lower.contains(x); });
    if (first == changes.end()) throw std::invalid_argument("the result is not that of the observed run");
    return [&before, iteration = first->iteration](State t) -> Rows& { return before(iteration, t); };
  };
  return proof_of(game, result.bounds_at, earlier);
}

}  // namespace mobvi::checks
