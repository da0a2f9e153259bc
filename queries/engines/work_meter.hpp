// Counts the reference's work from the sizes of its sets, so that the hand-over does not depend on a clock.
#pragma once

#include "mobvi/queries/engines/engines.hpp"
#include "mobvi/reference/runs/observer.hpp"

namespace mobvi::queries {

class WorkMeter : public Observer {
 public:
  WorkMeter(const Game& game, Work budget);
  void observe(const Iteration& iteration) override;

  /// Whether the next iteration is expected to exceed the budget.
  bool is_spent() const { return spent_ + expected_ > budget_; }

 private:
  const Game& game_;
  double budget_;
  double spent_ = 0;
  double last_ = 0;
  double expected_;
};

}  // namespace mobvi::queries
