// With one sum, both players have optimal strategies that are memoryless and deterministic. The best answer
// to one comes from policy iteration in rationals, which changes a choice only for a strictly better one.
#include "mobvi/checks/oracles/one_sum.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <span>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::checks::oracle {
namespace {

using Flags = std::vector<bool>;
using Values = std::vector<Amount>;

void add(Amount& sum, const Rational& probability, const Amount& amount) {
  if (amount.is_infinite) sum = Amount::infinity();
  if (!sum.is_infinite) sum.finite += probability * amount.finite;
}

bool is_better(Sense sense, const Amount& x, const Amount& y) { return sense == Sense::max ? y < x : x < y; }

/// A choice within a component. The reward includes what leaving the component is worth.
struct Option {
  Amount reward;
  std::vector<Edge> edges;
  bool may_leave;

  bool stays_in(const Flags& set) const {
    return std::ranges::all_of(edges, [&](const Edge& edge) -> bool { return set[edge.to]; });
  }
  bool may_enter(const Flags& set) const {
    return std::ranges::any_of(edges, [&](const Edge& edge) -> bool { return set[edge.to]; });
  }
};

using Menus = std::vector<std::span<const Option>>;
using Policy = std::vector<const Option*>;

/// The least set that holds each place for which `joins` is true, given the set.
template <typename Joins>
Flags least_set(std::size_t size, const Joins& joins) {
  Flags set(size);
  for (bool grew = true; grew;) {
    grew = false;
    for (std::size_t p = size; p-- > 0;) {
      if (!set[p] && joins(p, set)) set[p] = grew = true;
    }
  }
  return set;
}

/// The places from which the chain can reach one that passes the test.
template <typename Test>
Flags reaching(const Policy& policy, const Test& test) {
  return least_set(policy.size(),
                   [&](std::size_t p, const Flags& set) { return test(p) || policy[p]->may_enter(set); });
}

/// Solves for the unknown values by elimination, each time of the place that adds the fewest entries. The
/// chain must leave their places with probability 1, for places of value 0.
void eliminate(const Policy& policy, const Flags& unknown, Values& values) {
  std::vector<std::map<std::size_t, Rational>> rows(policy.size());
  std::vector<std::set<std::size_t>> users(policy.size());
  std::vector<std::size_t> order;
  for (std::size_t p = 0; p < policy.size(); ++p) {
    if (!unknown[p]) continue;
    order.push_back(p);
    values[p] = policy[p]->reward;
    for (const Edge& edge : policy[p]->edges) {
      if (!unknown[edge.to]) continue;
      rows[p][edge.to] += edge.probability;
      users[edge.to].insert(p);
    }
  }
  const auto entries = [&](std::size_t p) { return rows[p].size() * users[p].size(); };
  for (auto next = order.begin(); next != order.end(); ++next) {
    throw_if_stopped();
    std::iter_swap(next, std::ranges::min_element(next, order.end(), {}, entries));
    const std::size_t p = *next;
    for (const auto& [q, factor] : rows[p]) users[q].erase(p);
    if (const auto loop = rows[p].extract(p)) {
      const Rational escape = 1 - loop.mapped();
      values[p].finite /= escape;
      for (auto& [q, factor] : rows[p]) factor /= escape;
    }
    for (const std::size_t user : users[p]) {
      const Rational share = std::move(rows[user].extract(p).mapped());
      values[user].finite += share * values[p].finite;
      for (const auto& [q, factor] : rows[p]) {
        rows[user][q] += share * factor;
        users[q].insert(user);
      }
    }
  }
  for (auto p = order.rbegin(); p != order.rend(); ++p) {
    for (const auto& [q, factor] : rows[*p]) values[*p].finite += factor * values[q].finite;
  }
}

/// With `owes`, to stay for ever is infinite even where nothing is paid.
Values chain_values(const Policy& policy, bool owes) {
  const Flags earns = reaching(policy, [&](std::size_t p) { return owes || Amount() < policy[p]->reward; });
  const Flags ends = reaching(policy, [&](std::size_t p) { return policy[p]->may_leave || !earns[p]; });
  const Flags infinite =
      reaching(policy, [&](std::size_t p) { return !ends[p] || policy[p]->reward.is_infinite; });
  Values values(policy.size());
  Flags unknown(policy.size());
  for (std::size_t p = 0; p < policy.size(); ++p) {
    values[p].is_infinite = infinite[p];
    unknown[p] = earns[p] && !infinite[p];
  }
  eliminate(policy, unknown, values);
  return values;
}

/// Whether some option of the place passes the test. If so, the policy takes it.
template <typename Test>
bool choose(const Menus& menus, std::size_t p, Policy& policy, const Test& test) {
  const auto found = std::ranges::find_if(menus[p], test);
  if (found != menus[p].end()) policy[p] = &*found;
  return found != menus[p].end();
}

/// The places where the player can keep to allowed options for ever. The policy does so there.
template <typename Allowed>
Flags keep_to(const Menus& menus, Policy& policy, const Allowed& allowed) {
  Flags kept = least_set(menus.size(), [&](std::size_t p, const Flags& lost) {
    return !choose(menus, p, policy, [&](const Option& o) { return allowed(o) && !o.may_enter(lost); });
  });
  kept.flip();
  return kept;
}

/// No single change shows what it is worth to stay for ever, or to stop doing so. So the first policy knows.
Policy first_policy(const Menus& menus, Sense sense, bool owes) {
  Policy policy;
  for (const auto& menu : menus) policy.push_back(menu.data());
  if (sense == Sense::max) {
    if (owes) keep_to(menus, policy, [](const Option& o) { return !o.may_leave; });
    return policy;
  }
  const Flags free = keep_to(menus, policy, [&](const Option& o) { return !owes && o.reward == Amount(); });
  for (Flags hopeful(menus.size(), true);;) {
    const Flags ending = least_set(menus.size(), [&](std::size_t p, const Flags& set) {
      return free[p] || choose(menus, p, policy, [&](const Option& o) {
               return !o.reward.is_infinite && o.stays_in(hopeful) && (o.may_leave || o.may_enter(set));
             });
    });
    if (ending == hopeful) return policy;
    hopeful = ending;
  }
}

Values best_answer(const Menus& menus, Sense sense, bool owes) {
  Policy policy = first_policy(menus, sense, owes);
  while (true) {
    Values values = chain_values(policy, owes);
    const Policy before = policy;
    for (std::size_t p = 0; p < menus.size(); ++p) {
      if (menus[p].size() == 1) continue;
      Amount best = values[p];
      for (const Option& option : menus[p]) {
        Amount worth = option.reward;
        for (const Edge& edge : option.edges) add(worth, edge.probability, values[edge.to]);
        if (!is_better(sense, worth, best)) continue;
        best = worth;
        policy[p] = &option;
      }
    }
    if (policy == before) return values;
  }
}

/// `wants` says for each place what its player wants of the sum.
std::optional<Values> enumerate(const Menus& menus, const std::vector<Sense>& wants, bool owes,
                                std::size_t most) {
  Integer raising = 1;
  Integer lowering = 1;
  for (std::size_t p = 0; p < menus.size(); ++p)
    (wants[p] == Sense::max ? raising : lowering) *= menus[p].size();
  if (std::min(raising, lowering) > most) return std::nullopt;
  const Sense leader = raising < lowering ? Sense::max : Sense::min;
  const Sense follower = raising < lowering ? Sense::min : Sense::max;
  Values best;
  for (std::size_t number = 0; number < std::min(raising, lowering); ++number) {
    Menus left = menus;
    for (std::size_t p = 0, digits = number; p < menus.size(); ++p) {
      if (wants[p] != leader) continue;
      left[p] = menus[p].subspan(digits % menus[p].size(), 1);
      digits /= menus[p].size();
    }
    const Values values = best_answer(left, follower, owes);
    if (best.empty()) best = values;
    for (std::size_t p = 0; p < menus.size(); ++p) {
      if (is_better(leader, values[p], best[p])) best[p] = values[p];
    }
  }
  return best;
}

std::optional<Amount> solve(const Arena& arena, std::size_t sum, Sense maximizer, Sense minimizer,
                            std::size_t most) {
  std::vector<std::optional<Amount>> known(arena.positions.size());
  std::vector<std::size_t> places(known.size());
  for (const auto& component : components(arena)) {
    for (std::size_t k = 0; k < component.size(); ++k) places[component[k]] = k;
    std::vector<std::vector<Option>> options;
    std::vector<Sense> wants;
    for (const std::size_t p : component) {
      wants.push_back(arena.positions[p].player == Player::maximizer ? maximizer : minimizer);
      options.emplace_back();
      for (const Choice& choice : arena.positions[p].choices) {
        Option option{{choice.rewards[sum]}, {}, choice.may_end()};
        for (const Edge& edge : choice.edges) {
          if (known[edge.to]) {
            add(option.reward, edge.probability, *known[edge.to]);
            option.may_leave = true;
          } else {
            option.edges.push_back({places[edge.to], edge.probability});
          }
        }
        options.back().push_back(std::move(option));
      }
    }
    // A settled formula stays so. Hence all positions of a component owe the same.
    const bool owes = arena.positions[component[0]].owes[sum];
    const auto values = enumerate({options.begin(), options.end()}, wants, owes, most);
    if (!values) return std::nullopt;
    for (std::size_t k = 0; k < component.size(); ++k) known[component[k]] = (*values)[k];
  }
  return known[0];
}

}  // namespace

std::string to_string(const Amount& amount) {
  return amount.is_infinite ? "inf" : mobvi::to_string(amount.finite);
}

std::optional<Amount> value_of(const Arena& arena, std::size_t sum, std::size_t most) {
  const Sense sense = arena.senses[sum];
  return solve(arena, sum, sense, sense == Sense::max ? Sense::min : Sense::max, most);
}

Amount highest(const Arena& arena, std::size_t sum) {
  return solve(arena, sum, Sense::max, Sense::max, 1).value();
}

}  // namespace mobvi::checks::oracle
