// Checking a certificate by finding witnesses for it, and handing those to the kernel.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "mobvi/checks/proofs/certificate.hpp"
#include "mobvi/checks/proofs/kernel.hpp"

namespace mobvi::checks {

/// A certificate as its file lists it, with no hull taken. No number in a list is negative.
struct ListedCertificate {
  struct Lists {
    /// One vertex after the other. None stands for {0}.
    std::vector<Exact> vertices;
    /// Each normal is followed by its bound.
    std::vector<Exact> facets;
  };

  Rational discount;
  /// Indexed by index(s).
  std::vector<std::optional<Lists>> states;
};

/// The sets that the lists describe.
Certificate as_sets(const ListedCertificate& certificate, std::size_t dimension);

/// What the kernel concludes from the certificate. It refuses just what verify() refuses, by throwing the
/// same violation in a ViolationError. It uses two threads unless `threads` is 1, and may throw Stopped.
Conclusion check(const Game& game, ListedCertificate certificate, unsigned threads);

}  // namespace mobvi::checks
