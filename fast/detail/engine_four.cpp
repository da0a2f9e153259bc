#include "mobvi/fast/detail/hull.hpp"
#include "mobvi/fast/detail/rounds.hpp"

namespace mobvi::fast::detail {

std::unique_ptr<Engine> four_objective_engine(const Plan& plan) {
  return std::make_unique<Rounds<HullSpace<MachineGrid<4>>>>(plan, MachineGrid<4>());
}

}  // namespace mobvi::fast::detail
