// A game at given positions, as in Figures 2 and 8.
#pragma once

#include <map>

#include "mobvi/formats/pictures/svg_canvas.hpp"
#include "mobvi/reference/graphs/end_components.hpp"

namespace mobvi::paper {

struct Node {
  formats::svg::Xy centre;
  std::vector<std::string> lines;
  /// An exit is bare text, and its actions are not drawn.
  bool is_exit = false;
};

struct Diagram {
  /// Every successor of a state that is no exit needs a node.
  std::map<State, Node> nodes;
  /// Half of a state's width and height.
  formats::svg::Xy radius;
  bool names_actions = false;
};

void draw_game(formats::svg::Canvas& canvas, const Game& game, const Diagram& diagram);

/// A named rectangle around some states and their loops.
void draw_frame(formats::svg::Canvas& canvas, const Game& game, const Diagram& diagram,
                const Component& states, const std::string& name, double margin, formats::svg::Colour colour);

}  // namespace mobvi::paper
