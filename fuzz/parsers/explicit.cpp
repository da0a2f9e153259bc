// Explicit files, joined into one text.
#include "harness.hpp"
#include "mobvi/formats/models/explicit_reader.hpp"
#include "mobvi/formats/models/names.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace mobvi::formats;
  using namespace mobvi::fuzz;
  return feed(data, size, [](const Source& source) {
    const ReadOptions options = small_limits();
    require_round_trips(with_names(read_explicit({&source}, options), source, options.limits));
  });
}
