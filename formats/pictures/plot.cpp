#include "mobvi/formats/pictures/plot.hpp"

#include <algorithm>
#include <stdexcept>

#include "mobvi/formats/pictures/svg_scene.hpp"
#include "mobvi/formats/text/number.hpp"

namespace mobvi::formats {
namespace {

using namespace svg;
using checks::Frontier;
using checks::Sense;

void require_fit(bool fits) {
  if (!fits) throw std::invalid_argument("each part of a plot needs one coordinate per objective");
}

bool have_size(const std::vector<Point>& points, std::size_t n) {
  return std::ranges::all_of(points, [n](const Point& x) { return x.size() == n; });
}

/// The points of the claim and the witness. Throws unless they and the half-space fit the objectives.
template <typename AnyPlot>
std::vector<Point> marks_of(const AnyPlot& plot) {
  std::vector<Point> points = plot.claim;
  if (plot.witness) points.push_back(plot.witness->point);
  const std::size_t n = plot.objectives.size();
  require_fit(n > 0 && have_size(points, n));
  if (plot.witness && plot.witness->half_space) require_fit(plot.witness->half_space->normal.size() == n);
  return points;
}

Rational largest(const std::vector<Point>& points, std::size_t i) {
  Rational most = 0;
  for (const Point& x : points) most = std::max(most, x[i]);
  return most;
}

std::string point_text(const Point& point) {
  std::string text;
  for (const Rational& x : point) text += (text.empty() ? "" : ", ") + to_decimal(x);
  return "(" + text + ")";
}

template <typename AnyPlot>
std::vector<Key> keys_for(const AnyPlot& plot, std::string lower, std::string upper) {
  std::vector<Key> keys{{Symbol::area, blue, std::move(lower)},
                        {Symbol::line, vermilion, std::move(upper)},
                        {Symbol::area, orange, "gap"}};
  if (!plot.claim.empty()) keys.push_back({Symbol::diamond, ink, "claim"});
  if (plot.witness) {
    keys.push_back({Symbol::cross, purple, "witness " + point_text(plot.witness->point)});
    if (plot.witness->half_space) keys.push_back({Symbol::dashes, purple, "excluding half-space"});
  }
  return keys;
}

bool is_unbounded(const Frontier& frontier, std::size_t i) {
  return std::ranges::find(frontier.unbounded, i) != frontier.unbounded.end();
}

/// Steps that cover the values with a margin. They start at 0 unless that would leave most of the axis
/// unused.
Steps steps_for(const std::vector<Rational>& values, Sense sense) {
  if (values.empty()) return steps_over(0, 1);
  const Rational least = std::max<Rational>(std::ranges::min(values), 0);
  const Rational most = std::max(std::ranges::max(values), least);
  const bool zooms = least < most && 3 * least > 2 * most;
  // Ticks any closer would need longer labels.
  const Rational margin = zooms ? std::max<Rational>((most - least) / 10, most / 2000) : Rational(most / 20);
  // Values up to 1 may be probabilities. But a minimized set lies above its vertices, and must keep some
  // room.
  const bool ends_at_one = most <= 1 && (sense == Sense::max || least < 1);
  const Rational high = most + margin;
  return steps_over(zooms ? Rational(least - margin) : Rational(0),
                    ends_at_one && high > 1 ? Rational(1) : high);
}

/// An axis for each objective, and the way from the objectives' units to the axes' coordinates.
class Frame {
 public:
  Frame(const FrontierPlot& plot, const std::vector<Point>& marks) : senses_(plot.bounds.senses) {
    for (std::size_t i = 0; i < senses_.size(); ++i) {
      std::vector<Rational> values;
      values.reserve(marks.size());
      for (const Point& x : marks) values.push_back(x[i]);
      bool has_infinity = false;
      for (const Frontier* frontier : {&plot.bounds.lower, &plot.bounds.upper}) {
        if (is_unbounded(*frontier, i)) {
          has_infinity = true;
          continue;
        }
        for (const Point& x : frontier->vertices) values.push_back(x[i]);
      }
      Steps steps = steps_for(values, senses_[i]);
      if (has_infinity) ++steps.count;
      Axis& axis = axes.emplace_back(axis_of(plot.objectives[i], steps));
      if (has_infinity) axis.ticks.back().label = "∞";
      axis.better = senses_[i] == Sense::max ? Better::at_end : Better::at_start;
      worst_.push_back(senses_[i] == Sense::max ? steps.first : steps.last());
    }
  }

  Point operator()(const Point& x) const { return turned(plus(x, times(-1, worst_))); }

  Facet operator()(const checks::HalfSpace& half) const {
    return {turned(half.normal), half.bound - dot(half.normal, worst_)};
  }

  std::optional<Set> operator()(const Frontier& frontier) const {
    if (frontier.vertices.empty()) return std::nullopt;
    std::vector<Point> points;
    for (const Point& vertex : frontier.vertices) {
      Point& x = points.emplace_back((*this)(vertex));
      for (std::size_t i = 0; i < x.size(); ++i)
        x[i] = is_unbounded(frontier, i) ? axes[i].end : std::max<Rational>(x[i], 0);
    }
    return Set::below(std::move(points));
  }

  std::vector<Axis> axes;

 private:
  Point turned(Point x) const {
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (senses_[i] == Sense::min) x[i] = -x[i];
    }
    return x;
  }

  std::vector<Sense> senses_;
  Point worst_;
};

/// What the legend adds to the name of a bound.
std::string remark(const Frontier& frontier, Rounding rounding) {
  if (frontier.vertices.empty()) return " (empty)";
  if (frontier.vertices[0].size() > 1) return frontier.unbounded.empty() ? "" : " (unbounded)";
  return " = " + (frontier.unbounded.empty() ? to_decimal(frontier.vertices[0][0], rounding) : "∞");
}

}  // namespace

std::string to_svg(const Plot& plot) {
  const StopShield shield;
  const auto& [lower, upper] = plot.bounds;
  const std::size_t n = plot.objectives.size();
  require_fit(lower.dimension() == n && upper.dimension() == n);
  std::vector<Point> points = marks_of(plot);
  for (const Set* set : {&lower, &upper}) std::ranges::move(corners(*set), std::back_inserter(points));
  // Each axis fits what is shown on it, so that a thin set fills the picture too.
  std::vector<Axis> axes;
  for (std::size_t i = 0; i < n; ++i) {
    // A margin sets the frontier off from the frame, but there is no use in showing probabilities above 1.
    const Rational most = largest(points, i);
    const Rational with_margin = std::min<Rational>(most * ratio(21, 20), 1);
    axes.push_back(axis_up_to(plot.objectives[i], std::max(most, with_margin)));
  }
  const auto value = [n](const Set& set, Rounding rounding) {
    return n == 1 ? " = " + to_decimal(set.along({1}), rounding) : "";
  };
  return draw({std::move(axes),
               {lower, upper},
               plot.claim,
               plot.witness,
               std::nullopt,
               keys_for(plot, "lower bound L" + value(lower, Rounding::down),
                        "upper bound U" + value(upper, Rounding::up)),
               plot.title});
}

std::string to_svg(const FrontierPlot& plot) {
  const StopShield shield;
  const auto& [senses, lower, upper] = plot.bounds;
  const std::size_t n = plot.objectives.size();
  std::vector<Point> marks = marks_of(plot);
  if (plot.strategy) marks.push_back(*plot.strategy);
  require_fit(senses.size() == n && have_size(marks, n) && have_size(lower.vertices, n) &&
              have_size(upper.vertices, n));
  const Frame frame(plot, marks);

  const bool rises = senses[0] == Sense::max;
  Scene scene{frame.axes,
              {frame(lower), frame(upper)},
              {},
              std::nullopt,
              std::nullopt,
              keys_for(plot, "inner bound L" + remark(lower, rises ? Rounding::down : Rounding::up),
                       "outer bound U" + remark(upper, rises ? Rounding::up : Rounding::down)),
              plot.title};
  for (const Point& x : plot.claim) scene.claim.push_back(frame(x));
  if (plot.witness) {
    scene.witness = {frame(plot.witness->point)};
    if (plot.witness->half_space) scene.witness->half_space = frame(*plot.witness->half_space);
  }
  if (plot.strategy) {
    scene.strategy = frame(*plot.strategy);
    scene.keys.push_back({Symbol::ring, green, "strategy " + point_text(*plot.strategy)});
  }
  return draw(scene);
}

}  // namespace mobvi::formats
