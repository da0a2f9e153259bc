// Strategies, and the game that is left by whatever the reader lets through.
#include "mobvi/queries/strategy.hpp"

#include <cstdlib>

#include "harness.hpp"
#include "mobvi/queries/follow.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace mobvi;
  static const queries::Task task = queries::reachability_task(fuzz::sample_game());
  return fuzz::feed(data, size, [](const formats::Source& source) {
    const formats::Limits limits = fuzz::small_limits().limits;
    const queries::Strategy unsided = queries::read_strategy(source, task.game, limits);
    queries::model_left(fuzz::sample_model(), unsided, formats::ModelType::mdp, limits);

    const std::string written = to_json(task, queries::read_strategy(source, task, limits));
    try {
      if (to_json(task, queries::read_strategy({"written", written}, task)) != written) std::abort();
    } catch (const formats::InputError&) {
      std::abort();
    }
  });
}
