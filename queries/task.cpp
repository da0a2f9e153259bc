#include "mobvi/queries/task.hpp"

namespace mobvi::queries {

Task reachability_task(const Game& game, std::optional<Query> query) {
  Task task{game, checks::reachability_payoffs(game), {}, {}, std::move(query)};
  for (const Objective& objective : game.objectives()) task.measures.push_back({objective.name});
  return task;
}

}  // namespace mobvi::queries
