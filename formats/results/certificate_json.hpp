// The format mobvi-certificate/1; docs/certificates.md describes it.
#pragma once

#include <functional>
#include <string_view>

#include "mobvi/checks/proofs/listed_certificate.hpp"
#include "mobvi/formats/text/json.hpp"
#include "mobvi/formats/text/limits.hpp"
#include "mobvi/formats/text/source.hpp"

namespace mobvi::formats {

/// The file is a certificate, but what it says of a state cannot hold in this game.
struct CertificateMismatch : InputError {
  explicit CertificateMismatch(const InputError& error) : InputError(error) {}
};

/// Throws InputError, CertificateMismatch or Stopped. It does not verify.
checks::Certificate read_certificate(const Source& source, const Game& game, const Limits& limits = {});
/// The same without making sets, which is far quicker.
checks::ListedCertificate read_listed_certificate(const JsonValue& root, const Game& game,
                                                  const Limits& limits = {});

/// Passes the bounds of the reachable states to `write`, a line at a time. The result must have a discount.
void write_certificate(const Game& game, const Result& result,
                       const std::function<void(std::string_view)>& write);

}  // namespace mobvi::formats
