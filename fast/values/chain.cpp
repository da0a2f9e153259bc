#include "mobvi/fast/values/chain.hpp"

#include <bit>
#include <numeric>

#include "mobvi/fast/values/sparse.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

/// Below this many nodes, elimination in the given order is the cheapest method.
constexpr Node small_chain = 24;
/// The steps for each entry of the matrix that a method may take before the next is tried.
constexpr int most_sweeps = 64;
constexpr std::size_t most_fill = 400;

/// Gauss-Seidel, for as long as it converges quickly.
bool sweep(const Chain<double>& chain, double tolerance, std::vector<double>& x) {
  const Graph& graph = chain.successors;
  double earlier = 0;
  for (int count = 0; count < most_sweeps; ++count) {
    throw_if_stopped();
    double worst = 0;
    for (Node k = 0; k < graph.size(); ++k) {
      const Node v = count % 2 == 0 ? k : graph.size() - 1 - k;
      double value = chain.rewards[v];
      for (std::uint32_t e = graph.first[v]; e < graph.first[v + 1]; ++e) {
        value += chain.probabilities[e] * x[graph.items[e]];
      }
      worst = std::max(worst, std::abs(value - x[v]) - 0x1p-51 * std::abs(value));
      x[v] = value;
    }
    if (worst <= tolerance) return true;
    if (count % 4 != 3) continue;
    if (count > 3 && worst * std::pow(worst / earlier, (most_sweeps - count) / 4.0) > tolerance) return false;
    earlier = worst;
  }
  return false;
}

/// Gaussian elimination in which a pivot is the sum of the other entries and the leak. As it never subtracts,
/// it stays accurate where an exit is less likely than the rounding error.
template <typename Real>
bool eliminate(const Chain<Real>& chain, const std::vector<Node>& order, std::size_t budget,
               std::vector<Real>& x) {
  const Graph& graph = chain.successors;
  const Node size = graph.size();
  std::vector<Node> place(size);
  for (Node k = 0; k < size; ++k) place[order[k]] = k;

  // Row k of the result leads to later rows only.
  Graph later;
  std::vector<Real> entries;
  std::vector<Real> leaks(size);
  std::vector<Real> values(size);
  std::vector<Real> row(size);
  std::vector<std::uint64_t> present(size / 64 + 1);
  std::vector<std::uint64_t> busy_words(present.size() / 64 + 1);
  const auto add = [&](Node column, const Real& amount) {
    row[column] += amount;
    present[column / 64] |= std::uint64_t{1} << column % 64;
    busy_words[column / 4096] |= std::uint64_t{1} << column / 64 % 64;
  };
  std::size_t work = 0;
  for (Node k = 0; k < size; ++k) {
    if (is_exact<Real> || k % 64 == 0) throw_if_stopped();
    if (work > budget) return false;
    const Node v = order[k];
    for (std::uint32_t e = graph.first[v]; e < graph.first[v + 1]; ++e) {
      add(place[graph.items[e]], chain.probabilities[e]);
    }
    Real leak = chain.leaks[v];
    Real reward = chain.rewards[v];
    Real pivot = 0;
    const auto take = [&](Node column) {
      const Real share = std::exchange(row[column], Real(0));
      if (column > k) {
        later.items.push_back(column);
        entries.push_back(share);
        pivot += share;
      } else if (column < k) {
        const std::uint32_t end = later.first[column + 1];
        for (std::uint32_t e = later.first[column]; e < end; ++e) add(later.items[e], share * entries[e]);
        leak += share * leaks[column];
        reward += share * values[column];
        work += end - later.first[column];
      }
    };
    for (std::size_t group = 0; group < busy_words.size(); ++group) {
      while (busy_words[group] != 0) {
        const std::size_t word = group * 64 + std::countr_zero(busy_words[group]);
        while (present[word] != 0) {
          const auto column = static_cast<Node>(word * 64 + std::countr_zero(present[word]));
          present[word] &= present[word] - 1;
          take(column);
        }
        busy_words[group] &= ~(std::uint64_t{1} << word % 64);
      }
    }
    pivot += leak;
    if constexpr (!is_exact<Real>) pivot = std::max(pivot, 0x1p-600);
    later.close();
    for (std::uint32_t e = later.first[k]; e < later.first[k + 1]; ++e) entries[e] /= pivot;
    leaks[k] = leak / pivot;
    values[k] = reward / pivot;
  }
  for (Node k = size; k-- > 0;) {
    for (std::uint32_t e = later.first[k]; e < later.first[k + 1]; ++e)
      values[k] += entries[e] * values[later.items[e]];
    x[order[k]] = values[k];
  }
  return true;
}

}  // namespace

template <typename Real>
void solve_chain(const Chain<Real>& chain, double tolerance, Method& method, std::vector<Real>& x) {
  const Graph& graph = chain.successors;
  constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();
  if (graph.size() < small_chain) {
    std::vector<Node> order(graph.size());
    std::iota(order.begin(), order.end(), 0);
    eliminate(chain, order, unlimited, x);
    return;
  }
  if constexpr (!is_exact<Real>) {
    if (method == Method::sweeps) {
      if (sweep(chain, tolerance, x)) return;
      method = Method::sparse_elimination;
    }
    // A small part of a large chain is no reason to change the method.
    if (method == Method::sparse_elimination || graph.size() < 500) {
      if (eliminate(chain, sparse_order(graph), most_fill * graph.items.size() + 50'000'000 / graph.size(),
                    x))
        return;
      method = std::max(method, Method::krylov);
    }
    if (method == Method::krylov) {
      if (solve_by_krylov(chain, tolerance, x)) return;
      method = Method::elimination;
    }
  }
  eliminate(chain, sparse_order(graph), unlimited, x);
}

template void solve_chain(const Chain<double>&, double, Method&, std::vector<double>&);
template void solve_chain(const Chain<Exact>&, double, Method&, std::vector<Exact>&);

}  // namespace mobvi::fast::detail
