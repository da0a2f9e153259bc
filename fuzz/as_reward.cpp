#include "mobvi/fuzz/as_reward.hpp"

#include "mobvi/fuzz/draft.hpp"

namespace mobvi::fuzz {

Case as_reward(const Game& game) {
  const std::size_t n = game.dimension();
  const Draft plain = draft_of(game);
  Draft product{{}, 0, n};
  for (std::size_t i = 0; i < n; ++i)
    product.formulas.push_back({checks::Operator::total, checks::Sense::max, {}, {}, i});

  using Key = std::pair<std::size_t, std::vector<bool>>;
  std::vector<Key> keys{{plain.initial, std::vector<bool>(n)}};
  std::map<Key, std::size_t> places{{keys[0], 0}};
  while (product.states.size() < keys.size()) {
    auto [s, seen] = keys[product.states.size()];
    DraftState state{plain.states[s].player, plain.states[s].target_of, {}};
    for (std::size_t i = 0; i < n; ++i) {
      state.earns.emplace_back(state.target_of[i] && !seen[i] ? 1 : 0);
      seen[i] = seen[i] || state.target_of[i];
    }
    for (const Weights& weights : plain.states[s].actions) {
      Weights& moved = state.actions.emplace_back();
      for (const auto& [t, weight] : weights) {
        const auto [entry, is_new] = places.try_emplace({t, seen}, keys.size());
        if (is_new) keys.push_back(entry->first);
        moved[entry->second] = weight;
      }
    }
    product.states.push_back(std::move(state));
  }
  return build_case(product);
}

checks::oracle::Knowledge knowledge_from(const Bounds& bounds, const std::string& oracle) {
  const std::size_t n = bounds.lower.dimension();
  const std::vector senses(n, checks::Sense::max);
  checks::oracle::Knowledge known;
  known.values.resize(n);
  known.can_be_infinite.resize(n);
  known.inner.push_back({oracle, checks::oracle::hull_of(senses, bounds.lower.vertices())});
  known.outer.push_back({oracle, checks::oracle::hull_of(senses, regular_hull(bounds.upper).vertices())});
  return known;
}

}  // namespace mobvi::fuzz
