// A game with one objective, the total reward, and the best answer to a fixed strategy in it.
#pragma once

#include <optional>

#include "mobvi/fast/graphs/web.hpp"
#include "mobvi/fast/values/chain.hpp"

namespace mobvi::fast::detail {

/// What it means to repeat a choice for ever, whatever its reward: an infinite gain, an infinite loss, or,
/// with neither, nothing.
struct Habit {
  bool gains = false;
  bool loses = false;
};

/// A choice with no edges ends the play with its reward.
template <typename Real>
struct Puzzle {
  Web web;
  std::vector<Real> probabilities;
  /// Indexed by choice. No reward is less than the true one.
  std::vector<Real> rewards;
  std::vector<Habit> habits;
  /// Indexed by node.
  std::vector<bool> is_minimizer;
  std::vector<bool> may_stay;

  void add_edge(Node to, const Real& probability) {
    web.to.push_back(to);
    probabilities.push_back(probability);
  }
  void end_choice(const Real& reward, Habit habit = {}) {
    web.end_choice();
    rewards.push_back(reward);
    habits.push_back(habit);
  }
  void end_node(bool minimizer = false, bool in_end_component = false) {
    web.end_node();
    is_minimizer.push_back(minimizer);
    may_stay.push_back(in_end_component);
  }
};

/// Consecutive nodes whose edges lead to each other or to earlier nodes.
using Block = IdRange<Node>;

template <typename Real>
class Responder {
 public:
  /// `player` chooses freely, and the other follows the policy. A play that loses for ever is worth `floor`
  /// to the player.
  Responder(const Puzzle<Real>& puzzle, Player player, const Rounding& rounding, double floor = ruin)
      : puzzle_(puzzle), player_(player), rounding_(rounding), floor_(floor) {}

  /// Sets the player's choices in the block to the best ones, and its values to theirs. It takes what is
  /// there as a guess, and the values of earlier nodes as known. Safe rounding is for Maximizer only, and
  /// gives upper bounds. May throw Stopped.
  void respond(Block block, std::vector<Choice>& policy, std::vector<Real>& values);

 private:
  struct Part;

  /// A value as the player sees it, and back.
  Real seen(const Real& value) const { return player_ == Player::maximizer ? value : -value; }
  Habit habit(Choice c) const;
  IdRange<Choice> choices(Node v, const std::vector<Choice>& policy) const;
  void respond_alone(Node v, std::vector<Choice>& policy, std::vector<Real>& values) const;
  void respond_together(std::span<const Node> nodes, std::vector<Choice>& policy, std::vector<Real>& values);
  Part extract(std::span<const Node> nodes, const std::vector<Choice>& policy,
               const std::vector<Real>& values, const std::vector<bool>& staying) const;

  const Puzzle<Real>& puzzle_;
  Player player_;
  Rounding rounding_;
  double floor_;
  Method method_ = Method::sweeps;
  /// Each node's place in the part that is being solved, or `none`.
  std::vector<std::uint32_t> place_;
};

/// Upper bounds on the total of these rewards, in a puzzle that is all Maximizer's and whose nodes before
/// `first` have their values already. The other values are a guess. May throw Stopped.
template <typename Real>
void bound_total(Puzzle<Real>& puzzle, std::vector<Real> rewards, Node first, double slack, double floor,
                 std::vector<Real>& values) {
  puzzle.rewards = std::move(rewards);
  for (Choice c = 0; c < puzzle.rewards.size(); ++c)
    puzzle.habits[c] = {puzzle.rewards[c] > 0, puzzle.rewards[c] < 0};
  std::vector<Choice> policy(puzzle.web.first_choice.begin(), puzzle.web.first_choice.end() - 1);
  Responder<Real>(puzzle, Player::maximizer, {true, slack}, floor)
      .respond({first, puzzle.web.size()}, policy, values);
}

}  // namespace mobvi::fast::detail
