#include "mobvi/fuzz/generators.hpp"

#include <array>
#include <stdexcept>

#include "mobvi/fuzz/workshop.hpp"

namespace mobvi::fuzz {
namespace {

/// A ring whose chords make smaller end components inside it.
void ring(Workshop& w) {
  const std::size_t size = 2 + w.pick(w.dimension() <= 2 ? 5 : 4);
  for (std::size_t i = 0; i < size; ++i) w.add_any_state();
  for (std::size_t i = 0; i < size; ++i) {
    const std::size_t s = w.first_inner() + i;
    w.add_action(s, w.step(w.first_inner() + (i + 1) % size));
    const bool minimizes = w.state(s).player == Player::minimizer;
    if (w.chance(minimizes ? 75 : 30)) w.add_action(s, w.step(w.any_inner()));
    if (w.chance(minimizes ? 25 : 85)) w.add_action(s, w.exit());
  }
}

/// Minimizer sends the play to one of several states that may return it or leave, each favouring another
/// objective. So the best choice depends on the direction.
void hub(Workshop& w) {
  const std::size_t centre = w.add_state(Player::minimizer);
  const std::size_t spokes = 2 + w.pick(2);
  for (std::size_t i = 0; i < spokes; ++i) {
    const std::size_t spoke = w.add_state(Player::maximizer);
    w.add_action(centre, Workshop::to(spoke));
    if (w.chance(90)) w.add_action(spoke, w.step(w.chance(85) ? centre : w.any_inner()));
    Weights favourite = w.lottery(i);
    if (w.chance(60)) favourite[(i + 1) % w.dimension()] += 1;
    w.add_action(spoke, favourite);
    if (w.chance(35)) w.add_action(spoke, w.exit());
  }
}

/// A ring or a hub, sometimes behind a state that belongs to no end component.
void component(Workshop& w) {
  w.chance(50) ? ring(w) : hub(w);
  if (!w.chance(35)) return;
  Weights entry = w.chance(50) ? w.lottery() : Weights{};
  w.weigh(entry, w.any_inner());
  w.weigh(entry, w.first_inner());
  const std::size_t door = w.add_any_state();
  w.add_action(door, entry);
  if (w.chance(50)) w.add_action(door, w.lottery());
  w.start_at(door);
}

/// Calls `change` on each action of an inner state that may end in an outcome.
template <typename Change>
void for_each_exit(Workshop& w, const Change& change) {
  for (std::size_t s = w.first_inner(); s < w.end(); ++s) {
    for (Weights& weights : w.state(s).actions) {
      if (w.is_outcome(weights.begin()->first)) change(weights);
    }
  }
}

void nested(Workshop& w) {
  ring(w);
  // A second component, which the first may enter and which may lead back.
  const std::size_t from = w.any_inner();
  const std::size_t keeper = w.add_state(Player::maximizer);
  const std::size_t other = w.add_any_state();
  w.add_action(from, Workshop::to(keeper));
  w.add_action(keeper, Workshop::to(other));
  w.add_action(keeper, w.lottery());
  w.add_action(other, Workshop::to(keeper));
  // If the way back may fail, the two are strongly connected and yet no end component.
  const std::size_t way = w.pick(4);
  w.add_action(other, way < 2 ? Workshop::to(from) : way == 2 ? w.retry(from) : w.lottery());
}

/// A hub, or two that share a spoke, so that regions come from refining one partition by another.
void crossing(Workshop& w) {
  hub(w);
  if (!w.chance(40)) return;
  const std::size_t shared = w.end() - 1;
  const std::size_t centre = w.end();
  hub(w);
  w.add_action(shared, Workshop::to(centre));
  w.add_action(centre, Workshop::to(shared));
}

void ties(Workshop& w) {
  component(w);
  // Two lotteries and their even mixture, which lies exactly on the edge between them.
  std::array<Weights, 3> pool;
  for (std::size_t i = 0; i < 2; ++i) {
    pool[i][i % w.dimension()] += 1;
    pool[i][w.any_outcome()] += 1;
    for (const auto& [outcome, weight] : pool[i]) pool[2][outcome] += weight;
  }
  for_each_exit(w, [&](Weights& weights) { weights = pool[w.pick(pool.size())]; });
}

void flat(Workshop& w) {
  component(w);
  const std::size_t denied = w.pick(w.dimension());
  for (std::size_t s = 0; s < w.first_inner(); ++s) w.state(s).target_of[denied] = false;
  if (w.chance(50)) {
    // The objective can be reached, but only if Minimizer agrees.
    const std::size_t from = w.any_inner();
    const std::size_t guard = w.add_state(Player::minimizer);
    const std::size_t prize = w.add_state(Player::maximizer);
    w.state(prize).target_of[denied] = true;
    w.add_action(prize, Workshop::to(prize));
    w.add_action(guard, Workshop::to(prize));
    w.add_action(guard, w.retry(guard));
    w.add_action(from, Workshop::to(guard));
  } else {
    const std::size_t looping = w.any_inner();
    w.add_action(looping, w.retry(looping));
  }
}

void inner_targets(Workshop& w) {
  component(w);
  for (std::size_t marks = 1 + w.pick(w.dimension() + 1); marks > 0; --marks) {
    const std::size_t s = w.any_inner();
    w.state(s).target_of[w.pick(w.dimension())] = true;
  }
}

void tiny(Workshop& w) {
  component(w);
  constexpr std::array<std::size_t, 4> scales{1'000, 1'000'000, 1'000'000'007, 1'000'000'000'000};
  for_each_exit(w, [&](Weights& weights) {
    if (!w.chance(60)) return;
    const Rational speck = ratio(1, scales[w.pick(scales.size())]);
    if (w.chance(50)) {
      weights.begin()->second *= speck;
    } else {
      weights[w.any_outcome()] += speck;
    }
  });
}

/// A loop that holds the play for long, in front of the game or on one of its exits. The slowest ones are
/// rare, because exact iteration cannot finish them.
void slow(Workshop& w) {
  w.chance(50) ? ring(w) : hub(w);
  constexpr std::array<std::size_t, 3> holds{9, 19, 29};
  const std::size_t hold = w.chance(4) ? 999'999 : holds[w.pick(holds.size())];
  const bool in_front = w.chance(50);
  const std::size_t from = w.any_inner();
  const std::size_t loop = w.add_any_state();
  for (std::size_t actions = 1 + w.pick(2); actions > 0; --actions) {
    w.add_action(loop,
                 Workshop::or_else(in_front && actions == 1 ? Workshop::to(from) : w.lottery(), loop, hold));
  }
  in_front ? w.start_at(loop) : w.add_action(from, Workshop::to(loop));
}

void mdp(Workshop& w) {
  w.chance(50) ? inner_targets(w) : nested(w);
  for (std::size_t s = w.first_inner(); s < w.end(); ++s) w.state(s).player = Player::maximizer;
}

/// No plan at all, for what the other families overlook.
void loose(Workshop& w) {
  const std::size_t size = 1 + w.pick(w.dimension() <= 2 ? 7 : 4);
  for (std::size_t i = 0; i < size; ++i) w.add_any_state();
  for (std::size_t s = w.first_inner(); s < w.end(); ++s) {
    if (w.chance(15)) w.state(s).target_of[w.pick(w.dimension())] = true;
    if (s + 1 < w.end()) w.add_action(s, Workshop::to(s + 1));
    for (std::size_t actions = 1 + w.pick(2); actions > 0; --actions) {
      w.add_action(s, w.chance(60) ? w.exit() : w.step(w.any_inner()));
    }
  }
}

constexpr std::array<Family, 9> families{{{"loose", loose},
                                          {"crossing", crossing},
                                          {"nested", nested},
                                          {"ties", ties},
                                          {"flat", flat},
                                          {"inner-targets", inner_targets},
                                          {"tiny", tiny},
                                          {"slow", slow},
                                          {"mdp", mdp}}};

}  // namespace

std::span<const Family> classic_families() { return families; }

std::string family_of(std::uint64_t seed) { return families[seed % families.size()].name; }

Game generate(std::uint64_t seed, std::optional<std::size_t> objectives) {
  if (objectives && (*objectives < 1 || *objectives > most_objectives)) {
    throw std::invalid_argument("the generators make games with 1 to 4 objectives");
  }
  Workshop workshop(seed, objectives);
  families[seed % families.size()].make(workshop);
  return workshop.finish();
}

}  // namespace mobvi::fuzz
