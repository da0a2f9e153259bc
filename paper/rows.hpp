// The three ways to compare with the paper, and the notation of the table.
#pragma once

#include "mobvi/paper/reproduce.hpp"
#include "mobvi/reference/graphs/end_components.hpp"
#include "mobvi/reference/runs/result.hpp"

namespace mobvi::paper {

struct Topic {
  std::string place;
  std::string subject;
};

/// The paper states an exact value.
Row stated(Topic topic, const std::string& paper, std::string computed);

/// The paper is wrong, and `documented` is right.
Row corrected(Topic topic, std::string paper, std::string documented, std::string computed);

/// The paper only draws these points: each must be within `tolerance`, in every coordinate, of the computed
/// point at its position in the list.
Row drawn(Topic topic, const std::vector<Point>& paper, const Rational& tolerance,
          const std::vector<Point>& computed);

std::string join(const std::vector<std::string>& parts, const std::string& separator);

/// All of these are exact, so equal texts mean equal values.
std::string show(bool fact);
/// "(0, 1) (1, 0)".
std::string show(const std::vector<Point>& points);
/// A number for one objective, else the vertices.
std::string show(const Set& set);
/// One set if the two are equal.
std::string show(const Bounds& bounds);
/// "{p,q}".
std::string show(const Game& game, const Component& states);
std::string show(const Game& game, const std::vector<Component>& components);

/// A point from decimals or fractions.
Point point(const std::vector<std::string>& coordinates);

}  // namespace mobvi::paper
