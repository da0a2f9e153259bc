// From sets to a proof, for maximized reachability. Nothing here is trusted.
#pragma once

#include <functional>
#include <vector>

#include "mobvi/checks/proofs/proof.hpp"
#include "mobvi/reference/runs/observer.hpp"
#include "mobvi/reference/runs/result.hpp"

namespace mobvi::checks {

/// A proof about reachability_payoffs(game) of exactly the bounds at the initial state. It needs B(U) ⊆ U,
/// and L ⊆ B_γ(L) for some γ < 1, as in a certificate. Throws ProofRefused where it finds no witness, or
/// Stopped. All the work is done before it returns.
Proof find_witnesses(const Game& game, const std::function<Bounds(State)>& bounds_at);

/// The reference's own L needs no discount, but its witnesses may need the earlier iterates. This observer
/// keeps them.
class IterateHistory : public Observer {
 public:
  void observe(const Iteration& iteration) override;

  /// As find_witnesses, for the result of the observed run.
  Proof proof(const Game& game, const Result& result) const;

 private:
  struct Change {
    std::uint64_t iteration;
    Set lower;
  };
  /// For each state, each L that differs from the one before.
  std::vector<std::vector<Change>> changes_;
};

}  // namespace mobvi::checks
