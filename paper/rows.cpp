#include "mobvi/paper/rows.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/formats/text/number.hpp"

namespace mobvi::paper {

Row stated(Topic topic, const std::string& paper, std::string computed) {
  const Verdict verdict = computed == paper ? Verdict::agrees : Verdict::unexpected;
  return {std::move(topic.place), std::move(topic.subject), paper, paper, std::move(computed), verdict};
}

Row corrected(Topic topic, std::string paper, std::string documented, std::string computed) {
  const Verdict verdict =
      computed == documented && computed != paper ? Verdict::corrected : Verdict::unexpected;
  return {std::move(topic.place), std::move(topic.subject), std::move(paper),
          std::move(documented),  std::move(computed),      verdict};
}

Row drawn(Topic topic, const std::vector<Point>& paper, const Rational& tolerance,
          const std::vector<Point>& computed) {
  const auto near = [&](const Point& x, const Point& y) {
    return std::ranges::equal(x, y,
                              [&](const Rational& a, const Rational& b) { return abs(a - b) <= tolerance; });
  };
  std::vector<std::string> points;
  for (const Point& x : paper) {
    std::vector<std::string> coordinates;
    for (const Rational& c : x) coordinates.push_back(formats::to_decimal(c));
    points.push_back(fmt::format("({})", join(coordinates, ", ")));
  }
  const std::string text = join(points, " ") + " ± " + formats::to_decimal(tolerance);
  const Verdict verdict = std::ranges::equal(paper, computed, near) ? Verdict::agrees : Verdict::unexpected;
  return {std::move(topic.place), std::move(topic.subject), text, text, show(computed), verdict};
}

std::string join(const std::vector<std::string>& parts, const std::string& separator) {
  std::string text;
  for (std::size_t i = 0; i < parts.size(); ++i) text += (i > 0 ? separator : "") + parts[i];
  return text;
}

std::string show(bool fact) { return fact ? "yes" : "no"; }

std::string show(const std::vector<Point>& points) {
  std::vector<std::string> parts;
  parts.reserve(points.size());
  for (const Point& x : points) parts.push_back(mobvi::to_string(x));
  return parts.empty() ? "none" : join(parts, " ");
}

std::string show(const Set& set) {
  if (!set.is_regular()) return "an irregular set";
  return set.dimension() == 1 ? mobvi::to_string(set.vertices()[0][0]) : show(set.vertices());
}

std::string show(const Bounds& bounds) {
  if (bounds.lower == bounds.upper) return show(bounds.lower);
  return "[L: " + show(bounds.lower) + ", U: " + show(bounds.upper) + "]";
}

std::string show(const Game& game, const Component& states) {
  std::vector<std::string> names;
  for (const State s : states) names.push_back(game.name(s));
  return fmt::format("{{{}}}", join(names, ","));
}

std::string show(const Game& game, const std::vector<Component>& components) {
  std::vector<std::string> parts;
  parts.reserve(components.size());
  for (const Component& component : components) parts.push_back(show(game, component));
  return parts.empty() ? "none" : join(parts, " ");
}

Point point(const std::vector<std::string>& coordinates) {
  Point x;
  for (const std::string& text : coordinates) x.push_back(formats::parse_rational(text));
  return x;
}

}  // namespace mobvi::paper
