// Games and certificates in JSON.
#include "harness.hpp"
#include "mobvi/formats/models/json_game.hpp"
#include "mobvi/formats/results/certificate_json.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace mobvi::formats;
  using namespace mobvi::fuzz;
  return feed(data, size, [](const Source& source) {
    if (source.text.find("certificate") != std::string::npos) {
      read_certificate(source, sample_game(), small_limits().limits);
    } else {
      require_round_trips(read_json_game(source, small_limits()));
    }
  });
}
