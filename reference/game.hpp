// A stochastic game together with its reachability objectives (Sections 2.1 and 2.3 of the paper).
#pragma once

#include <cstdint>
#include <functional>
#include <iterator>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "mobvi/reference/sets/rational.hpp"

namespace mobvi {

enum class State : std::uint32_t {};

/// Actions are numbered across the whole game, so each belongs to one state.
enum class Action : std::uint32_t {};

/// A place in a game's table of distinct probabilities.
enum class ProbabilityId : std::uint32_t {};

enum class Player : std::uint8_t { maximizer, minimizer };

constexpr std::size_t index(State s) { return static_cast<std::size_t>(s); }
constexpr std::size_t index(Action a) { return static_cast<std::size_t>(a); }
constexpr std::size_t index(ProbabilityId p) { return static_cast<std::size_t>(p); }

/// Consecutive states or actions.
template <typename Id>
class IdRange {
 public:
  struct Iterator {
    using iterator_category = std::forward_iterator_tag;
    using value_type = Id;
    using difference_type = std::ptrdiff_t;
    using pointer = void;
    using reference = Id;
    std::size_t position = 0;
    Id operator*() const { return static_cast<Id>(position); }
    Iterator& operator++() {
      ++position;
      return *this;
    }
    Iterator operator++(int) { return {position++}; }
    bool operator==(const Iterator&) const = default;
  };

  IdRange(std::size_t first, std::size_t last) : first_(first), last_(last) {}
  Iterator begin() const { return {first_}; }
  Iterator end() const { return {last_}; }
  std::size_t size() const { return last_ - first_; }
  Id operator[](std::size_t i) const { return static_cast<Id>(first_ + i); }

 private:
  std::size_t first_;
  std::size_t last_;
};

struct Transition {
  State target;
  ProbabilityId probability;
};

/// One flag per state.
using StateMask = std::vector<bool>;

/// Reach a state of `targets`. Targets may be left again, and may overlap with those of other objectives.
struct Objective {
  std::string name;
  StateMask targets;
};

/// Immutable. Every state has an action, and every action a distribution over distinct successors, sorted
/// by state, with positive probabilities. Copies share the graph.
class Game {
 public:
  std::size_t state_count() const { return players_.size(); }
  std::size_t action_count() const { return graph_->action_names.size(); }
  std::size_t transition_count() const { return graph_->transitions.size(); }
  /// The number of objectives.
  std::size_t dimension() const { return objectives_.size(); }

  State initial() const { return initial_; }
  IdRange<State> states() const { return {0, state_count()}; }
  Player player(State s) const { return players_[index(s)]; }
  const std::string& name(State s) const;

  /// Av(s).
  IdRange<Action> actions(State s) const {
    return {graph_->first_action[index(s)], graph_->first_action[index(s) + 1]};
  }
  const std::string& name(Action a) const { return graph_->name_table[graph_->action_names[index(a)]]; }

  /// δ(s, a).
  std::span<const Transition> transitions(Action a) const {
    const Transition* all = graph_->transitions.data();
    return {all + graph_->first_transition[index(a)], all + graph_->first_transition[index(a) + 1]};
  }
  const Rational& probability(Transition t) const { return graph_->probabilities[index(t.probability)]; }
  /// The table that ProbabilityId points into.
  const std::vector<Rational>& probabilities() const { return graph_->probabilities; }

  const std::vector<Objective>& objectives() const { return objectives_; }
  bool is_target(State s, std::size_t objective) const { return objectives_[objective].targets[index(s)]; }
  /// The paper's 1_T(s).
  Point indicator(State s) const;

  /// The same graph with one part replaced. These throw std::invalid_argument if the part does not fit.
  Game with_objectives(std::vector<Objective> objectives) const;
  Game with_players(std::vector<Player> players) const;
  Game with_initial(State initial) const;

 private:
  friend class GameBuilder;
  class LazyNames;
  struct Graph {
    /// Empty if there are lazy ones.
    std::vector<std::string> state_names;
    std::shared_ptr<LazyNames> lazy_names;
    std::vector<std::uint32_t> first_action;
    std::vector<std::uint32_t> action_names;
    std::vector<std::string> name_table;
    std::vector<std::uint32_t> first_transition;
    std::vector<Transition> transitions;
    std::vector<Rational> probabilities;
  };
  Game() = default;

  std::shared_ptr<const Graph> graph_;
  std::vector<Player> players_;
  std::vector<Objective> objectives_;
  State initial_{};
};

/// Builds a game in order: a state, then each of its actions followed by that action's transitions.
/// A transition may name a state that is added later. Equal successors add up; zero probabilities vanish.
/// Misuse throws std::invalid_argument.
class GameBuilder {
 public:
  State add_state(std::string name, Player player);
  Action add_action(const std::string& name);
  void add_transition(State target, const Rational& probability);

  /// For large games, before the first state: `namer` names a state when someone asks, and the names that
  /// add_state is given are ignored.
  void name_states_by(std::function<std::string(State)> namer);
  /// For large games: look each probability up once.
  ProbabilityId intern(const Rational& probability);
  void add_transition(State target, ProbabilityId probability);

  /// Refuses a state with no action, an unknown successor and a distribution that does not sum to 1.
  Game build(State initial, std::vector<Objective> objectives = {}) &&;

 private:
  void finish_action();
  void check_last_sum();
  const std::string& state_name(std::size_t s) const;

  Game::Graph graph_;
  std::vector<Player> players_;
  std::map<Rational, ProbabilityId> probability_ids_;
  std::unordered_map<std::string, std::uint32_t> name_ids_;
  bool action_open_ = false;
  /// By a hash of its probabilities, an action whose sum is known to be 1.
  std::vector<std::uint32_t> summed_;
};

/// The states that some play from the initial state visits.
StateMask reachable_states(const Game& game);

}  // namespace mobvi
