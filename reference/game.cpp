#include "mobvi/reference/game.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <mutex>
#include <stdexcept>

namespace mobvi {
namespace {

void require(bool condition, const char* problem) {
  if (!condition) throw std::invalid_argument(problem);
}

std::uint32_t narrow(std::size_t count) {
  require(count < std::numeric_limits<std::uint32_t>::max(), "a game holds fewer than 2^32 transitions");
  return static_cast<std::uint32_t>(count);
}

}  // namespace

class Game::LazyNames {
 public:
  explicit LazyNames(std::function<std::string(State)> namer) : namer_(std::move(namer)) {}

  const std::string& operator[](State s) {
    const std::lock_guard lock(mutex_);
    const auto found = made_.find(s);
    return found != made_.end() ? found->second : made_.emplace(s, namer_(s)).first->second;
  }

 private:
  std::function<std::string(State)> namer_;
  std::mutex mutex_;
  std::unordered_map<State, std::string> made_;
};

const std::string& Game::name(State s) const {
  return graph_->lazy_names ? (*graph_->lazy_names)[s] : graph_->state_names[index(s)];
}

Point Game::indicator(State s) const {
  Point point(dimension());
  for (std::size_t i = 0; i < dimension(); ++i) {
    if (is_target(s, i)) point[i] = 1;
  }
  return point;
}

Game Game::with_objectives(std::vector<Objective> objectives) const {
  for (const Objective& objective : objectives) {
    require(objective.targets.size() == state_count(), "an objective needs one flag per state");
  }
  Game game = *this;
  game.objectives_ = std::move(objectives);
  return game;
}

Game Game::with_players(std::vector<Player> players) const {
  require(players.size() == state_count(), "a game needs one player per state");
  Game game = *this;
  game.players_ = std::move(players);
  return game;
}

Game Game::with_initial(State initial) const {
  require(index(initial) < state_count(), "the initial state is not a state of the game");
  Game game = *this;
  game.initial_ = initial;
  return game;
}

void GameBuilder::name_states_by(std::function<std::string(State)> namer) {
  require(players_.empty(), "the namer must come before the first state");
  graph_.lazy_names = std::make_shared<Game::LazyNames>(std::move(namer));
}

const std::string& GameBuilder::state_name(std::size_t s) const {
  return graph_.lazy_names ? (*graph_.lazy_names)[static_cast<State>(s)] : graph_.state_names[s];
}

State GameBuilder::add_state(std::string name, Player player) {
  finish_action();
  if (!graph_.lazy_names) graph_.state_names.push_back(std::move(name));
  graph_.first_action.push_back(narrow(graph_.action_names.size()));
  players_.push_back(player);
  return State{narrow(players_.size() - 1)};
}

Action GameBuilder::add_action(const std::string& name) {
  require(!players_.empty(), "an action must follow its state");
  finish_action();
  if (!graph_.action_names.empty() && graph_.name_table[graph_.action_names.back()] == name) {
    graph_.action_names.push_back(graph_.action_names.back());
  } else {
    const auto [entry, is_new] = name_ids_.try_emplace(name, narrow(graph_.name_table.size()));
    if (is_new) graph_.name_table.push_back(name);
    graph_.action_names.push_back(entry->second);
  }
  graph_.first_transition.push_back(narrow(graph_.transitions.size()));
  action_open_ = true;
  return Action{narrow(graph_.action_names.size() - 1)};
}

ProbabilityId GameBuilder::intern(const Rational& probability) {
  require(sgn(probability) >= 0, "a probability is negative");
  Rational reduced = probability;
  reduced.canonicalize();
  const auto [entry, is_new] =
      probability_ids_.try_emplace(reduced, ProbabilityId{narrow(graph_.probabilities.size())});
  if (is_new) graph_.probabilities.push_back(std::move(reduced));
  return entry->second;
}

void GameBuilder::add_transition(State target, const Rational& probability) {
  add_transition(target, intern(probability));
}

void GameBuilder::add_transition(State target, ProbabilityId probability) {
  require(action_open_, "a transition must follow its action");
  require(index(probability) < graph_.probabilities.size(), "a probability was not interned here");
  if (sgn(graph_.probabilities[index(probability)]) != 0) graph_.transitions.push_back({target, probability});
}

void GameBuilder::finish_action() {
  if (!action_open_) return;
  action_open_ = false;
  std::vector<Transition>& all = graph_.transitions;
  const std::size_t first = graph_.first_transition.back();
  std::ranges::sort(std::span(all).subspan(first), {}, &Transition::target);
  const auto value = [&](Transition t) -> const Rational& {
    return graph_.probabilities[index(t.probability)];
  };
  std::size_t kept = first;
  for (std::size_t i = first; i < all.size(); ++i) {
    if (kept > first && all[kept - 1].target == all[i].target) {
      all[kept - 1].probability = intern(value(all[kept - 1]) + value(all[i]));
    } else {
      all[kept++] = all[i];
    }
  }
  all.resize(kept);
  check_last_sum();
}

// A large game repeats a few rows of probabilities, and comparing their places is far quicker than adding.
void GameBuilder::check_last_sum() {
  constexpr int hash_bits = 10;
  const std::vector<std::uint32_t>& starts = graph_.first_transition;
  const std::span<const Transition> all = graph_.transitions;
  const auto row = all.subspan(starts.back());
  std::uint64_t hash = 0;
  for (const Transition t : row) hash = (hash + index(t.probability) + 1) * 0x9e3779b97f4a7c15;
  summed_.resize(std::size_t{1} << hash_bits);
  std::uint32_t& known = summed_[hash >> (64 - hash_bits)];
  if (known + 1 < starts.size() &&
      std::ranges::equal(row, all.subspan(starts[known], starts[known + 1] - starts[known]), {},
                         &Transition::probability, &Transition::probability)) {
    return;
  }
  Rational sum;
  for (const Transition t : row) sum += graph_.probabilities[index(t.probability)];
  if (sum != 1) {
    throw std::invalid_argument(fmt::format("the probabilities of action '{}' in state '{}' sum to {}",
                                            graph_.name_table[graph_.action_names.back()],
                                            state_name(players_.size() - 1), to_string(sum)));
  }
  known = narrow(starts.size() - 1);
}

Game GameBuilder::build(State initial, std::vector<Objective> objectives) && {
  finish_action();
  graph_.first_action.push_back(narrow(graph_.action_names.size()));
  graph_.first_transition.push_back(narrow(graph_.transitions.size()));
  for (std::size_t s = 0; s < players_.size(); ++s) {
    if (graph_.first_action[s] == graph_.first_action[s + 1]) {
      throw std::invalid_argument(fmt::format("state '{}' has no action", state_name(s)));
    }
  }
  for (const Transition& t : graph_.transitions) {
    require(index(t.target) < players_.size(), "a transition leads to a state that was never added");
  }
  Game game;
  game.graph_ = std::make_shared<const Game::Graph>(std::move(graph_));
  game.players_ = std::move(players_);
  return game.with_initial(initial).with_objectives(std::move(objectives));
}

StateMask reachable_states(const Game& game) {
  StateMask seen(game.state_count());
  std::vector<State> open{game.initial()};
  seen[index(game.initial())] = true;
  while (!open.empty()) {
    const State s = open.back();
    open.pop_back();
    for (const Action a : game.actions(s)) {
      for (const Transition t : game.transitions(a)) {
        if (!seen[index(t.target)]) open.push_back(t.target);
        seen[index(t.target)] = true;
      }
    }
  }
  return seen;
}

}  // namespace mobvi
