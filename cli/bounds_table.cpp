#include "mobvi/cli/bounds_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/cli/terminal.hpp"
#include "mobvi/formats/results/result_json.hpp"
#include "mobvi/formats/text/source.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::cli {
namespace {

using formats::InputError;
using formats::Rounding;
using Table = std::vector<std::vector<std::string>>;

constexpr std::size_t most_rows = 16;

/// Adds a row per point, or evenly spaced ones if there are many, and returns how many it left out.
template <typename Cell>
std::size_t add_rows(Table& table, const std::string& label, const std::vector<Point>& points,
                     const Cell& cell) {
  const std::size_t rows = std::min(points.size(), most_rows);
  for (std::size_t k = 0; k < rows; ++k) {
    table.push_back({k == 0 ? label : ""});
    const Point& x = points[k == 0 ? 0 : k * (points.size() - 1) / (rows - 1)];
    for (std::size_t i = 0; i < x.size(); ++i) table.back().push_back(cell(i, x[i]));
  }
  return points.size() - rows;
}

std::size_t add_rows(Table& table, const std::string& label, const std::vector<Point>& points,
                     Rounding rounding, int digits) {
  return add_rows(table, label, points,
                  [&](std::size_t, const Rational& x) { return fraction_and_decimal(x, rounding, digits); });
}

void print_vertices(const Table& table, std::size_t left_out) {
  fmt::print("\n");
  print_table(table);
  if (left_out > 0) fmt::print("(and {} more; --json lists all vertices)\n", left_out);
}

Point read_direction(const std::string& text, std::size_t dimension) {
  Point direction = read_point(text, dimension);
  if (!dominated(Point(dimension), direction) || direction == Point(dimension)) {
    throw InputError("no entry may be negative, and one must be positive");
  }
  return direction;
}

}  // namespace

std::string fraction_and_decimal(const Rational& x, Rounding rounding, int digits) {
  std::string fraction = to_string(x);
  if (x.get_den() == 1) return fraction;
  const std::string decimal = formats::to_decimal(x, rounding, digits);
  const bool exact =
      formats::to_decimal(x, Rounding::down, digits) == formats::to_decimal(x, Rounding::up, digits);
  // An exact answer is worth more room than a bound.
  const std::size_t longest_fraction = rounding == Rounding::nearest ? 36 : 16;
  if (fraction.size() > longest_fraction) return fmt::format("{}{}", exact ? "" : "~", decimal);
  return fmt::format("{} {} {}", fraction, exact ? '=' : '~', decimal);
}

int digits_to_show(const Rational& gap) {
  int digits = 6;
  for (Rational step(1, 100'000); sgn(gap) > 0 && step > gap && digits < 40; step /= 10) ++digits;
  return digits;
}

std::string gap_text(const Rational& gap) {
  return sgn(gap) == 0 ? "0" : fmt::format("at most {}", formats::to_decimal(gap, Rounding::up));
}

void print_bounds(const Game& game, const Bounds& bounds, const Rational& gap,
                  const std::vector<Point>& directions) {
  const int digits = digits_to_show(gap);
  Table table{formats::objective_names(game)};
  table[0].insert(table[0].begin(), "vertices");
  std::size_t left_out = 0;
  if (bounds.lower == bounds.upper) {
    left_out += add_rows(table, "lower = upper", bounds.lower.vertices(), Rounding::nearest, digits);
  } else {
    left_out += add_rows(table, "lower", bounds.lower.vertices(), Rounding::down, digits);
    if (bounds.upper.is_regular()) {
      left_out += add_rows(table, "upper", bounds.upper.vertices(), Rounding::up, digits);
    } else {
      std::size_t number = 0;
      for (const Polyhedron& piece : bounds.upper.pieces()) {
        const std::string label =
            fmt::format("upper, piece {}{}", ++number, piece.is_closed() ? "" : " (not closed)");
        left_out += add_rows(table, label, piece.corners(), Rounding::up, digits);
      }
    }
  }
  print_vertices(table, left_out);

  if (directions.empty()) return;
  table = {{"direction", "lower", "upper"}};
  for (const Point& direction : directions) {
    table.push_back({to_string(direction),
                     fraction_and_decimal(bounds.lower.along(direction), Rounding::down, digits),
                     fraction_and_decimal(bounds.upper.along(direction), Rounding::up, digits)});
  }
  fmt::print("\n");
  print_table(table);
}

void print_bounds(const std::vector<std::string>& names, const checks::FrontierBounds& bounds,
                  const std::optional<Rational>& gap) {
  const int digits = digits_to_show(gap.value_or(1));
  Table table{{"vertices"}};
  for (std::size_t i = 0; i < names.size(); ++i)
    table[0].push_back(checks::to_string(bounds.senses[i]) + " " + names[i]);
  std::size_t left_out = 0;
  const auto add = [&](const char* label, const checks::Frontier& frontier, Rounding of_gains,
                       Rounding of_costs) {
    if (frontier.vertices.empty()) table.push_back({label, "no point with finite costs"});
    left_out += add_rows(table, label, frontier.vertices, [&](std::size_t i, const Rational& x) {
      if (std::ranges::count(frontier.unbounded, i) > 0) return std::string("infinite");
      return fraction_and_decimal(x, bounds.senses[i] == checks::Sense::max ? of_gains : of_costs, digits);
    });
  };
  if (gap == 0) {
    add("inner = outer", bounds.lower, Rounding::nearest, Rounding::nearest);
  } else {
    add("inner", bounds.lower, Rounding::down, Rounding::up);
    add("outer", bounds.upper, Rounding::up, Rounding::down);
  }
  print_vertices(table, left_out);
}

Point read_point(const std::string& text, std::size_t dimension) {
  Point point;
  for (const std::string& part : split_list(text)) point.push_back(formats::parse_rational(part));
  if (point.size() != dimension)
    throw InputError(fmt::format("expected one number per objective, so {}", dimension));
  return point;
}

void DirectionArguments::declare(Arguments& arguments) {
  arguments.repeated(
      {"--direction", "1,1", "Also report the largest t with t times this vector in each bound"}, texts_);
}

std::vector<Point> DirectionArguments::directions(const Game& game) const {
  if (!texts_.empty() && game.dimension() == 0) {
    throw InputError("--direction is for maximized probabilities of unbounded F; --at asks about any point");
  }
  std::vector<Point> all;
  for (const std::string& text : texts_) {
    try {
      all.push_back(read_direction(text, game.dimension()));
    } catch (const InputError& error) {
      throw InputError(fmt::format("--direction {}: {}", formats::in_quotes(text), error.what()));
    }
  }
  return all;
}

}  // namespace mobvi::cli
