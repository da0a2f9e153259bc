// Claims in every format.
#include "mobvi/formats/claims/claim.hpp"
#include "harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace mobvi::formats;
  using namespace mobvi::fuzz;
  return feed(data, size, [](const Source& source) {
    read_claim(source, sample_game(), {.limits = small_limits().limits});
  });
}
