// Models in the PRISM language, with their state spaces.
#include "harness.hpp"
#include "mobvi/formats/models/names.hpp"
#include "mobvi/formats/models/prism/language.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace mobvi::formats;
  using namespace mobvi::fuzz;
  return feed(data, size, [](const Source& source) {
    const ReadOptions options = small_limits();
    Model model = prism::read_model(source, options);
    if (const auto names = read_names(source, options.limits)) apply_names(*names, source, model);
    require_round_trips(model);
  });
}
