// The checks that run at every iteration and state; docs/checks.md lists them.
#pragma once

#include "mobvi/reference/repairs.hpp"
#include "mobvi/reference/runs/observer.hpp"
#include "mobvi/reference/runs/result.hpp"

namespace mobvi::checks {

/// Throws ViolationError at the first broken invariant. It must see every iteration of one run, in order,
/// because it skips what has not changed. It shares no cache with the solver. The game must outlive it.
class InvariantChecker : public Observer {
 public:
  /// The repairs say which invariants are promised.
  explicit InvariantChecker(const Game& game, const Repairs& repairs = {});
  void observe(const Iteration& iteration) override;

 private:
  const Game* game_;
  Repairs repairs_;
  MecAnalyses checked_mecs_;
};

/// The reference with all its checks.
Result solve_checked(const Game& game, const Goal& goal = {}, const Repairs& repairs = {},
                     const std::vector<Observer*>& observers = {});

}  // namespace mobvi::checks
