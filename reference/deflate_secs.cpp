// The numbers in the comments are the lines of Algorithm 2. Lines 5 to 7 stand in a function of their own
// because their result is cached.
#include "mobvi/reference/deflate_secs.hpp"

#include <map>

#include "mobvi/reference/best_exit.hpp"
#include "mobvi/reference/find_secs.hpp"
#include "mobvi/reference/get_regions.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi {
namespace {

MecAnalysis analyse(const Component& mec, const Bound& lower) {
  MecAnalysis analysis{mec, get_regions(mec, lower), {}};          // 5
  for (const Region& region : analysis.regions) {                  // 6
    analysis.candidates.push_back(find_secs(mec, lower, region));  // 7
  }
  return analysis;
}

/// BE^U(C) for each state that lies in one of the candidates C. `known` spares repeats across regions.
std::map<State, Set> best_exits(const std::vector<Component>& candidates, const Bound& upper,
                                std::map<Component, Set>& known) {
  std::map<State, Set> of_state;
  for (const Component& candidate : candidates) {
    if (!known.contains(candidate)) known.emplace(candidate, best_exit(candidate, upper));
    const Set& exit = known.at(candidate);
    for (const State s : candidate) of_state.emplace(s, exit);
  }
  return of_state;
}

}  // namespace

StateSets deflate_secs(const Bound& lower, const Bound& upper, const Repairs& repairs, MecCache& cache) {
  const Game& game = upper.game();
  const Set origin = Set::origin(game.dimension());
  StateSets deflated(game.state_count(), origin);  // 2
  if (repairs.outside_mecs) deflated = upper.sets();

  const std::vector<Component>& mecs = cache.mecs(game);  // 3
  for (std::size_t m = 0; m < mecs.size(); ++m) {         // 4
    const Component& mec = mecs[m];
    const MecAnalysis& analysis = cache.analysis(m, lower, [&] { return analyse(mec, lower); });
    // As printed, U'(s) is built up from {0}; repaired, it is cut down from U(s).
    for (const State s : mec) deflated[index(s)] = repairs.whole_best_exit ? upper(s) : origin;

    std::map<Component, Set> known;
    for (std::size_t r = 0; r < analysis.regions.size(); ++r) {  // 6
      const Region& region = analysis.regions[r];
      const std::map<State, Set> exit_of = best_exits(analysis.candidates[r], upper, known);
      for (const State s : mec) {  // 8
        throw_if_stopped();
        Set& result = deflated[index(s)];
        if (exit_of.contains(s)) {  // 9
          const Set& exit = exit_of.at(s);
          if (repairs.whole_best_exit) {
            result = intersection(result, exit);
          } else {
            result = set_union(result, intersection(intersection(upper(s), exit), region));  // 10
          }
        } else if (!repairs.whole_best_exit) {                         // 11
          result = set_union(result, intersection(upper(s), region));  // 12
        }
      }
    }
  }
  return deflated;  // 13
}

}  // namespace mobvi
