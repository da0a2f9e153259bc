#include "mobvi/formats/pictures/graphviz.hpp"

#include <fmt/core.h>

#include "mobvi/formats/pictures/svg_canvas.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/formats/text/source.hpp"
#include "mobvi/reference/graphs/end_components.hpp"

namespace mobvi::formats {
namespace {

/// A name inside a quoted label, where Graphviz would act on backslashes and on entities such as &lt;.
std::string escaped(std::string_view name) {
  std::string out;
  for (const char c : svg::legible(name, 80)) {
    if (c == '"' || c == '\\') out += '\\';
    out += c;
    if (c == '&') out += "amp;";
  }
  return out;
}

std::string probability_label(const Rational& p) {
  std::string exact = to_string(p);
  if (exact.size() <= 12) return exact;
  // Rounding must not make a probability look certain.
  return p > ratio(999, 1000) ? "≈1 − " + to_decimal(1 - p) : "≈" + to_decimal(p);
}

std::string state_node(const Game& game, State s) {
  std::string objectives;
  bool target = false;
  for (const Objective& objective : game.objectives()) {
    if (!objective.targets[index(s)]) continue;
    objectives += (target ? ", " : "") + escaped(objective.name);
    target = true;
  }
  return fmt::format("  s{} [label=\"{}{}\", shape={}{}];\n", index(s), escaped(game.name(s)),
                     target ? "\\n{" + objectives + "}" : "",
                     game.player(s) == Player::maximizer ? "box" : "ellipse",
                     target ? ", peripheries=2, fillcolor=\"#fff1cc\"" : "");
}

/// An action with several successors branches at a dot.
std::string action_edges(const Game& game, State s, Action a) {
  const auto transitions = game.transitions(a);
  const std::string name = escaped(game.name(a));
  if (transitions.size() == 1) {
    return fmt::format("  s{} -> s{} [label=\" {} \"];\n", index(s), index(transitions[0].target), name);
  }
  std::string out = fmt::format(
      "  a{0} [shape=point, width=0.07, fillcolor=black];\n"
      "  s{1} -> a{0} [label=\" {2} \", arrowhead=none];\n",
      index(a), index(s), name);
  for (const Transition t : transitions) {
    out += fmt::format("  a{} -> s{} [label=\" {} \", color=\"#777777\", fontcolor=\"#555555\"];\n", index(a),
                       index(t.target), probability_label(game.probability(t)));
  }
  return out;
}

}  // namespace

std::string to_dot(const Game& game, std::size_t max_states) {
  if (game.state_count() > max_states || (game.transition_count() + 9) / 10 > max_states) {
    throw InputError(fmt::format(
        "the game is too large to draw: it has {} states and {} transitions, and the limits are {} and {}",
        game.state_count(), game.transition_count(), max_states, 10 * max_states));
  }
  std::string out = R"(digraph game {
  graph [rankdir=LR, fontname="Helvetica", fontsize=10, nodesep=0.3, ranksep=0.35, pad=0.15,
         label="\nbox: Maximizer   ellipse: Minimizer   double border: target\nblue frame: maximal end component"];
  node [fontname="Helvetica", fontsize=12, style=filled, fillcolor=white, width=0.45, height=0.45];
  edge [fontname="Helvetica", fontsize=10, arrowsize=0.7];
  start [shape=point, style=invis, width=0];
)";
  for (const State s : game.states()) out += state_node(game, s);
  out += fmt::format("  start -> s{};\n", index(game.initial()));
  for (const State s : game.states()) {
    for (const Action a : game.actions(s)) out += action_edges(game, s, a);
  }
  for (const Component& mec : maximal_end_components(game)) {
    out += fmt::format(
        "  subgraph cluster_{} {{\n"
        "    graph [label=\"\", style=\"rounded,filled\", color=\"#0072b2\", fillcolor=\"#e3f0f8\"];\n"
        "   ",
        index(mec.front()));
    for (const State s : mec) {
      out += fmt::format(" s{};", index(s));
      for (const Action a : game.actions(s)) {
        if (game.transitions(a).size() > 1 && !exits(game, a, mec)) out += fmt::format(" a{};", index(a));
      }
    }
    out += "\n  }\n";
  }
  return out + "}\n";
}

}  // namespace mobvi::formats
