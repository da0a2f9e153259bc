// Bounds as short tables for people.
#pragma once

#include <string>
#include <vector>

#include "mobvi/checks/proofs/frontier.hpp"
#include "mobvi/cli/arguments.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/reference/runs/result.hpp"

namespace mobvi::cli {

/// "1", "1/2 = 0.5" or "1/3 ~ 0.333333". A long fraction shows only its decimal, as "~0.333333".
std::string fraction_and_decimal(const Rational& x, formats::Rounding rounding, int digits = 6);

/// Six significant digits, or as many as tell bounds with this gap apart.
int digits_to_show(const Rational& gap);

/// "0" or "at most 0.000976563".
std::string gap_text(const Rational& gap);

/// Prints the vertices of both bounds, then their values along the directions. Decimals are rounded outward.
void print_bounds(const Game& game, const Bounds& bounds, const Rational& gap,
                  const std::vector<Point>& directions);

/// The same for objectives of either sense. Each decimal is rounded to the side that keeps its bound true.
void print_bounds(const std::vector<std::string>& names, const checks::FrontierBounds& bounds,
                  const std::optional<Rational>& gap);

/// "1, 2/3" as a point. Throws InputError unless it has so many coordinates.
Point read_point(const std::string& text, std::size_t dimension);

class DirectionArguments {
 public:
  void declare(Arguments& arguments);
  /// Throws InputError unless each --direction is a direction of the game.
  std::vector<Point> directions(const Game& game) const;

 private:
  std::vector<std::string> texts_;
};

}  // namespace mobvi::cli
