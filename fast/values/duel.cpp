// Strategy iteration for one player can stop short where that player would gain by staying for ever, since
// no single switch shows a gain. A best answer has no such blind spot. So the players take turns, each
// starting from its best answer to the other, until their values meet.
#include "mobvi/fast/values/duel.hpp"

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

constexpr int most_turns = 6;
constexpr int most_improvements = 60;
constexpr int most_sweeps = 40;

template <typename Real>
class Duel {
 public:
  Duel(const Puzzle<Real>& puzzle, const std::vector<Choice>& refuge, double slack,
       std::vector<Choice>& policy, std::vector<Real>& values)
      : puzzle_(puzzle),
        refuge_(refuge),
        slack_(slack),
        policy_(policy),
        values_(values),
        maximizer_(puzzle, Player::maximizer, {false, slack}),
        minimizer_(puzzle, Player::minimizer, {false, slack}) {}

  void solve(Block block) {
    if (std::none_of(block.begin(), block.end(), [&](Node v) { return puzzle_.is_minimizer[v]; })) {
      return maximizer_.respond(block, policy_, values_);
    }
    if (block.size() == 1) return minimizer_.respond(block, policy_, values_);

    std::vector<Choice> best(block.size());
    std::vector<Real> upper(block.size());
    const auto keep = [&](bool minimizer) {
      for (const Node v : block) {
        if (puzzle_.is_minimizer[v] == minimizer) best[v - block[0]] = policy_[v];
      }
    };
    for (int turn = 0; turn < most_turns; ++turn) {
      iterate(block, Player::minimizer);
      keep(true);
      std::copy_n(values_.begin() + block[0], block.size(), upper.begin());
      iterate(block, Player::maximizer);
      keep(false);
      const auto has_met = [&](Node v) {
        const Real& high = upper[v - block[0]];
        if (is_ruinous(high) || is_ruinous(-values_[v])) return true;
        return high - values_[v] <= noise<Real>(4096 * slack_) + noise<Real>(0x1p-40) * magnitude(high);
      };
      if (std::all_of(block.begin(), block.end(), has_met)) break;
    }
    std::ranges::copy(best, policy_.begin() + block[0]);
    std::ranges::copy(upper, values_.begin() + block[0]);
  }

 private:
  void iterate(Block block, Player player) {
    Responder<Real>& opponent = player == Player::maximizer ? minimizer_ : maximizer_;
    bool has_fled = false;
    for (int count = 0; count < most_improvements; ++count) {
      opponent.respond(block, policy_, values_);
      if (count + 1 == most_improvements) break;
      if (!std::exchange(has_fled, true) && flee(block, player)) continue;
      if (!improve(block, player, true)) break;
      for (int sweep = 1; !is_exact<Real> && sweep < most_sweeps && improve(block, player, sweep % 2 == 0);
           ++sweep) {
      }
    }
  }

  Real seen(Player player, const Real& value) const { return player == Player::maximizer ? value : -value; }
  bool is_own(Player player, Node v) const {
    return puzzle_.is_minimizer[v] == (player == Player::minimizer);
  }

  bool flee(Block block, Player player) {
    bool any = false;
    for (const Node v : block) {
      if (!is_own(player, v) || !is_ruinous(seen(player, values_[v])) || policy_[v] == refuge_[v]) continue;
      policy_[v] = refuge_[v];
      any = true;
    }
    return any;
  }

  /// What a choice is worth to the player.
  Real worth(Player player, Choice c) const {
    if constexpr (is_exact<Real>) {
      Tally<Real> tally;
      for (const Edge e : puzzle_.web.edges(c))
        tally.add(puzzle_.probabilities[e], values_[puzzle_.web.to[e]]);
      return seen(player, tally.total(puzzle_.rewards[c], {}));
    }
    Real sum = puzzle_.rewards[c];
    for (const Edge e : puzzle_.web.edges(c)) sum += puzzle_.probabilities[e] * values_[puzzle_.web.to[e]];
    return seen(player, sum);
  }

  /// Switches where that gains. Doubles pass each gain on at once, so that it travels far in one sweep.
  bool improve(Block block, Player player, bool forwards) {
    throw_if_stopped();
    bool any = false;
    for (std::size_t k = 0; k < block.size(); ++k) {
      const Node v = block[forwards ? k : block.size() - 1 - k];
      Real best = worth(player, policy_[v]);
      if (puzzle_.web.choices(v).size() > 1 && is_own(player, v)) {
        Real threshold = std::max(best, seen(player, values_[v]));
        threshold += noise<Real>(4 * slack_) + noise<Real>(0x1p-46) * magnitude(threshold);
        for (const Choice c : puzzle_.web.choices(v)) {
          const Real value = worth(player, c);
          if (value <= threshold || (is_ruinous(value) && policy_[v] == refuge_[v])) continue;
          threshold = best = value;
          any = any || policy_[v] != c;
          policy_[v] = c;
        }
      } else if (!is_exact<Real> && puzzle_.web.choices(v).size() > 1) {
        for (const Choice c : puzzle_.web.choices(v)) best = std::min(best, worth(player, c));
      }
      if (!is_exact<Real> && best > seen(player, values_[v]) && !is_ruinous(best))
        values_[v] = seen(player, best);
    }
    return any;
  }

  const Puzzle<Real>& puzzle_;
  const std::vector<Choice>& refuge_;
  double slack_;
  std::vector<Choice>& policy_;
  std::vector<Real>& values_;
  Responder<Real> maximizer_;
  Responder<Real> minimizer_;
};

}  // namespace

template <typename Real>
void duel(const Puzzle<Real>& puzzle, const std::vector<Node>& block_ends, const std::vector<Choice>& refuge,
          double slack, std::vector<Choice>& policy, std::vector<Real>& values) {
  Duel<Real> solver(puzzle, refuge, slack, policy, values);
  Node begin = 0;
  for (const Node end : block_ends) {
    if (is_exact<Real> || end % 1024 == 0) throw_if_stopped();
    solver.solve({std::exchange(begin, end), end});
  }
}

template void duel(const Puzzle<double>&, const std::vector<Node>&, const std::vector<Choice>&, double,
                   std::vector<Choice>&, std::vector<double>&);
template void duel(const Puzzle<Exact>&, const std::vector<Node>&, const std::vector<Choice>&, double,
                   std::vector<Choice>&, std::vector<Exact>&);

}  // namespace mobvi::fast::detail
