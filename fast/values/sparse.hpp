// The only door to Eigen.
#pragma once

#include "mobvi/fast/values/chain.hpp"

namespace mobvi::fast::detail {

/// An order of elimination that adds few edges: approximate minimum degree.
std::vector<Node> sparse_order(const Graph& graph);

/// As solve_chain, by preconditioned BiCGSTAB. Returns false if that does not converge. May throw Stopped.
bool solve_by_krylov(const Chain<double>& chain, double tolerance, std::vector<double>& x);

}  // namespace mobvi::fast::detail
