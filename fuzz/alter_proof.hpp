// Random damage to proofs. The kernel must refuse the result, or conclude only what is true.
#pragma once

#include <cstdint>

#include "mobvi/checks/proofs/proof.hpp"

namespace mobvi::fuzz {

/// One to three changes, the same for a seed on every machine. The section must be one that the kernel
/// accepts. The changes lean towards claiming too much, and where the shape survives them the ranks may be
/// found anew.
checks::Section altered(const checks::PayoffGame& game, checks::Section section, std::uint64_t seed);

}  // namespace mobvi::fuzz
