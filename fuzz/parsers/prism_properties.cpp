// Properties files, and the expressions of --target.
#include "harness.hpp"
#include "mobvi/formats/models/prism/language.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace mobvi::formats;
  using namespace mobvi::fuzz;
  return feed(data, size, [](const Source& source) {
    const ReadOptions options = small_limits();
    if (source.text.starts_with("=")) {
      prism::states_satisfying(sample_model(), {source.name, source.text.substr(1)}, options.limits);
      return;
    }
    prism::open_constants(source, options.limits);
    for (const prism::Property& property : prism::read_properties(source, sample_model(), options)) {
      // It throws for a query that the solver could not take.
      if (!property.refusal) kind(property.query);
    }
  });
}
