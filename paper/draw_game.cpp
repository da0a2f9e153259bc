#include "mobvi/paper/draw_game.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace mobvi::paper {
namespace {

using namespace formats::svg;

constexpr Pen pen{ink, 1.2};
constexpr double loop_width = 28;
constexpr int samples = 80;

bool leads_to(const Game& game, State from, State to) {
  return std::ranges::any_of(game.actions(from), [&](Action a) {
    return std::ranges::any_of(game.transitions(a), [&](Transition t) { return t.target == to; });
  });
}

bool covers(const Game& game, const Diagram& diagram, State s, Xy p, double margin) {
  const Node& node = diagram.nodes.at(s);
  const Xy d = p - node.centre;
  if (node.is_exit) return std::hypot(d.x, d.y) < 12 + margin;
  const double x = std::abs(d.x) / (diagram.radius.x + margin);
  const double y = std::abs(d.y) / (diagram.radius.y + margin);
  return (game.player(s) == Player::maximizer ? std::max(x, y) : std::hypot(x, y)) < 1;
}

/// A parabola whose middle is `bend` pixels to the left of the straight way.
Path curve(Xy from, Xy to, double bend) {
  const Xy run = to - from;
  const Xy left = (1 / std::hypot(run.x, run.y)) * Xy{run.y, -run.x};
  Path path;
  for (int i = 0; i <= samples; ++i) {
    const double t = static_cast<double>(i) / samples;
    path.push_back(from + t * run + 4 * t * (1 - t) * bend * left);
  }
  return path;
}

Path ellipse(Xy centre, Xy radius) {
  Path path;
  for (int i = 0; i < samples; ++i) {
    const double angle = 2 * std::numbers::pi * i / samples;
    path.push_back(centre + Xy{-radius.x * std::cos(angle), -radius.y * std::sin(angle)});
  }
  return path;
}

/// Straight if the way is free and no edge comes back, else bent.
double bend_for(const Game& game, const Diagram& diagram, State from, State to) {
  if (!diagram.nodes.at(to).is_exit && leads_to(game, to, from)) return 15;
  for (const double bend : {0.0, 26.0, -26.0}) {
    const Path path = curve(diagram.nodes.at(from).centre, diagram.nodes.at(to).centre, bend);
    const bool blocked = std::ranges::any_of(diagram.nodes, [&](const auto& other) {
      return other.first != from && other.first != to &&
             std::ranges::any_of(path, [&](Xy p) { return covers(game, diagram, other.first, p, 12); });
    });
    if (!blocked) return bend;
  }
  return 0;
}

void draw_action(Canvas& canvas, const Game& game, const Diagram& diagram, State s, Action a) {
  const Xy from = diagram.nodes.at(s).centre;
  const auto arrow_to = [&](State target, Path path) {
    std::erase_if(
        path, [&](Xy p) { return covers(game, diagram, s, p, 0) || covers(game, diagram, target, p, 0); });
    canvas.arrow(path, pen);
  };
  const auto transitions = game.transitions(a);
  const State target = transitions[0].target;
  if (transitions.size() > 1) {
    const Xy fork = from + Xy{diagram.radius.x + 26, 0};
    canvas.line({from, fork}, pen);
    canvas.dot(fork, 3, ink);
    for (const Transition t : transitions) {
      const Xy to = diagram.nodes.at(t.target).centre;
      arrow_to(t.target, curve(fork, to, 0));
      canvas.text(curve(fork, to, 13)[samples * 2 / 5], mobvi::to_string(game.probability(t)), {11});
    }
  } else if (target == s) {
    arrow_to(s, ellipse(from + Xy{diagram.radius.x + loop_width - 18, 0}, {18, 12}));
  } else {
    const Xy to = diagram.nodes.at(target).centre;
    const double bend = bend_for(game, diagram, s, target);
    arrow_to(target, curve(from, to, bend));
    if (diagram.names_actions) canvas.text(curve(from, to, bend + 11)[samples / 2], game.name(a));
  }
}

}  // namespace

void draw_game(Canvas& canvas, const Game& game, const Diagram& diagram) {
  for (const auto& [s, node] : diagram.nodes) {
    if (node.is_exit) continue;
    for (const Action a : game.actions(s)) draw_action(canvas, game, diagram, s, a);
  }
  for (const auto& [s, node] : diagram.nodes) {
    if (!node.is_exit) {
      const Path shape = game.player(s) == Player::maximizer
                             ? rectangle(node.centre - diagram.radius, node.centre + diagram.radius)
                             : ellipse(node.centre, diagram.radius);
      canvas.fill({shape}, white);
      canvas.outline(shape, pen);
    }
    Xy at = node.centre - Xy{0, 7.5 * static_cast<double>(node.lines.size() - 1)};
    for (const std::string& line : node.lines) {
      canvas.text(at, line, {node.lines.size() > 1 ? 12.0 : 15.0});
      at.y += 15;
    }
  }
}

void draw_frame(Canvas& canvas, const Game& game, const Diagram& diagram, const Component& states,
                const std::string& name, double margin, Colour colour) {
  Xy low = diagram.nodes.at(states.at(0)).centre;
  Xy high = low;
  for (const State s : states) {
    const Xy centre = diagram.nodes.at(s).centre;
    low = {std::min(low.x, centre.x), std::min(low.y, centre.y)};
    high = {std::max(high.x, centre.x + (leads_to(game, s, s) ? loop_width : 0)), std::max(high.y, centre.y)};
  }
  const Xy room = diagram.radius + Xy{margin, margin};
  const Path frame = rectangle(low - room, high + room);
  canvas.fill({frame}, mix(white, colour, 0.06));
  canvas.outline(frame, {colour, 1.3});
  canvas.text(high + room - Xy{4, 9}, name, {13, Anchor::end, colour});
}

}  // namespace mobvi::paper
