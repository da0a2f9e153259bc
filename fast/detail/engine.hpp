// The bounds at all nodes, in one kind of number, and the round that improves them.
#pragma once

#include <memory>

#include "mobvi/fast/detail/plan.hpp"
#include "mobvi/fast/detail/workers.hpp"

namespace mobvi::fast::detail {

/// How much a point or a cut must gain to be kept: a share 2^-relative of its own size, and on top of that
/// 2^-absolute[i] in objective i.
struct Tolerance {
  int relative;
  std::vector<int> absolute;
};

/// A tolerance must be at least 2^guard_bits grid steps, so that rounding alone never passes for a gain.
constexpr int guard_bits = 4;

/// The sets of one node in grid steps. A cut is its normal followed by its bound.
struct Outline {
  std::vector<std::vector<Integer>> points;
  std::vector<std::vector<Integer>> cuts;
};

/// On the arena, B(U) ⊆ U and L ⊆ B_γ(L) for γ = 1 − 2^-bits hold at all times, also after Stopped.
/// L only grows and U only shrinks.
class Engine {
 public:
  virtual ~Engine() = default;

  virtual int bits() const = 0;
  /// One objective is padded to two. Flat coordinates have no cut.
  virtual Outline outline(Node node) const = 0;
  /// Takes over the bounds of a coarser engine. Only if that ends without Stopped do the invariants hold.
  virtual void adopt(const Engine& coarser) = 0;
  /// Updates all stages until nothing gains. The search for shortcuts grows with the effort, which starts
  /// at 1. Returns how many more bits a slow loop would need, or 0.
  virtual int refine(const Tolerance& tolerance, std::size_t effort, Workers& workers) = 0;
};

/// The plan must outlive the engine. All of these may throw Stopped.
std::unique_ptr<Engine> plane_engine(const Plan& plan);
std::unique_ptr<Engine> three_objective_engine(const Plan& plan);
std::unique_ptr<Engine> four_objective_engine(const Plan& plan);
std::unique_ptr<Engine> five_objective_engine(const Plan& plan);
std::unique_ptr<Engine> wide_engine(const Plan& plan, int bits);

}  // namespace mobvi::fast::detail
