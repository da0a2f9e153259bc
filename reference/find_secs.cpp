// The numbers in the comments are the lines of Algorithm 4.
#include "mobvi/reference/find_secs.hpp"

#include <set>

#include "mobvi/reference/sets/argmin_regions.hpp"

namespace mobvi {

std::vector<Component> find_secs(const Component& mec, const Bound& lower, const Region& region) {
  const Game& game = lower.game();
  const Point direction = any_direction(region);  // 2
  std::set<Action> optimal;
  const auto available = [&](State s, Action a) {  // 3
    return game.player(s) == Player::maximizer || optimal.contains(a);
  };
  for (const State s : mec) {  // 4
    if (game.player(s) != Player::minimizer) continue;
    for (const std::size_t i : argmin_along(action_sets(lower, s), direction)) {  // 5
      optimal.insert(game.actions(s)[i]);
    }
  }
  return maximal_end_components(game, mec, available);  // 6
}

}  // namespace mobvi
