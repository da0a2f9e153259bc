// Compares another solver's lower bounds with the reference's, iterate by iterate.
#include <iostream>
#include <mobvi/checks/invariants/invariants.hpp>

using namespace mobvi;

namespace {

/// Maximizer picks one of two targets, and each try succeeds with probability 1/2.
Game two_coins() {
  GameBuilder builder;
  const State start = builder.add_state("start", Player::maximizer);
  for (const State goal : {State{1}, State{2}}) {
    builder.add_action(goal == State{1} ? "left" : "right");
    builder.add_transition(start, ratio(1, 2));
    builder.add_transition(goal, ratio(1, 2));
  }
  for (const char* name : {"first", "second"}) {
    const State goal = builder.add_state(name, Player::maximizer);
    builder.add_action("stay");
    builder.add_transition(goal, 1);
  }
  return std::move(builder).build(start, {{"t1", {false, true, false}}, {"t2", {false, false, true}}});
}

/// Stands for the solver under test: its lower bound at the start after k iterations.
Set your_lower_bound(std::uint64_t k) {
  const Rational success = 1 - ratio(1, Integer(1) << (k - 1));
  return Set::below({{success, 0}, {0, success}});
}

struct Comparison : Observer {
  void observe(const Iteration& iteration) override {
    if (iteration.lower[0] != your_lower_bound(iteration.number)) ++differences;
  }
  int differences = 0;
};

}  // namespace

int main() try {
  Comparison comparison;
  const Result result = checks::solve_checked(two_coins(), {.epsilon = ratio(1, 100)}, {}, {&comparison});
  if (result.status != Status::converged || comparison.differences > 0) {
    std::cout << to_string(result.status) << ", with " << comparison.differences << " differences\n";
    return 1;
  }
  std::cout << "all " << result.iterations << " iterates agree\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
