// Families that linger over many states, and those for which more is known than for the classic ones.
#include "mobvi/fuzz/workshop.hpp"

namespace mobvi::fuzz {
namespace {

/// Adds states in a row, and returns the first.
std::size_t add_states(Workshop& w, std::size_t count) {
  const std::size_t first = w.end();
  for (std::size_t i = 0; i < count; ++i) w.add_state(Player::maximizer);
  return first;
}

/// Gives a few states a second action: a way out, a jump, or one like the first with other odds. Few choices
/// keep the exact values within reach. Half the games stay MDPs.
void add_choices(Workshop& w) {
  const bool is_game = w.chance(50);
  for (std::size_t choices = 2 + w.pick(3); choices > 0; --choices) {
    const std::size_t s = w.any_inner();
    if (is_game && w.chance(50)) w.state(s).player = Player::minimizer;
    Weights other = w.state(s).actions[0];
    const std::size_t way = w.pick(3);
    if (way == 0) other = w.lottery();
    if (way == 1) other = Workshop::to(w.any_inner());
    if (way == 2) w.weigh(other, w.chance(50) ? other.begin()->first : other.rbegin()->first);
    w.add_action(s, other);
  }
}

/// A fair walk along a corridor, which takes about the square of its length to leave.
void walk(Workshop& w) {
  const std::size_t length = 8 + w.pick(45);
  const std::size_t first = add_states(w, length);
  w.add_action(first, Workshop::or_else(w.lottery(0), first + 1, 1));
  for (std::size_t s = first + 1; s + 1 < w.end(); ++s) w.add_action(s, {{s - 1, 1}, {s + 1, 1}});
  w.add_action(w.end() - 1, Workshop::or_else(w.lottery(1), w.end() - 2, 1));
  add_choices(w);
  w.start_at(first + length / 2);
}

/// Each step may throw the play back to the start, so the time to the end is exponential in the length.
void restart(Workshop& w) {
  const std::size_t first = add_states(w, 5 + w.pick(20));
  const std::size_t odds = 1 + w.pick(2);
  for (std::size_t s = first; s + 1 < w.end(); ++s) w.add_action(s, {{first, 1}, {s + 1, odds}});
  for (std::size_t i = 0; i < 2; ++i) w.add_action(w.end() - 1, w.lottery(i));
  add_choices(w);
}

/// A long cycle that leaks a little at a few places.
void orbit(Workshop& w) {
  const std::size_t length = 8 + w.pick(45);
  const std::size_t first = add_states(w, length);
  constexpr std::array<std::size_t, 4> holds{99, 999, 9'999, 999'999};
  const std::size_t hold = holds[w.pick(holds.size())];
  for (std::size_t i = 0; i < length; ++i) {
    const std::size_t next = first + (i + 1) % length;
    w.add_action(first + i,
                 i % (length / 3) == 0 ? Workshop::or_else(w.lottery(i), next, hold) : Workshop::to(next));
  }
  add_choices(w);
}

/// A small grid with a choice in every cell, on which moves slip. Its corners lead out.
void slip(Workshop& w) {
  const std::size_t side = 3 + w.pick(2);
  const std::size_t first = add_states(w, side * side);
  const std::size_t grip = 1 + w.pick(8);
  std::size_t corners = 0;
  for (std::size_t s = first; s < w.end(); ++s) {
    const std::size_t x = (s - first) % side;
    const std::size_t y = (s - first) / side;
    if (x % (side - 1) == 0 && y % (side - 1) == 0) {
      w.add_action(s, w.lottery(corners++));
      continue;
    }
    const std::array around{x > 0 ? s - 1 : s, x + 1 < side ? s + 1 : s, y > 0 ? s - side : s,
                            y + 1 < side ? s + side : s};
    const std::size_t way = w.pick(around.size());
    for (const std::size_t turn : {0, 1}) {
      Weights weights;
      for (const std::size_t next : around) weights[next] += 1;
      weights[around[(way + turn) % around.size()]] += 4 * grip;
      w.add_action(s, weights);
    }
  }
  for (std::size_t foes = w.pick(3); foes > 0; --foes) w.state(w.any_inner()).player = Player::minimizer;
  w.start_at(first + side + 1);
}

/// Choices everywhere, and `onward` says where a state's action may lead.
template <typename Onward>
void branch(Workshop& w, std::size_t size, const Onward& onward) {
  for (std::size_t i = 0; i < size; ++i) w.add_any_state();
  for (std::size_t s = w.first_inner(); s < w.end(); ++s) {
    if (w.chance(20)) w.state(s).target_of[w.pick(w.dimension())] = true;
    for (std::size_t actions = w.chance(20) ? 3 : 2; actions > 0; --actions) w.add_action(s, onward(s));
  }
}

void acyclic(Workshop& w) {
  branch(w, 2 + w.pick(w.dimension() <= 2 ? 7 : 4), [&](std::size_t s) {
    if (s + 1 == w.end() || w.chance(20)) return w.lottery();
    Weights weights = w.chance(25) ? w.lottery() : Weights{};
    for (std::size_t more = 1 + w.pick(2); more > 0; --more)
      w.weigh(weights, s + 1 + w.pick(w.end() - s - 1));
    return weights;
  });
}

/// Every action may end the play, so there is no end component but the outcomes.
void stopping(Workshop& w) {
  branch(w, 2 + w.pick(3), [&](std::size_t) { return w.chance(25) ? w.lottery() : w.retry(w.any_inner()); });
}

constexpr std::array<Family, 6> families{{{"acyclic", acyclic},
                                          {"stopping", stopping},
                                          {"walk", walk},
                                          {"restart", restart},
                                          {"orbit", orbit},
                                          {"slip", slip}}};

}  // namespace

std::span<const Family> further_families() { return families; }

}  // namespace mobvi::fuzz
