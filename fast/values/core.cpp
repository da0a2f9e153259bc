// A bound is the value of the same problem with a small bonus for each step, which pays for the residual and
// for rounding. Where the play could stay for ever the bonus would add up, so there all nodes share a value.
#include "mobvi/fast/values/core.hpp"

#include "mobvi/fast/values/policy_iteration.hpp"

namespace mobvi::fast::detail {
namespace {

/// What a choice is worth in floating point, and how far that may be off.
struct Rounded {
  double value;
  double error;
};

Rounded worth(const Core<double>& core, Choice c, const std::vector<double>& values) {
  const auto& option = core.options[c];
  double value = option.base;
  double size = option.size;
  for (const Edge e : core.web.edges(c)) {
    value += core.probabilities[e] * values[core.web.to[e]];
    size += core.probabilities[e] * std::abs(values[core.web.to[e]]);
  }
  return {value, rounding_error(option.terms + core.web.edges(c).size(), size)};
}

/// Whether no choice is worth more than its node, whatever rounding did.
bool is_bound(const Core<double>& core, const std::vector<double>& values) {
  for (Node v = 0; v < core.web.size(); ++v) {
    if (values[v] == core.ceiling) continue;
    for (const Choice c : core.web.choices(v)) {
      const auto [value, error] = worth(core, c, values);
      if (value + error <= values[v]) continue;
      const auto is_no_better = [&](Node u) { return values[u] <= values[v]; };
      const auto& option = core.options[c];
      if (option.leak > 0 || option.base > 0 || !std::ranges::all_of(core.web.successors(c), is_no_better))
        return false;
    }
  }
  return true;
}

/// The core with the bonuses added, and with one node for each end component that costs less than them.
struct Quotient {
  Quotient(const Core<double>& core, const std::vector<double>& bonuses,
           const std::vector<Choice>& old_policy, const std::vector<double>& old_values) {
    const Web& web = core.web;
    std::vector<bool> inside(web.choice_count());
    for (Choice c = 0; c < web.choice_count(); ++c) {
      const auto& option = core.options[c];
      inside[c] = option.may_stay && option.base <= 0 && option.base >= -256 * bonuses[c];
    }
    const std::vector<std::uint32_t> component = end_components(web, inside);
    std::vector<Node> node_of_component(web.size(), none);
    Graph homes;
    Node count = 0;
    for (Node v = 0; v < web.size(); ++v) {
      if (component[v] != none && node_of_component[component[v]] == none)
        node_of_component[component[v]] = count++;
      homes.items.push_back(component[v] == none ? count++ : node_of_component[component[v]]);
      homes.close();
    }
    const Graph members = reversed(homes);
    home = std::move(homes.items);

    merged.ceiling = core.ceiling;
    merged.reserve(count, web.choice_count(), web.to.size());
    for (Node m = 0; m < count; ++m) {
      double best = -unbounded;
      policy.push_back(merged.web.choice_count());
      for (const Node v : members[m]) {
        for (const Choice c : web.choices(v)) {
          if (inside[c]) continue;
          if (c == old_policy[v] && old_values[v] > best) {
            best = old_values[v];
            policy.back() = merged.web.choice_count();
          }
          for (const Edge e : web.edges(c)) {
            merged.web.to.push_back(home[web.to[e]]);
            merged.probabilities.push_back(core.probabilities[e]);
          }
          merged.web.end_choice();
          merged.options.emplace_back(core.options[c]).base += bonuses[c];
        }
      }
      merged.web.end_node();
      values.push_back(old_values[members[m][0]]);
    }
  }

  Core<double> merged;
  std::vector<Node> home;
  std::vector<Choice> policy;
  std::vector<double> values;
};

void bound(const Core<double>& core, Rounding rounding, Method& method, const std::vector<Choice>& policy,
           std::vector<double>& values) {
  // The first try guesses that the values are too small for their rounding to matter.
  std::vector<double> sizes(values.size());
  std::vector<double> bonuses(core.web.choice_count());
  for (int attempt = 0; attempt < 5; ++attempt) {
    for (Choice c = 0; c < bonuses.size(); ++c) bonuses[c] = rounding.slack + 6 * worth(core, c, sizes).error;
    Quotient quotient(core, bonuses, policy, values);
    const bool ended =
        PolicyIteration(quotient.merged, rounding.slack, method, quotient.policy, quotient.values)
            .run(core.ceiling.has_value());
    for (Node v = 0; v < values.size(); ++v) {
      sizes[v] = std::min(rounding.up(quotient.values[quotient.home[v]]), core.ceiling.value_or(unbounded));
    }
    if (is_bound(core, sizes)) {
      values = std::move(sizes);
      return;
    }
    if (!ended) rounding.slack /= 1024;
  }
  values.assign(values.size(), core.ceiling.value_or(unbounded));
}

}  // namespace

template <typename Real>
void solve_core(const Core<Real>& core, const Rounding& rounding, Method& method, std::vector<Choice>& policy,
                std::vector<Real>& values) {
  if constexpr (!is_exact<Real>) {
    if (rounding.is_safe) return bound(core, rounding, method, policy, values);
  }
  PolicyIteration(core, rounding.slack, method, policy, values).run(false);
}

template void solve_core(const Core<double>&, const Rounding&, Method&, std::vector<Choice>&,
                         std::vector<double>&);
template void solve_core(const Core<Exact>&, const Rounding&, Method&, std::vector<Choice>&,
                         std::vector<Exact>&);

}  // namespace mobvi::fast::detail
