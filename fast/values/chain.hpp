// The expected total reward of a Markov chain: a sparse linear system.
#pragma once

#include "mobvi/fast/graphs/graph.hpp"
#include "mobvi/fast/values/real.hpp"

namespace mobvi::fast::detail {

/// x = reward + P·x, for a strongly connected chain that can be left. It has no self-loops, and a row's
/// probabilities sum to 1 less its leak.
template <typename Real>
struct Chain {
  Graph successors;
  std::vector<Real> probabilities;
  std::vector<Real> leaks;
  std::vector<Real> rewards;
};

/// The methods, from the cheapest that may do. A solver starts with the one that suited a similar chain.
enum class Method : std::uint8_t { sweeps, sparse_elimination, krylov, elimination };

/// Improves the guess x until no equation is off by more than the tolerance, or by more than rounding
/// explains. Exact numbers are solved for exactly. May throw Stopped.
template <typename Real>
void solve_chain(const Chain<Real>& chain, double tolerance, Method& method, std::vector<Real>& x);

}  // namespace mobvi::fast::detail
