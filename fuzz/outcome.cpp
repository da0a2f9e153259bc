#include "mobvi/fuzz/outcome.hpp"

#include <array>

namespace mobvi::fuzz {

std::string to_string(Verdict verdict) {
  constexpr std::array names{"passed", "out-of-budget", "wrong", "stall",  "crash",
                             "hang",   "unreadable",    "open",  "refused"};
  return names.at(static_cast<std::size_t>(verdict));
}

}  // namespace mobvi::fuzz
