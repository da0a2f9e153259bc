#include "mobvi/queries/claims/match.hpp"

#include <algorithm>
#include <unordered_set>

namespace mobvi::queries {
namespace {

/// Places of one of our payoffs and one of theirs.
using Pair = std::pair<std::size_t, std::size_t>;

std::optional<Threshold> threshold(const Task& task, std::size_t i) {
  return task.query ? task.query->thresholds[i] : std::nullopt;
}

bool are_declared_alike(const Task& ours, const Task& theirs, Pair pair, Thresholds thresholds) {
  const auto [i, j] = pair;
  const std::size_t measures = ours.measures.size();
  if (ours.played.payoffs[i].sense != theirs.played.payoffs[j].sense) return false;
  if (i >= measures || j >= measures) return i >= measures && j >= measures;
  const Measure& a = ours.measures[i];
  const Measure& b = theirs.measures[j];
  if (a.sense != b.sense || a.is_complement != b.is_complement) return false;
  if (thresholds == Thresholds::ignore) return true;
  const auto s = threshold(ours, i);
  const auto t = threshold(theirs, j);
  return s && t ? s->value == t->value && s->strict == t->strict : !s && !t;
}

bool pay_alike(const Task& ours, State s, const Task& theirs, State t, Pair pair) {
  const checks::Payoff& a = ours.played.payoffs[pair.first];
  const checks::Payoff& b = theirs.played.payoffs[pair.second];
  const auto same_reward = [&](Action x, Action y) { return a.rewards[x] == b.rewards[y]; };
  const auto actions = ours.played.game.actions(s);
  return a.stops[index(s)] == b.stops[index(t)] &&
         std::equal(actions.begin(), actions.end(), theirs.played.game.actions(t).begin(), same_reward);
}

/// Plays both games in step, since their products may differ, and drops each pair that some play tells apart.
void keep_alike(const Task& ours, const Task& theirs, std::vector<Pair>& pairs) {
  const Game& a = ours.played.game;
  const Game& b = theirs.played.game;
  std::vector<std::pair<State, State>> waiting;
  std::unordered_set<std::uint64_t> seen;
  const auto visit = [&](State s, State t) {
    if (seen.insert(std::uint64_t{index(s)} << 32U | index(t)).second) waiting.emplace_back(s, t);
  };
  visit(a.initial(), b.initial());
  while (!waiting.empty() && !pairs.empty()) {
    throw_if_stopped();
    const State s = waiting.back().first;
    const State t = waiting.back().second;
    waiting.pop_back();
    const std::size_t actions = a.actions(s).size();
    if (actions != b.actions(t).size() || (actions > 1 && a.player(s) != b.player(t))) return pairs.clear();
    std::erase_if(pairs, [&](Pair pair) { return !pay_alike(ours, s, theirs, t, pair); });
    for (std::size_t k = 0; k < actions; ++k) {
      const auto others = b.transitions(b.actions(t)[k]);
      std::size_t place = 0;
      for (const Transition step : a.transitions(a.actions(s)[k])) {
        const auto has_same_origin = [&](Transition other) {
          return theirs.origin(other.target) == ours.origin(step.target);
        };
        // Successors are sorted by state, so only a product can have them in another order.
        const bool is_in_place = place < others.size() && has_same_origin(others[place]);
        const auto other = is_in_place ? others.begin() + static_cast<std::ptrdiff_t>(place)
                                       : std::ranges::find_if(others, has_same_origin);
        if (other == others.end()) return pairs.clear();
        visit(step.target, other->target);
        ++place;
      }
    }
  }
}

}  // namespace

bool has_thresholds(const Task& task) {
  return task.query &&
         std::ranges::any_of(task.query->thresholds, [](const auto& t) { return t.has_value(); });
}

std::optional<std::vector<std::size_t>> match(const Task& ours, const Task& theirs, Thresholds thresholds) {
  const std::size_t count = ours.played.payoffs.size();
  if (count != theirs.played.payoffs.size() || ours.measures.size() != theirs.measures.size() ||
      count < ours.measures.size() || ours.is_dual != theirs.is_dual ||
      ours.is_infinite != theirs.is_infinite) {
    return std::nullopt;
  }
  std::vector<Pair> pairs;
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < count; ++j) {
      if (are_declared_alike(ours, theirs, {i, j}, thresholds)) pairs.emplace_back(i, j);
    }
  }
  keep_alike(ours, theirs, pairs);
  // Being alike is an equivalence, so the first free partner is as good as any.
  std::vector<std::size_t> places;
  for (const auto& [i, j] : pairs) {
    if (i == places.size() && std::ranges::count(places, j) == 0) places.push_back(j);
  }
  if (places.size() < count) return std::nullopt;
  places.resize(ours.measures.size());
  return places;
}

}  // namespace mobvi::queries
