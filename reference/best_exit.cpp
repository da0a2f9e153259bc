#include "mobvi/reference/best_exit.hpp"

namespace mobvi {

Set best_exit(const Component& component, const Bound& f) {
  const Game& game = f.game();
  Point targets(game.dimension());
  std::vector<Set> exit_sets;
  for (const State s : component) {
    targets = plus(targets, game.indicator(s));
    if (game.player(s) != Player::maximizer) continue;
    for (const Action a : game.actions(s)) {
      if (exits(game, a, component)) exit_sets.push_back(f(s, a));
    }
  }
  // The paper's convention for an empty union.
  if (exit_sets.empty()) exit_sets.push_back(Set::origin(game.dimension()));
  return intersection(Set::box(targets) + convex_hull(exit_sets), Set::unit_box(game.dimension()));
}

}  // namespace mobvi
