#include "mobvi/fast/values/sparse.hpp"

#include <Eigen/IterativeLinearSolvers>
#include <Eigen/OrderingMethods>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

using Matrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;
using Vector = Eigen::VectorXd;

/// I − P, where `entry(e)` is the probability of edge e.
template <typename Entry>
Matrix system_of(const Graph& graph, const Entry& entry) {
  const auto size = static_cast<int>(graph.size());
  Matrix matrix(size, size);
  matrix.reserve(static_cast<Eigen::Index>(graph.items.size() + graph.size()));
  std::vector<std::pair<Node, double>> row;
  for (Node v = 0; v < graph.size(); ++v) {
    row.assign({{v, 1.0}});
    for (std::uint32_t e = graph.first[v]; e < graph.first[v + 1]; ++e)
      row.emplace_back(graph.items[e], -entry(e));
    std::ranges::sort(row);
    matrix.startVec(v);
    for (std::size_t k = 0; k < row.size(); ++k) {
      if (k + 1 < row.size() && row[k + 1].first == row[k].first) {
        row[k + 1].second += row[k].second;
      } else {
        matrix.insertBack(v, row[k].first) = row[k].second;
      }
    }
  }
  matrix.finalize();
  return matrix;
}

/// A Gauss-Seidel sweep in each direction, as a preconditioner.
struct BothWays {
  Vector solve(Vector x) const {
    throw_if_stopped();
    matrix.triangularView<Eigen::UnitLower>().solveInPlace(x);
    matrix.triangularView<Eigen::UnitUpper>().solveInPlace(x);
    return x;
  }
  const Matrix& matrix;
};

}  // namespace

std::vector<Node> sparse_order(const Graph& graph) {
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> order;
  Eigen::AMDOrdering<int>()(Eigen::SparseMatrix<double>(system_of(graph, [](std::uint32_t) { return 1.0; })),
                            order);
  return {order.indices().begin(), order.indices().end()};
}

bool solve_by_krylov(const Chain<double>& chain, double tolerance, std::vector<double>& x) {
  const Matrix matrix = system_of(chain.successors, [&](std::uint32_t e) { return chain.probabilities[e]; });
  const Eigen::Map<const Vector> rewards(chain.rewards.data(), matrix.rows());
  Eigen::Map<Vector> values(x.data(), matrix.rows());
  // Each pass solves for the error of the last, so that its own rounding does not add up.
  for (int pass = 0; pass < 12; ++pass) {
    const Vector residual = rewards - matrix * values;
    const double worst =
        (residual.cwiseAbs() - 0x1p-49 * (values.cwiseAbs() + rewards.cwiseAbs())).maxCoeff();
    if (worst <= tolerance) return true;
    Vector correction = Vector::Zero(matrix.rows());
    Eigen::Index iterations = 300;
    double reduction = std::max(tolerance / worst / 4, 1e-11);
    Eigen::internal::bicgstab(matrix, residual, correction, BothWays{matrix}, iterations, reduction);
    if (!correction.allFinite()) return false;
    values += correction;
  }
  return false;
}

}  // namespace mobvi::fast::detail
