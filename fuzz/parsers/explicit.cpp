// Explicit files, joined into one text. What follows a form feed is a file of state rewards, and after a
// second one of transition rewards, since Storm's have no header to tell them by.
#include "harness.hpp"
#include "mobvi/formats/models/explicit_reader.hpp"
#include "mobvi/formats/text/text.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace mobvi::formats;
  using namespace mobvi::fuzz;
  return feed(data, size, [](const Source& source) {
    const ReadOptions options = small_limits();
    std::vector<Source> files;
    for (const std::string_view part : split(source.text, "\f"))
      files.push_back({source.name, std::string(part)});
    ExplicitSources sources{files.data()};
    if (files.size() > 1) sources.rewards = {{"", &files[1], files.size() > 2 ? &files[2] : nullptr}};
    require_round_trips(read_explicit(sources, options));
  });
}
