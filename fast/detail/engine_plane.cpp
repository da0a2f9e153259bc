#include "mobvi/fast/detail/chain.hpp"
#include "mobvi/fast/detail/rounds.hpp"

namespace mobvi::fast::detail {

std::unique_ptr<Engine> plane_engine(const Plan& plan) {
  return std::make_unique<Rounds<ChainSpace>>(plan, Plane());
}

}  // namespace mobvi::fast::detail
