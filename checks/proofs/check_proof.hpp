// Running the kernel on all sections of a proof.
#pragma once

#include <functional>
#include <optional>

#include "mobvi/checks/proofs/kernel.hpp"
#include "mobvi/reference/runs/result.hpp"

namespace mobvi::checks {

/// Makes and checks the sections in parallel; 0 threads means one per core. The conclusion, and which section
/// is refused first, do not depend on the threads. Throws ProofRefused or Stopped.
Conclusion check(const PayoffGame& game, const Proof& proof, unsigned threads);

/// The same for sections that come one after the other, until `next` gives nothing.
Conclusion check_stream(const PayoffGame& game, const std::function<std::optional<Section>()>& next,
                        unsigned threads);

/// Its state is one of the proof's game.
Violation violation_of(const ProofRefused& refusal);

}  // namespace mobvi::checks
