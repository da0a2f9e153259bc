#include "mobvi/fast/detail/hull.hpp"
#include "mobvi/fast/detail/rounds.hpp"

namespace mobvi::fast::detail {

std::unique_ptr<Engine> three_objective_engine(const Plan& plan) {
  return std::make_unique<Rounds<HullSpace<MachineGrid<3>>>>(plan, MachineGrid<3>());
}

}  // namespace mobvi::fast::detail
