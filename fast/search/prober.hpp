// Narrows the gap at the initial state for given weights, in one kind of number.
#pragma once

#include <memory>

#include "mobvi/checks/proofs/proof.hpp"
#include "mobvi/fast/layers/ground.hpp"
#include "mobvi/fast/search/workers.hpp"

namespace mobvi::fast::detail {

struct Probe {
  Point weight;
  /// The least gain that is worth a solve, as a share of weight·scales.
  double threshold;
  /// On a cyclic arena, how many solves at other nodes it may lead to.
  std::size_t budget = 0;
};

/// How hard a relinking tries.
struct Effort {
  /// The least gain that is worth another sweep, as a share of the scales.
  double threshold;
  /// Promises are also drafted from the cuts, unless cuts and promises number more than this.
  std::size_t most_redrafted;
};

/// What one solve proves at the initial node.
struct Finding {
  /// Tells the prober's findings apart.
  std::size_t id;
  /// As it was rounded.
  Point weight;
  std::optional<Rational> bound;
  std::optional<Point> point;
  /// What rounding added to the bound, as a share of weight·scales.
  double excess;
};

class Prober {
 public:
  virtual ~Prober() = default;

  /// Solves for the weights at once, with a result that does not depend on the number of threads. The first
  /// call must give each payoff a weight of its own. Reports each finding as it comes, and may throw Stopped.
  virtual void probe(std::span<const Probe> probes, const Precision& precision, Workers& workers,
                     const std::function<void(Finding)>& report) = 0;

  /// Closes the loops that run through several weights, if the solves since the last time have cost about as
  /// much as that will. It then reports better findings in the place of these, and all earlier ones are void.
  /// May throw Stopped, and then they stay valid.
  virtual std::optional<std::vector<Finding>> relink(const std::vector<std::size_t>& points,
                                                     const std::vector<std::size_t>& bounds, Effort effort,
                                                     Workers& workers) = 0;

  /// A proof of the points and the bounds of these findings. If the precision asked for promises everywhere,
  /// it covers the other states too.
  virtual checks::Proof proof(const std::vector<std::size_t>& points,
                              const std::vector<std::size_t>& bounds) const = 0;
};

enum class Numbers : std::uint8_t { doubles, exact };

std::unique_ptr<Prober> make_prober(std::shared_ptr<const Terrain> terrain, Numbers numbers);

}  // namespace mobvi::fast::detail
