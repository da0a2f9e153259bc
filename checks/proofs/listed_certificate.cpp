#include "mobvi/checks/proofs/listed_certificate.hpp"

#include <algorithm>
#include <future>

#include "mobvi/checks/proofs/ranks.hpp"
#include "mobvi/checks/proofs/search/cuts.hpp"
#include "mobvi/checks/proofs/search/promises.hpp"

namespace mobvi::checks {
namespace {

using search::Rows;

Point point_of(std::span<const Exact> numbers) {
  Point x;
  for (const Exact& coordinate : numbers) x.push_back(coordinate.rational());
  return x;
}

Bounds bounds_of(const Rows& vertex_rows, const Rows& facet_rows, std::size_t n) {
  std::vector<Point> vertices{Point(n)};
  for (std::size_t k = 0; k < vertex_rows.size(); ++k) vertices.push_back(point_of(vertex_rows.row(k)));
  std::vector<Facet> facets;
  for (std::size_t k = 0; k < facet_rows.size(); ++k) {
    facets.push_back({point_of(facet_rows.row(k).first(n)), facet_rows.row(k)[n].rational()});
  }
  return {Set::below(std::move(vertices)), Set::within(n, facets)};
}

/// Witnesses speak of neither the discount's range nor missing states, and not of how B cuts L down to the
/// unit box.
bool is_fit_for_witnesses(const Game& game, const ListedCertificate& certificate,
                          const StateMask& reachable) {
  const auto fits = [&](State s) {
    if (!reachable[index(s)]) return true;
    return index(s) < certificate.states.size() && certificate.states[index(s)] &&
           std::ranges::all_of(certificate.states[index(s)]->vertices, [](const Exact& x) { return x <= 1; });
  };
  return sgn(certificate.discount) >= 0 && certificate.discount < 1 &&
         std::ranges::all_of(game.states(), fits);
}

/// One of the two bounds.
struct Side {
  Conclusion conclusion;
  /// The first reachable state at which something has no witness.
  std::optional<State> fault;
};

template <typename Finder>
Side check_side(const PayoffGame& game, const StateMask& reachable, Finder finder) {
  std::optional<Section> section;
  try {
    section = finder.prove();
  } catch (const ProofRefused&) {
    // The loop below meets that state again, or an earlier one.
  }
  for (const State s : game.game.states()) {
    if (reachable[index(s)] && !finder.holds_at(s)) return {{}, s};
  }
  Side side;
  assign_ranks(game, section.value());
  check(game, *section, side.conclusion);
  return side;
}

[[noreturn]] void refuse(const std::optional<Violation>& violation) {
  if (!violation) throw std::logic_error("a sound certificate has no witnesses");
  throw ViolationError(*violation);
}

}  // namespace

Certificate as_sets(const ListedCertificate& certificate, std::size_t dimension) {
  Certificate sets{certificate.discount, {}};
  for (const auto& lists : certificate.states) {
    std::optional<Bounds>& bounds = sets.states.emplace_back();
    if (lists) bounds = bounds_of({dimension, lists->vertices}, {dimension + 1, lists->facets}, dimension);
  }
  return sets;
}

Conclusion check(const Game& game, ListedCertificate certificate, unsigned threads) {
  const std::size_t n = game.dimension();
  const StateMask reachable = reachable_states(game);
  if (!is_fit_for_witnesses(game, certificate, reachable)) refuse(verify(game, as_sets(certificate, n)));

  std::vector<Rows> vertices(game.state_count());
  std::vector<Rows> facets(game.state_count());
  for (const State s : game.states()) {
    if (!reachable[index(s)]) continue;
    ListedCertificate::Lists& lists = *certificate.states[index(s)];
    if (lists.vertices.empty()) lists.vertices.resize(n);
    vertices[index(s)] = {n, std::move(lists.vertices)};
    facets[index(s)] = {n + 1, std::move(lists.facets)};
  }
  certificate.states = {};

  const PayoffGame payoffs = reachability_payoffs(game);
  const auto policy = threads == 1 ? std::launch::deferred : std::launch::async | std::launch::deferred;
  std::future<Side> later = std::async(policy, [&] {
    return check_side(payoffs, reachable,
                      search::CutFinder(game, [&](State s) -> Rows& { return facets[index(s)]; }));
  });
  Side lower =
      check_side(payoffs, reachable,
                 search::PromiseFinder(
                     game, [&](State s) -> Rows& { return vertices[index(s)]; }, certificate.discount));
  Side upper = later.get();
  if (!lower.fault && !upper.fault) {
    return {std::move(lower.conclusion.points), std::move(upper.conclusion.half_spaces)};
  }

  // One step of the Bellman operator at that state gives a witness point.
  const State fault = lower.fault && upper.fault ? std::min(*lower.fault, *upper.fault)
                      : lower.fault              ? *lower.fault
                                                 : *upper.fault;
  StateSets lower_sets(game.state_count(), Set::origin(n));
  StateSets upper_sets = lower_sets;
  const auto load = [&](State s) {
    const Bounds bounds = bounds_of(vertices[index(s)], facets[index(s)], n);
    lower_sets[index(s)] = bounds.lower;
    upper_sets[index(s)] = bounds.upper;
  };
  load(fault);
  for (const Action a : game.actions(fault)) {
    for (const Transition t : game.transitions(a)) load(t.target);
  }
  refuse(verify_state(game, lower_sets, upper_sets, certificate.discount, fault));
}

}  // namespace mobvi::checks
