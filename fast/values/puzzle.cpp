#include "mobvi/fast/values/puzzle.hpp"

#include "mobvi/fast/values/core.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {

/// A strongly connected part, and what its ways out are worth.
template <typename Real>
struct Responder<Real>::Part {
  Core<Real> core;
  std::vector<Choice> policy;
  std::optional<Real> best_exit;
  std::optional<Real> worst_exit;
  /// Of the choices that can stay.
  bool has_reward = false;
  bool has_positive_reward = false;

  void note_exit(const Real& value) {
    if (!best_exit || value > *best_exit) best_exit = value;
    if (!worst_exit || value < *worst_exit) worst_exit = value;
  }
};

template <typename Real>
Habit Responder<Real>::habit(Choice c) const {
  const Habit own = puzzle_.habits[c];
  return player_ == Player::maximizer ? own : Habit{own.loses, own.gains};
}

template <typename Real>
IdRange<Choice> Responder<Real>::choices(Node v, const std::vector<Choice>& policy) const {
  if (puzzle_.is_minimizer[v] == (player_ == Player::minimizer)) return puzzle_.web.choices(v);
  return {policy[v], std::size_t{policy[v]} + 1};
}

template <typename Real>
void Responder<Real>::respond(Block block, std::vector<Choice>& policy, std::vector<Real>& values) {
  if (block.size() == 1) return respond_alone(block[0], policy, values);
  throw_if_stopped();
  Graph graph;
  const Web& web = puzzle_.web;
  graph.items.reserve(web.first_edge[web.first_choice[block[0] + block.size()]] -
                      web.first_edge[web.first_choice[block[0]]]);
  for (const Node v : block) {
    for (const Choice c : choices(v, policy)) {
      for (const Node u : puzzle_.web.successors(c)) {
        if (u >= block[0]) graph.items.push_back(u - block[0]);
      }
    }
    graph.close();
  }
  Lists<Node> parts = strong_components(graph);
  for (Node& v : parts.items) v += block[0];
  for (std::uint32_t k = 0; k < parts.size(); ++k) {
    if (parts[k].size() == 1) {
      respond_alone(parts[k][0], policy, values);
    } else {
      respond_together(parts[k], policy, values);
    }
  }
}

template <typename Real>
void Responder<Real>::respond_alone(Node v, std::vector<Choice>& policy, std::vector<Real>& values) const {
  const Web& web = puzzle_.web;
  Real best = Real(-unbounded);
  Real old = best;
  Choice winner = policy[v];
  for (const Choice c : choices(v, policy)) {
    Tally<Real> tally;
    bool repeats = false;
    for (const Edge e : web.edges(c)) {
      repeats = repeats || web.to[e] == v;
      if (web.to[e] != v) tally.add(puzzle_.probabilities[e], seen(values[web.to[e]]));
    }
    const Real value = repeats && tally.is_empty()
                           ? Real(habit(c).gains   ? unbounded
                                  : habit(c).loses ? floor_
                                                   : 0.0)
                           : tally.total(seen(puzzle_.rewards[c]), rounding_, repeats);
    if (c == policy[v]) old = value;
    if (value <= best) continue;
    best = value;
    winner = c;
  }
  values[v] = seen(best);
  // On a tie the old choice stays: it may be the one that leads out of a cycle of the whole game.
  if (!is_unbounded(best) && best > old + noise<Real>(rounding_.slack / 4)) policy[v] = winner;
}

template <typename Real>
typename Responder<Real>::Part Responder<Real>::extract(std::span<const Node> nodes,
                                                        const std::vector<Choice>& policy,
                                                        const std::vector<Real>& values,
                                                        const std::vector<bool>& staying) const {
  const Web& web = puzzle_.web;
  Part part;
  Core<Real>& core = part.core;
  std::size_t choice_count = nodes.size();
  std::size_t edge_count = 0;
  for (const Node v : nodes) {
    choice_count += choices(v, policy).size();
    for (const Choice c : choices(v, policy)) edge_count += web.edges(c).size();
  }
  core.reserve(nodes.size(), choice_count, edge_count);
  std::size_t counted = 0;
  for (const Node v : nodes) {
    Choice stay = none;
    for (const Choice c : choices(v, policy)) {
      if (c == policy[v]) part.policy.push_back(core.web.choice_count());
      if (!staying.empty() && staying[counted++] && (stay == none || c == policy[v])) stay = c;
      const Real reward = seen(puzzle_.rewards[c]);
      Tally<Real> out;
      for (const Edge e : web.edges(c)) {
        const Node u = web.to[e];
        if (place_[u] == none) {
          out.add(puzzle_.probabilities[e], seen(values[u]));
        } else {
          core.web.to.push_back(place_[u]);
          core.probabilities.push_back(puzzle_.probabilities[e]);
        }
      }
      const auto terms = static_cast<std::uint32_t>(out.count());
      core.web.end_choice();
      if (terms == web.edges(c).size()) {
        const Real value = out.total(reward, rounding_);
        part.note_exit(value);
        core.options.push_back({value, is_exact<Real> ? 0 : std::abs(approximate(value)), 0, 1, c, false});
        continue;
      }
      for (const Node u : web.successors(c)) {
        if (terms > 0 && place_[u] == none) part.note_exit(seen(values[u]));
      }
      part.has_reward = part.has_reward || reward != 0;
      part.has_positive_reward = part.has_positive_reward || reward > 0;
      const double size = is_exact<Real> ? 0 : std::abs(approximate(reward)) + out.size();
      core.options.push_back(
          {reward + out.sum(), size, terms, out.mass(), c, terms == 0 && puzzle_.may_stay[v]});
    }
    if (stay != none) {
      core.web.end_choice();
      core.options.push_back({0, 0, 0, 1, stay, false});
      part.note_exit(0);
    }
    core.web.end_node();
  }
  if (!part.has_positive_reward) core.ceiling = part.best_exit;
  return part;
}

template <typename Real>
void Responder<Real>::respond_together(std::span<const Node> nodes, std::vector<Choice>& policy,
                                       std::vector<Real>& values) {
  place_.resize(puzzle_.web.size(), none);
  for (std::uint32_t k = 0; k < nodes.size(); ++k) place_[nodes[k]] = k;
  Part part = extract(nodes, policy, values, {});

  // The end components whose choices all pass the test.
  const auto lasting = [&](const auto& passes) {
    std::vector<bool> inside;
    inside.reserve(part.core.options.size());
    for (const auto& option : part.core.options)
      inside.push_back(option.may_stay && passes(habit(option.origin)));
    end_components(part.core.web, inside);
    return inside;
  };
  const auto may_gain = [&](const auto& option) { return option.may_stay && habit(option.origin).gains; };
  bool is_endless = part.best_exit && is_unbounded(*part.best_exit);
  if (!is_endless && std::ranges::any_of(part.core.options, may_gain)) {
    const std::vector<bool> inside = lasting([](Habit) { return true; });
    for (Choice c = 0; c < inside.size(); ++c)
      is_endless = is_endless || (inside[c] && may_gain(part.core.options[c]));
  }
  // Staying for nothing is worth 0, which matters only if leaving can be worse.
  const auto loses = [&](const auto& option) { return option.base < 0; };
  if (!is_endless && (!part.best_exit || std::ranges::any_of(part.core.options, loses))) {
    const std::vector<bool> staying = lasting([](Habit habit) { return !habit.gains && !habit.loses; });
    if (std::find(staying.begin(), staying.end(), true) != staying.end())
      part = extract(nodes, policy, values, staying);
  }

  std::vector<Real> found;
  if (is_endless || !part.best_exit) {
    found.assign(nodes.size(), Real(is_endless ? unbounded : floor_));
  } else if (rounding_.is_safe && !part.has_reward && part.best_exit == part.worst_exit) {
    found.assign(nodes.size(), *part.best_exit);
  } else {
    for (const Node v : nodes)
      found.push_back(is_unbounded(magnitude(values[v])) ? Real(0) : seen(values[v]));
    solve_core(part.core, rounding_, method_, part.policy, found);
    for (std::uint32_t k = 0; k < nodes.size(); ++k)
      policy[nodes[k]] = part.core.options[part.policy[k]].origin;
  }
  for (const Node v : nodes) values[v] = seen(found[std::exchange(place_[v], none)]);
}

template class Responder<double>;
template class Responder<Exact>;

}  // namespace mobvi::fast::detail
