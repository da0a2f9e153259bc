// Policy iteration on one strongly connected part of an MDP, whose surroundings are solved.
#pragma once

#include <optional>

#include "mobvi/fast/graphs/web.hpp"
#include "mobvi/fast/values/chain.hpp"

namespace mobvi::fast::detail {

/// The one player maximizes, and must leave in the end: staying for ever, where that is an option, is a
/// choice with no edges. No end component pays a positive reward.
template <typename Real>
struct Core {
  struct Option {
    /// The reward plus what the edges that leave bring, and the sum of those terms' magnitudes.
    Real base;
    double size;
    std::uint32_t terms;
    /// The probability of leaving.
    Real leak;
    /// The choice of the whole problem that it stands for.
    Choice origin;
    /// Whether it may belong to an end component.
    bool may_stay;
  };

  /// Has only the edges that stay.
  Web web;
  std::vector<Real> probabilities;
  std::vector<Option> options;
  /// A value that no choice exceeds if no successor does.
  std::optional<Real> ceiling;

  void reserve(std::size_t nodes, std::size_t choices, std::size_t edges) {
    web.reserve(nodes, choices, edges);
    probabilities.reserve(edges);
    options.reserve(choices);
  }
};

/// Turns a guess at the policy and values into an optimal policy and its values. With safe rounding, no
/// choice is worth more than its node's value, in exact arithmetic; the policy is then of no further use. If
/// no such values are found, they are the ceiling, or unbounded. May throw Stopped.
template <typename Real>
void solve_core(const Core<Real>& core, const Rounding& rounding, Method& method, std::vector<Choice>& policy,
                std::vector<Real>& values);

}  // namespace mobvi::fast::detail
