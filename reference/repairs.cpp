#include "mobvi/reference/repairs.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <string_view>

namespace mobvi {
namespace {

struct Switch {
  std::string_view name;
  bool Repairs::*on;
};

constexpr std::array<Switch, 3> switches{{{"outside-mecs", &Repairs::outside_mecs},
                                          {"whole-best-exit", &Repairs::whole_best_exit},
                                          {"zero-objectives", &Repairs::zero_objectives}}};

}  // namespace

Repairs Repairs::without(const std::vector<std::string>& names) {
  Repairs repairs;
  for (const std::string& name : names) {
    const auto* found = std::ranges::find(switches, std::string_view(name), &Switch::name);
    if (found == switches.end()) {
      throw std::invalid_argument("there is no repair '" + name +
                                  "'; the repairs are outside-mecs, whole-best-exit and zero-objectives");
    }
    repairs.*found->on = false;
  }
  return repairs;
}

std::vector<std::string> Repairs::missing() const {
  std::vector<std::string> names;
  for (const Switch& repair : switches) {
    if (!(this->*repair.on)) names.emplace_back(repair.name);
  }
  return names;
}

}  // namespace mobvi
