#include "mobvi/fast/detail/hull.hpp"
#include "mobvi/fast/detail/rounds.hpp"

namespace mobvi::fast::detail {

std::unique_ptr<Engine> wide_engine(const Plan& plan, int bits) {
  return std::make_unique<Rounds<HullSpace<WideGrid>>>(
      plan, WideGrid(std::max<std::size_t>(plan.arena.dimension, 2), bits));
}

}  // namespace mobvi::fast::detail
