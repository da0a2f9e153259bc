#include "mobvi/fast/detail/hull.hpp"
#include "mobvi/fast/detail/rounds.hpp"

namespace mobvi::fast::detail {

std::unique_ptr<Engine> five_objective_engine(const Plan& plan) {
  return std::make_unique<Rounds<HullSpace<MachineGrid<5>>>>(plan, MachineGrid<5>());
}

}  // namespace mobvi::fast::detail
