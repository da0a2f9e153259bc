// Claims in every format, and the questions that they name.
#include "mobvi/formats/claims/claim.hpp"
#include "harness.hpp"
#include "mobvi/queries/claims/dispute.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace mobvi::formats;
  using namespace mobvi::fuzz;
  const ClaimOptions options{.limits = small_limits().limits};
  feed(data, size, [&](const Source& source) { read_claim(source, sample_game(), options); });
  return feed(data, size, [&](const Source& source) {
    mobvi::queries::Request request;
    request.reading = small_limits();
    mobvi::queries::read_dispute(sample_model(), request, source, options);
  });
}
