// Finding the ranks of a section. Nothing here is trusted.
#pragma once

#include "mobvi/checks/proofs/proof.hpp"

namespace mobvi::checks {

/// Sets all ranks so that the kernel's rules on them hold, if any ranks do. The section must obey the rules
/// on its shape. May throw Stopped.
void assign_ranks(const PayoffGame& game, Section& section);

}  // namespace mobvi::checks
