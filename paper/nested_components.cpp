#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "mobvi/formats/text/number.hpp"
#include "mobvi/paper/draw_game.hpp"
#include "mobvi/paper/figures.hpp"
#include "mobvi/paper/games.hpp"
#include "mobvi/paper/rows.hpp"
#include "mobvi/reference/best_exit.hpp"
#include "mobvi/reference/find_secs.hpp"

namespace mobvi::paper {
namespace {

using namespace formats::svg;

/// A state as Figure 8 shows it. The paper leaves the states unnamed.
struct Inscription {
  const char* state;
  const char* value;
  const char* upper;
  Xy centre;
};

constexpr std::array<Inscription, 10> inscriptions{{{"s0", "1/10", "2/5", {55, 250}},
                                                    {"s1", "1/5", "4/5", {240, 250}},
                                                    {"s2", "1/5", "4/5", {340, 140}},
                                                    {"s3", "1/5", "4/5", {340, 250}},
                                                    {"s4", "1/5", "4/5", {490, 140}},
                                                    {"s5", "1/5", "4/5", {490, 250}},
                                                    {"s6", "2/5", "1", {630, 250}},
                                                    {"s7", "2/5", "1", {750, 185}},
                                                    {"s8", "2/5", "1", {870, 185}},
                                                    {"s9", "2/5", "1", {750, 315}}}};

/// The sets of the appendix's proof.
struct ProofSets {
  Component x;
  Component x_prime;
  Component y;
  std::vector<Component> z;
};

Rational value_at(const StateSets& sets, State s) { return sets[index(s)].along({1}); }

template <typename Measure>
Component argmax(const Component& states, const Measure& measure) {
  Rational best;
  for (const State s : states) best = std::max<Rational>(best, measure(s));
  Component found = states;
  std::erase_if(found, [&](State s) { return measure(s) != best; });
  return found;
}

/// The MECs of the game restricted to `within` that no action leaves for another state of `within`.
std::vector<Component> bottom_mecs(const Game& game, const Component& within) {
  std::vector<Component> mecs = maximal_end_components(game, within, [](State, Action) { return true; });
  std::erase_if(mecs, [&](const Component& mec) {
    return std::ranges::any_of(mec, [&](State s) {
      return std::ranges::any_of(game.actions(s),
                                 [&](Action a) { return exits(game, a, mec) && !exits(game, a, within); });
    });
  });
  return mecs;
}

ProofSets proof_sets(const Game& game, const StateSets& values, const StateSets& upper) {
  ProofSets sets;
  sets.x = argmax({game.states().begin(), game.states().end()},
                  [&](State s) { return Rational(value_at(upper, s) - value_at(values, s)); });
  sets.x_prime = bottom_mecs(game, sets.x).at(0);
  sets.y = argmax(sets.x_prime, [&](State s) { return value_at(upper, s); });
  sets.z = bottom_mecs(game, sets.y);
  return sets;
}

std::string draw(const Game& game, const StateSets& values, const StateSets& upper, const ProofSets& sets) {
  const auto decimal = [](const StateSets& x, State s) { return formats::to_decimal(value_at(x, s)); };
  Diagram diagram{{}, {35, 23}};
  for (const Inscription& inscription : inscriptions) {
    const State s = state(game, inscription.state);
    diagram.nodes[s] = {inscription.centre, {game.name(s), decimal(values, s) + " / " + decimal(upper, s)}};
  }
  const std::map<std::string, Xy> exit_places{{"sink", {85, 350}},   {"exit4", {490, 22}},
                                              {"exit5", {490, 432}}, {"exit7", {750, 22}},
                                              {"goal", {870, 22}},   {"exit9", {750, 432}}};
  for (const auto& [name, centre] : exit_places) {
    diagram.nodes[state(game, name)] = {centre, {decimal(values, state(game, name))}, true};
  }
  Canvas canvas;
  draw_frame(canvas, game, diagram, sets.x, "X", 66, blue);
  draw_frame(canvas, game, diagram, sets.x_prime, "X′", 49, green);
  draw_frame(canvas, game, diagram, sets.y, "Y", 32, vermilion);
  for (std::size_t i = 0; i < sets.z.size(); ++i) {
    draw_frame(canvas, game, diagram, sets.z[i], fmt::format("Z{}", i + 1), 18, purple);
  }
  draw_game(canvas, game, diagram);
  canvas.text({20, 432}, "Each state shows A / U.", {13, Anchor::start});
  return canvas.document({990, 455}, "Figure 8: the sets in the proof of convergence from above");
}

}  // namespace

void nested_components(Reproduction& out, const Repairs& repairs) {
  const Game game = example("figure8");
  const StateSets values = achievable(game);
  StateSets upper = values;
  std::vector<std::string> paper_values;
  std::vector<std::string> solved;
  for (const Inscription& inscription : inscriptions) {
    const State s = state(game, inscription.state);
    upper[index(s)] = Set::box(point({inscription.upper}));
    paper_values.emplace_back(inscription.value);
    solved.push_back(show(solve(game, s, repairs)));
  }
  const auto add = [&](const std::string& subject, const std::string& paper, const std::string& computed) {
    out.rows.push_back(stated({"Fig. 8", subject}, paper, computed));
  };
  add("values of s0 to s9", join(paper_values, " "), join(solved, " "));
  add("the inscribed U is a fixpoint of B other than A", "yes",
      show(bellman(Bound(game, upper)) == upper && upper != values));

  const ProofSets sets = proof_sets(game, values, upper);
  add("X", "{s1,s2,s3,s4,s5,s6,s7,s8,s9}", show(game, sets.x));
  add("X′", "{s4,s5,s6,s7,s8,s9}", show(game, sets.x_prime));
  add("Y", "{s6,s7,s8,s9}", show(game, sets.y));
  add("Z1 Z2", "{s7,s8} {s9}", show(game, sets.z));

  const Bound true_values(game, values);
  const std::vector<Component> candidates = find_secs(sets.x_prime, true_values, all_directions(1));
  const StateSets after = deflated(game, values, upper, repairs);
  for (const Component& z : sets.z) {
    const auto holds_in_z = [&](const auto& fact) { return show(std::ranges::all_of(z, fact)); };
    const Set exit = best_exit(z, Bound(game, upper));
    add(show(game, z) + " is a SEC; is found; is deflated", "yes; yes; yes",
        holds_in_z([&](State s) { return true_values(s) == best_exit(z, true_values); }) + "; " +
            show(std::ranges::count(candidates, z) == 1) + "; " +
            holds_in_z([&](State s) { return after[index(s)] == exit && exit != upper[index(s)]; }));
  }

  const State s0 = game.initial();
  out.rows.push_back(corrected({"Alg. 2", "U(s0) of Fig. 8 after deflation as printed"},
                               "at least A(s0) = " + show(values[index(s0)]) + ", as deflation is sound", "0",
                               show(deflated(game, values, upper, Repairs::as_printed())[index(s0)])));
  out.pictures.push_back({"figure8.svg", draw(game, values, upper, sets)});
}

}  // namespace mobvi::paper
