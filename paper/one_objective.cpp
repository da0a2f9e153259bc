#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "mobvi/formats/pictures/svg_legend.hpp"
#include "mobvi/formats/pictures/svg_plane.hpp"
#include "mobvi/paper/draw_game.hpp"
#include "mobvi/paper/figures.hpp"
#include "mobvi/paper/games.hpp"
#include "mobvi/paper/rows.hpp"
#include "mobvi/reference/find_secs.hpp"

namespace mobvi::paper {
namespace {

using namespace formats::svg;

/// Figure 2 for one choice of α, β and γ.
struct Case {
  std::string ordering;
  Rational alpha;
  Rational beta;
  Rational gamma;
  Game game;

  bool is_case_1() const { return gamma < std::min(alpha, beta); }
};

/// "β<α=γ" for the ranks 1, 0, 1.
std::string ordering_of(const std::array<int, 3>& ranks) {
  const std::array<std::string, 3> names{"α", "β", "γ"};
  std::vector<std::string> levels;
  for (int rank = 0; rank <= std::ranges::max(ranks); ++rank) {
    std::vector<std::string> tied;
    for (std::size_t i = 0; i < 3; ++i) {
      if (ranks[i] == rank) tied.push_back(names[i]);
    }
    if (tied.empty()) return "";
    levels.push_back(join(tied, "="));
  }
  return join(levels, "<");
}

/// The thirteen orderings, ties included.
std::vector<Case> all_cases(const Game& game) {
  const std::array<Rational, 3> level{ratio(3, 10), ratio(3, 5), ratio(4, 5)};
  std::vector<Case> cases;
  for (int code = 0; code < 27; ++code) {
    const std::array<int, 3> ranks{code % 3, code / 3 % 3, code / 9};
    const std::string ordering = ordering_of(ranks);
    if (ordering.empty()) continue;
    const Rational& alpha = level[ranks[0]];
    const Rational& beta = level[ranks[1]];
    const Rational& gamma = level[ranks[2]];
    cases.push_back({ordering, alpha, beta, gamma,
                     with_chances(game, {{"alpha", alpha}, {"beta", beta}, {"gamma", gamma}})});
  }
  // Case 1 of the text comes first.
  std::ranges::stable_sort(cases, {},
                           [](const Case& c) { return std::pair(!c.is_case_1(), c.alpha <= c.beta); });
  return cases;
}

Component pqr(const Game& game) { return {state(game, "p"), state(game, "q"), state(game, "r")}; }

std::string triple(const Point& values) { return mobvi::to_string(values); }

std::string at_pqr(const Game& game, const StateSets& sets) {
  std::vector<std::string> values;
  for (const State s : pqr(game)) values.push_back(show(sets[index(s)]));
  return fmt::format("({})", join(values, ", "));
}

std::string solved_pqr(const Game& game, const Repairs& repairs) {
  std::vector<std::string> values;
  for (const State s : pqr(game)) values.push_back(show(solve(game, s, repairs)));
  return fmt::format("({})", join(values, ", "));
}

/// The paper's equations have α, β and γ as constants, so only p, q and r start from `start`.
StateSets starting_from(const Game& game, const Set& start) {
  StateSets sets = achievable(game);
  for (const State s : pqr(game)) sets[index(s)] = start;
  return sets;
}

StateSets step(const Game& game, const StateSets& sets) { return bellman(Bound(game, sets)); }

void mdp(std::vector<Row>& rows, const Case& c, const Repairs& repairs) {
  const Game game = c.game.with_players(std::vector(c.game.state_count(), Player::maximizer));
  const StateSets upper = starting_from(game, Set::unit_box(1));
  const Rational best = std::max({c.alpha, c.beta, c.gamma});
  const std::string values = triple({best, best, best});
  rows.push_back(
      stated({"Sec. 3.1", "MDP: B(1) at (p, q, r)"}, "(1, 1, 1)", at_pqr(game, step(game, upper))));
  rows.push_back(stated({"Sec. 3.1", "MDP: values, max(α, β, γ)"}, values, solved_pqr(game, repairs)));
  rows.push_back(stated({"Sec. 3.1", "MDP: U after one deflation"}, values,
                        at_pqr(game, deflated(game, achievable(game), upper, repairs))));
}

void values_and_secs(std::vector<Row>& rows, const Case& c, const Repairs& repairs) {
  std::string secs = c.alpha > c.beta ? "{p,r}" : c.alpha < c.beta ? "{p,q}" : "{p,q,r}";
  std::string paper = triple({std::min({c.alpha, c.beta, c.gamma}), c.alpha, c.beta});
  std::string computed = solved_pqr(c.game, repairs);
  const bool case_2 = !c.is_case_1();
  if (case_2) {
    paper += "; " + secs;
    computed +=
        "; " + show(c.game, find_secs(pqr(c.game), Bound(c.game, achievable(c.game)), all_directions(1)));
  }
  rows.push_back(stated({"Sec. 3.2", c.ordering + (case_2 ? ": values; SEC" : ": values")}, paper, computed));
}

/// The text quotes iterates for Case 1, and for Case 2 with α > β.
void iterates(std::vector<Row>& rows, const Case& c, const Repairs& repairs) {
  const Game& game = c.game;
  if (!c.is_case_1() && c.alpha <= c.beta) return;
  const auto topic = [&](const std::string& subject) {
    return Topic{"Sec. 3.2", c.ordering + ": " + subject};
  };
  const StateSets first = step(game, starting_from(game, Set::unit_box(1)));
  const StateSets second = step(game, first);
  const std::string computed = at_pqr(game, first) + "; " + at_pqr(game, second);
  const auto with_second = [&](const Point& values) {
    return triple({c.gamma, 1, 1}) + "; " + triple(values);
  };
  if (c.is_case_1()) {
    rows.push_back(stated(topic("U₁; U₂"), with_second({c.gamma, c.alpha, c.beta}), computed));
    return;
  }

  // U₂(q) = max(γ, α), and the text overlooks that α may be the larger.
  const std::string paper = with_second({c.gamma, c.gamma, c.gamma});
  rows.push_back(c.gamma >= c.alpha
                     ? stated(topic("U₁; U₂"), paper, computed)
                     : corrected(topic("U₁; U₂"), paper, with_second({c.gamma, c.alpha, c.gamma}), computed));

  const StateSets values = achievable(game);
  const std::string fate = step(game, second) != second ? "moves on"
                           : second == values           ? "stays at the values"
                                                        : "stalls above the values";
  rows.push_back(c.gamma > c.beta ? stated(topic("U₂ without deflation"), "stalls above the values", fate)
                                  : corrected(topic("U₂ without deflation"), "stalls above the values",
                                              "stays at the values", fate));
  rows.push_back(stated(topic("U₂ after deflation and one step"), triple({c.beta, c.alpha, c.beta}),
                        at_pqr(game, step(game, deflated(game, values, second, repairs)))));
}

void draw_iterates(Canvas& canvas, const Game& game, const Repairs& repairs) {
  constexpr int last = 4;
  const Plane plane{{510, 290}, 250, axis_up_to("iteration k", last), axis_up_to("bound at p", 1)};
  draw_axes(canvas, plane);
  StateSets lower = starting_from(game, Set::origin(1));
  StateSets stalled = starting_from(game, Set::unit_box(1));
  StateSets upper = stalled;
  std::array<Path, 3> paths;
  for (int k = 0; k <= last; ++k) {
    const auto at = [&](const StateSets& sets) {
      return plane.at({k, sets[index(game.initial())].along({1})});
    };
    paths[0].push_back(at(stalled));
    paths[1].push_back(at(upper));
    paths[2].push_back(at(lower));
    lower = step(game, lower);
    stalled = step(game, stalled);
    upper = deflated(game, lower, step(game, upper), repairs);
  }
  const std::array<Pen, 3> pens{Pen{grey, 2, true}, Pen{vermilion, 3.2}, Pen{blue, 1.6}};
  for (std::size_t i = 0; i < paths.size(); ++i) {
    canvas.line(paths[i], pens[i]);
    for (const Xy p : paths[i]) canvas.dot(p, pens[i].width + 1.4, pens[i].colour);
  }
}

std::string draw(const Case& c, const Repairs& repairs) {
  const Game& game = c.game;
  const auto exit = [](Xy at, const std::string& name, const Rational& value) {
    return Node{at, {name, mobvi::to_string(value)}, true};
  };
  const Diagram diagram{{{state(game, "p"), {{150, 170}, {"p"}}},
                         {state(game, "q"), {{260, 65}, {"q"}}},
                         {state(game, "r"), {{260, 275}, {"r"}}},
                         {state(game, "alpha"), exit({375, 65}, "α", c.alpha)},
                         {state(game, "beta"), exit({375, 275}, "β", c.beta)},
                         {state(game, "gamma"), exit({35, 170}, "γ", c.gamma)}},
                        {21, 21},
                        true};
  Canvas canvas;
  draw_game(canvas, game, diagram);
  draw_iterates(canvas, game, repairs);
  const double height = draw_legend(canvas,
                                    {{Symbol::line, blue, "L"},
                                     {Symbol::line, vermilion, "U with deflation"},
                                     {Symbol::dashes, grey, "U without"}},
                                    345, 790);
  return canvas.document({790, height}, "Figure 2: an end component in which the upper bound stalls");
}

}  // namespace

void one_objective(Reproduction& out, const Repairs& repairs) {
  const std::vector<Case> cases = all_cases(example("figure2"));
  const Case& typical = *std::ranges::find(cases, "β<α<γ", &Case::ordering);
  mdp(out.rows, typical, repairs);
  for (const Case& c : cases) {
    values_and_secs(out.rows, c, repairs);
    iterates(out.rows, c, repairs);
  }
  out.pictures.push_back({"figure2.svg", draw(typical, repairs)});
}

}  // namespace mobvi::paper
