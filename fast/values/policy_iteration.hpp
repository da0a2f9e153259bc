// Howard's policy iteration, with sweeps between the linear solves.
#pragma once

#include "mobvi/fast/values/core.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {

/// Starts from a policy that leaves the core almost surely, and switches only for a strict gain. So it never
/// closes a cycle that pays nothing. The choice `none` holds a node at the ceiling.
template <typename Real>
class PolicyIteration {
 public:
  PolicyIteration(const Core<Real>& core, double slack, Method& method, std::vector<Choice>& policy,
                  std::vector<Real>& values)
      : core_(core), web_(core.web), slack_(slack), method_(method), policy_(policy), values_(values) {}

  /// Says whether it ended with no choice better than its node's value by over a quarter of the slack.
  bool run(bool hold_at_ceiling) {
    const std::size_t most_rounds = is_exact<Real> ? std::numeric_limits<std::size_t>::max() : 400;
    int repairs = 0;
    for (std::size_t round = 0; round < most_rounds; ++round) {
      while (!evaluate()) {
        make_proper();
        // Only noise, or a bonus on a long cycle, closes a cycle again.
        if (++repairs <= 4) continue;
        evaluate();
        return false;
      }
      if (hold_at_ceiling && hold()) continue;
      if (!improve(true)) return true;
      for (int count = 1; !is_exact<Real> && count < 24 && improve(count % 2 == 0); ++count) {
      }
    }
    return false;
  }

 private:
  /// What a choice is worth if it is repeated for as long as it leads back to its own node.
  struct Worth {
    Real value;
    /// The probability of moving on.
    Real motion;
    double size;
  };

  Worth worth(Node v, Choice c) const {
    const auto& option = core_.options[c];
    Worth result{option.base, option.leak, option.size};
    bool repeats = false;
    for (const Edge e : web_.edges(c)) {
      const Node u = web_.to[e];
      repeats = repeats || u == v;
      if (u == v) continue;
      result.value += core_.probabilities[e] * values_[u];
      result.motion += core_.probabilities[e];
      if constexpr (!is_exact<Real>) result.size += core_.probabilities[e] * std::abs(values_[u]);
    }
    if (repeats) result.value = result.motion > 0 ? result.value / result.motion : Real(-unbounded);
    return result;
  }

  /// Exact values are left as they are, since each step would make them longer.
  bool improve(bool forwards) {
    throw_if_stopped();
    bool switched = false;
    for (Node k = 0; k < web_.size(); ++k) {
      const Node v = forwards ? k : web_.size() - 1 - k;
      if (policy_[v] == none) continue;
      const Choice old = policy_[v];
      Real best = is_exact<Real> ? values_[v] : worth(v, old).value;
      Real threshold = best + noise<Real>(slack_ / 4);
      for (const Choice c : web_.choices(v)) {
        if (c == old) continue;
        const Worth other = worth(v, c);
        if (other.value <= threshold) continue;
        if constexpr (!is_exact<Real>) {
          if (other.value <= threshold + 0x1p-49 * other.size / other.motion) continue;
        }
        threshold = best = other.value;
        policy_[v] = c;
        switched = true;
      }
      if constexpr (!is_exact<Real>) values_[v] = best;
    }
    return switched;
  }

  bool hold() {
    bool any = false;
    for (Node v = 0; v < web_.size(); ++v) {
      if (policy_[v] == none || values_[v] <= *core_.ceiling) continue;
      policy_[v] = none;
      any = true;
    }
    return any;
  }

  /// Solves the policy's chain component by component. Returns false if it cannot be left.
  bool evaluate() {
    throw_if_stopped();
    Graph moves;
    moves.first.reserve(web_.size() + 1);
    moves.items.reserve(web_.to.size());
    for (Node v = 0; v < web_.size(); ++v) {
      if (policy_[v] != none) std::ranges::copy(web_.successors(policy_[v]), std::back_inserter(moves.items));
      moves.close();
    }
    const Lists<Node> parts = strong_components(moves);
    place_.assign(web_.size(), none);
    for (std::uint32_t k = 0; k < parts.size(); ++k) {
      const Node v = parts[k][0];
      if (parts[k].size() > 1) {
        if (!evaluate_cycle(parts[k])) return false;
      } else if (policy_[v] == none) {
        values_[v] = *core_.ceiling;
      } else {
        const Worth own = worth(v, policy_[v]);
        if (own.motion == 0) return false;
        values_[v] = own.value;
      }
    }
    return true;
  }

  bool evaluate_cycle(std::span<const Node> nodes) {
    for (std::uint32_t k = 0; k < nodes.size(); ++k) place_[nodes[k]] = k;
    Chain<Real> chain;
    std::vector<Real> x;
    bool leaks = false;
    for (const Node v : nodes) {
      Real reward = core_.options[policy_[v]].base;
      Real leak = core_.options[policy_[v]].leak;
      Real inside = 0;
      for (const Edge e : web_.edges(policy_[v])) {
        const Node u = web_.to[e];
        const Real& p = core_.probabilities[e];
        if (place_[u] == none) {
          reward += p * values_[u];
          leak += p;
        } else if (u != v) {
          chain.successors.items.push_back(place_[u]);
          chain.probabilities.push_back(p);
          inside += p;
        }
      }
      const Real motion = leak + inside;
      for (std::size_t e = chain.successors.first.back(); e < chain.probabilities.size(); ++e) {
        chain.probabilities[e] /= motion;
      }
      chain.successors.close();
      chain.rewards.push_back(reward / motion);
      chain.leaks.push_back(leak / motion);
      x.push_back(values_[v]);
      leaks = leaks || leak > 0;
    }
    if (leaks) solve_chain(chain, slack_ / 8, method_, x);
    for (const Node v : nodes) {
      values_[v] = x[place_[v]];
      if constexpr (!is_exact<Real>) values_[v] = std::clamp(values_[v], -0x1p240, 0x1p240);
      place_[v] = none;
    }
    return leaks;
  }

  /// Keeps the choices of all nodes that can leave by the policy, and leads the others towards those.
  void make_proper() {
    const Sources sources(web_);
    std::vector<bool> leaves(web_.size());
    std::vector<Node> reached;
    std::vector<Choice> offers;
    const auto offer = [&](Choice c) {
      const Node v = sources.owner[c];
      if (leaves[v]) return;
      if (policy_[v] != c && policy_[v] != none) return offers.push_back(c);
      leaves[v] = true;
      reached.push_back(v);
    };
    for (Choice c = 0; c < web_.choice_count(); ++c) {
      if (core_.options[c].leak > 0 || policy_[sources.owner[c]] == none) offer(c);
    }
    std::ranges::stable_partition(offers, [&](Choice c) { return !is_ruinous(core_.options[c].base); });
    for (std::size_t done = 0, taken = 0; done < reached.size() || taken < offers.size();) {
      if (done < reached.size()) {
        for (const Choice c : sources.entering[reached[done++]]) offer(c);
      } else if (const Choice c = offers[taken++]; !leaves[sources.owner[c]]) {
        policy_[sources.owner[c]] = c;
        offer(c);
      }
    }
  }

  const Core<Real>& core_;
  const Web& web_;
  double slack_;
  Method& method_;
  std::vector<Choice>& policy_;
  std::vector<Real>& values_;
  std::vector<std::uint32_t> place_;
};

}  // namespace mobvi::fast::detail
