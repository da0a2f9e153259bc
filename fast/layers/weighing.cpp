#include "mobvi/fast/layers/weighing.hpp"

#include "mobvi/fast/values/duel.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

template <typename Real>
class Weigher {
 public:
  Weigher(const Ground<Real>& ground, const Precision& precision, const Demand<Real>& demand,
          const Region<Real>& region, Layer<Real>& layer)
      : ground_(ground),
        arena_(ground.arena),
        precision_(precision),
        demand_(demand),
        region_(region),
        layer_(layer) {
    for (std::size_t i = 0; i < arena_.dimension; ++i) weighed_ |= demand.weight[i] > 0 ? Mask{1} << i : 0;
  }

  Weighing<Real> run(const Hint* hint) && {
    build();
    Puzzle<Real>& puzzle = result_.puzzle;
    std::vector<Choice> policy = guess(hint);
    std::vector<Real> values(puzzle.web.size());
    for (std::uint32_t k = 0; k < region_.upper.size(); ++k) values[k] = region_.upper[k].bound;

    // Maximizer's strategy comes from a weight with no zeros, so that it wastes nothing of any payoff.
    const std::vector<Real> tilted = tilted_weight();
    if (tilted != demand_.weight) {
      set_rewards(tilted);
      duel(puzzle, result_.block_ends, refuge_, precision_.slack, policy, values);
      result_.policy = policy;
      set_rewards(demand_.weight);
    }
    duel(puzzle, result_.block_ends, refuge_, precision_.slack, policy, values);
    if (result_.policy.empty()) result_.policy = policy;

    const std::uint32_t start = layer_.place_of(demand_.node);
    const Real estimate = values[start];
    // Exact values are bounds already, if Maximizer was the last to answer.
    if (!is_exact<Real> || arena_.has_minimizer) {
      Responder<Real> maximizer(puzzle, Player::maximizer, {true, precision_.slack});
      Node begin = 0;
      for (const Node end : result_.block_ends) {
        if (end % 1024 == 0) throw_if_stopped();
        maximizer.respond({std::exchange(begin, end), end}, policy, values);
      }
    }
    result_.excess = gap_between(estimate, values[start]);
    layer_.bounds = std::move(values);
    if (arena_.has_minimizer) note_shares(policy);
    return std::move(result_);
  }

 private:
  bool is_open(std::uint32_t k) const { return !region_.is_rim[k] && region_.nodes[k] != finished; }

  /// What the owner of a node may settle for.
  std::optional<Real> settlement(std::uint32_t k) const {
    if (region_.upper.empty()) return std::nullopt;
    if (!arena_.is_minimizer[region_.nodes[k]]) {
      return region_.lower[k].promise ? std::optional(region_.lower[k].value) : std::nullopt;
    }
    return is_unbounded(region_.upper[k].bound) ? std::nullopt : std::optional(region_.upper[k].bound);
  }

  void build() {
    Puzzle<Real>& puzzle = result_.puzzle;
    std::size_t choices = region_.nodes.size();
    std::size_t edges = 0;
    for (std::uint32_t k = 0; k < region_.nodes.size(); ++k) {
      if (!is_open(k)) continue;
      const Node v = region_.nodes[k];
      choices += arena_.web.choices(v).size();
      edges += arena_.web.first_edge[arena_.web.first_choice[v + 1]] -
               arena_.web.first_edge[arena_.web.first_choice[v]];
    }
    puzzle.web.reserve(region_.nodes.size(), choices, edges);
    puzzle.probabilities.reserve(edges);
    puzzle.rewards.reserve(choices);
    for (std::uint32_t k = 0; k < region_.nodes.size(); ++k) {
      if (k % 4096 == 0) throw_if_stopped();
      const Node v = region_.nodes[k];
      if (k > 0 && arena_.block[v] != arena_.block[region_.nodes[k - 1]]) result_.block_ends.push_back(k);
      refuge_.push_back(puzzle.web.choice_count());
      if (!is_open(k)) {
        puzzle.end_choice(v == finished ? Real(0) : region_.upper[k].bound);
        puzzle.end_node();
        continue;
      }
      for (const Choice c : arena_.web.choices(v)) {
        for (const Edge e : arena_.web.edges(c))
          puzzle.add_edge(layer_.place_of(arena_.web.to[e]), ground_.probability(e));
        const Mask paid = arena_.paid[c];
        puzzle.end_choice(ground_.gain(c, demand_.weight),
                          {(paid & weighed_ & arena_.maximized) != 0, (paid & arena_.guarded()) != 0});
      }
      if (const auto offer = settlement(k)) {
        refuge_.back() = puzzle.web.choice_count();
        puzzle.end_choice(*offer);
      } else if (const Infinity* strategy = finite_strategy(v)) {
        refuge_.back() += strategy->choices[v] - arena_.web.first_choice[v];
      }
      puzzle.end_node(arena_.is_minimizer[v], arena_.in_end_component[v]);
    }
    result_.block_ends.push_back(puzzle.web.size());
  }

  /// The strategy on the graph that keeps the owner's losses finite, or that seals Maximizer's doom.
  const Infinity* finite_strategy(Node v) const {
    const Terrain& terrain = ground_.terrain;
    if (!arena_.is_minimizer[v] || terrain.is_doomed(v)) return terrain.costs ? &*terrain.costs : nullptr;
    for (std::size_t i = 0; i < arena_.dimension; ++i) {
      if (has(weighed_ & arena_.live[v], i) && terrain.gains[i]) return &*terrain.gains[i];
    }
    return nullptr;
  }

  std::vector<Choice> guess(const Hint* hint) const {
    std::vector<Choice> policy = refuge_;
    std::size_t at = 0;
    for (std::uint32_t k = 0; k < region_.nodes.size(); ++k) {
      const Node v = region_.nodes[k];
      if (!is_open(k)) continue;
      const Choice first = result_.puzzle.web.first_choice[k];
      if (ground_.terrain.is_doomed(v)) {
        policy[k] = first + ground_.terrain.costs->choices[v] - arena_.web.first_choice[v];
      } else if (hint != nullptr && hint->nodes.empty()) {
        if (hint->offsets[v] != none) policy[k] = first + hint->offsets[v];
      } else if (hint != nullptr) {
        while (at + 1 < hint->nodes.size() && hint->nodes[at] < v) ++at;
        if (hint->nodes[at] == v && hint->offsets[at] != none) policy[k] = first + hint->offsets[at];
      }
    }
    return policy;
  }

  std::vector<Real> tilted_weight() const {
    std::vector<Real> tilted = demand_.weight;
    // With a stock, the other weights make up for the waste. And a gain that can be endless is no
    // tie-breaker.
    if (!region_.upper.empty()) return tilted;
    const Mask idle = arena_.live[demand_.node] & ~weighed_ & ~(arena_.endless & arena_.maximized);
    for (std::size_t i = 0; i < tilted.size(); ++i) {
      if (has(idle, i)) tilted[i] = Real(power_below(demand_.threshold / 8) / precision_.scales[i]);
    }
    return tilted;
  }

  void set_rewards(const std::vector<Real>& weight) {
    for (std::uint32_t k = 0; k < region_.nodes.size(); ++k) {
      if (!is_open(k)) continue;
      Choice own = result_.puzzle.web.first_choice[k];
      for (const Choice c : arena_.web.choices(region_.nodes[k]))
        result_.puzzle.rewards[own++] = ground_.gain(c, weight);
    }
  }

  void note_shares(const std::vector<Choice>& policy) {
    const Web& web = result_.puzzle.web;
    for (std::uint32_t k = 0; k < region_.nodes.size(); ++k) {
      const auto append = [&](const Relay<Real>& relay) {
        layer_.shares.items.insert(layer_.shares.items.end(), relay.shares.begin(), relay.shares.end());
      };
      if (region_.is_rim[k]) {
        append(region_.upper[k]);
      } else if (result_.puzzle.is_minimizer[k]) {
        const std::uint32_t next = web.edges(policy[k]).size() == 0 ? k : web.successors(policy[k])[0];
        if (next == k || region_.is_rim[next]) {
          append(region_.upper[next]);
        } else {
          layer_.shares.items.push_back({{&layer_, next}, 1});
        }
      }
      layer_.shares.close();
    }
  }

  const Ground<Real>& ground_;
  const Arena& arena_;
  const Precision& precision_;
  const Demand<Real>& demand_;
  const Region<Real>& region_;
  Layer<Real>& layer_;
  Mask weighed_ = 0;
  std::vector<Choice> refuge_;
  Weighing<Real> result_;
};

}  // namespace

template <typename Real>
Weighing<Real> weigh(const Ground<Real>& ground, const Precision& precision, const Demand<Real>& demand,
                     const Region<Real>& region, const Hint* hint, Layer<Real>& layer) {
  return Weigher(ground, precision, demand, region, layer).run(hint);
}

template Weighing<double> weigh(const Ground<double>&, const Precision&, const Demand<double>&,
                                const Region<double>&, const Hint*, Layer<double>&);
template Weighing<Exact> weigh(const Ground<Exact>&, const Precision&, const Demand<Exact>&,
                               const Region<Exact>&, const Hint*, Layer<Exact>&);

}  // namespace mobvi::fast::detail
