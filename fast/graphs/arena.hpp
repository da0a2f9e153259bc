// The game in the form that the engine solves: every payoff is a plain total reward.
#pragma once

#include "mobvi/checks/proofs/payoffs.hpp"
#include "mobvi/fast/graphs/web.hpp"

namespace mobvi::fast::detail {

/// One bit per payoff.
using Mask = std::uint32_t;
constexpr std::size_t most_payoffs = 31;

constexpr bool has(Mask mask, std::size_t payoff) { return ((mask >> payoff) & 1U) != 0; }

/// Where nothing is left to be paid. Its one choice has no edges.
constexpr Node finished = 0;

/// A node is a state together with the payoffs that are live there: they have not stopped, and can still be
/// paid. It has a choice for each action, with an edge for each transition. But where Minimizer has several
/// actions, each choice has one edge, to a node that plays just that action.
///
/// Nodes are numbered so that each edge stays in its block, or leads to an earlier one.
struct Arena {
  /// May throw Stopped.
  explicit Arena(checks::PayoffGame played);

  checks::PayoffGame game;
  std::size_t dimension;
  Mask maximized = 0;
  /// The payoffs that some end component pays. Only these can be infinite.
  Mask endless = 0;
  /// For each state, the payoffs that stop there, and those that can be paid from there on.
  std::vector<Mask> stopping;
  std::vector<Mask> payable;

  Web web;
  Node initial = finished;
  bool has_minimizer = false;
  /// Whether the only cycles are loops that cannot be left.
  bool is_acyclic = true;

  /// Indexed by node. A block is a strongly connected component.
  std::vector<State> state;
  std::vector<Mask> live;
  std::vector<std::uint32_t> block;
  std::vector<bool> is_minimizer;
  std::vector<bool> in_end_component;
  /// Indexed by choice: its action, and the live payoffs that it pays.
  std::vector<Action> action;
  std::vector<Mask> paid;
  /// Indexed by edge: a place in the game's table, or the place after the last for the probability 1.
  std::vector<std::uint32_t> probability;

  /// Whether the node stands for one of several actions of Minimizer.
  bool plays_one_option(Node v) const {
    return web.choices(v).size() < game.game.actions(state[v]).size() && v != finished;
  }
  Mask minimized() const { return ~maximized & static_cast<Mask>((std::uint64_t{1} << dimension) - 1); }
  /// The costs on which every cut has a guard.
  Mask guarded() const { return endless & ~maximized; }
};

}  // namespace mobvi::fast::detail
