// The numbers in the comments are the lines of Algorithm 3.
#include "mobvi/reference/get_regions.hpp"

#include "mobvi/reference/sets/argmin_regions.hpp"

namespace mobvi {

Partition get_regions(const Component& mec, const Bound& lower) {
  const Game& game = lower.game();
  Partition regions{all_directions(game.dimension())};  // 2
  for (const State s : mec) {                           // 3
    if (game.player(s) != Player::minimizer) continue;
    Partition of_state;
    for (const auto& [best_actions, region] : argmin_regions(action_sets(lower, s))) {  // 4, 5
      of_state.push_back(region);                                                       // 6
    }
    regions = common_refinement(regions, of_state);  // 7
  }
  return regions;  // 8
}

}  // namespace mobvi
