#include <gtest/gtest.h>

#include "mobvi/formats/pictures/graphviz.hpp"
#include "mobvi/formats/pictures/plot.hpp"
#include "mobvi/formats/pictures/svg_plane.hpp"
#include "mobvi/formats/pictures/svg_space.hpp"
#include "mobvi/formats/text/source.hpp"
#include "mobvi/paper/directions.hpp"
#include "mobvi/paper/rows.hpp"
#include "mobvi/reference/mo_bvi.hpp"
#include "tests/support/games.hpp"

namespace mobvi::formats {
namespace {

using test::below;
using test::point;

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

std::string labels(const svg::Axis& axis) {
  std::string text;
  for (const svg::Tick& tick : axis.ticks) text += tick.label + " ";
  return text;
}

Rational tenth_power(unsigned long exponent) {
  Integer power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, exponent);
  return ratio(1, power);
}

/// The unit square as 100 pixels, with the origin at (0, 100).
svg::Plane unit_plane() { return {{0, 100}, 100, svg::axis_up_to("x", 1), svg::axis_up_to("y", 1)}; }

std::string drawing_of(const Set& set) {
  svg::Canvas canvas;
  if (set.dimension() == 2) {
    draw_bounds(canvas, unit_plane(), {Set::origin(2), set});
  } else {
    const svg::Axis axis = svg::axis_up_to("x", 1);
    draw_set(canvas, svg::Space{{100, 100}, 100, {axis, axis, axis}}, set, svg::blue);
  }
  return canvas.document({200, 200}, "");
}

const std::string dashes = "stroke-dasharray";
const std::string polygon_end = "Z\"";

TEST(Axis, HasRoundTicksAtAnyScale) {
  EXPECT_EQ(labels(svg::axis_up_to("", 1)), "0 0.2 0.4 0.6 0.8 1 ");
  EXPECT_EQ(labels(svg::axis_up_to("", 0)), "0 0.2 0.4 0.6 0.8 1 ");
  EXPECT_EQ(labels(svg::axis_up_to("", ratio(7, 10))), "0 0.2 0.4 0.6 0.8 ");
  EXPECT_EQ(labels(svg::axis_up_to("", ratio(13, 1000))), "0 0.005 0.01 0.015 ");
  EXPECT_EQ(labels(svg::axis_up_to("", ratio(10001, 10000))), "0 0.2 0.4 0.6 0.8 1 ");
  const svg::Axis tiny = svg::axis_up_to("", 3 * tenth_power(400));
  EXPECT_EQ(labels(tiny), "0 1e-400 2e-400 3e-400 ");
  EXPECT_DOUBLE_EQ(place(tiny, tenth_power(400)), 1.0 / 3);
}

TEST(Plane, OutlinesTheDownwardClosure) {
  const svg::Path expected{{0, 0}, {50, 25}, {75, 50}, {75, 100}, {0, 100}};
  EXPECT_EQ(polygon_below(unit_plane(), {point("0 1"), point("1/2 3/4"), point("1/4 1/4"), point("3/4 1/2")}),
            expected);
}

TEST(Plane, MarksWhatAnOpenSetLacks) {
  const Polyhedron open = Polyhedron::from_generators(2, {{point("0 0")}, {point("1 0"), point("0 1")}, {}});
  const std::string svg = drawing_of(Set::from_pieces(2, {open}));
  EXPECT_EQ(occurrences(svg, dashes), 1U);
  EXPECT_EQ(occurrences(svg, R"(r="3.5" fill="#ffffff")"), 2U);
  EXPECT_EQ(occurrences(drawing_of(below("1 0, 0 1")), dashes), 0U);
}

TEST(Plane, KeepsTheSpikeOfTheRunningExample) {
  const Result result = mo_bvi(test::running_example(), {.max_iterations = 8}, Repairs::as_printed());
  const std::string svg = drawing_of(result.bounds.upper);
  EXPECT_EQ(occurrences(svg, "L70.00 30.00\" fill=\"none\""), 1U);
  EXPECT_EQ(occurrences(svg, "70.00 30.00"), 1U) << "no area may reach the spike's tip";
}

TEST(Plane, ShadesTheExcludedSide) {
  svg::Canvas canvas;
  draw_excluded(canvas, unit_plane(), {point("1 1"), ratio(3, 2)}, svg::purple);
  EXPECT_EQ(occurrences(canvas.document({100, 100}, ""), "M100.00 50.00L100.00 0.00L50.00 0.00Z"), 1U);
}

TEST(Space, ShadesEachFacetOfTheFrontier) {
  EXPECT_EQ(occurrences(drawing_of(below("1/2 1/3 1/5")), polygon_end), 3U);
  EXPECT_EQ(occurrences(drawing_of(below("1 0 0, 0 1 0, 0 0 1")), polygon_end), 1U);
  EXPECT_EQ(occurrences(drawing_of(below("1 0 1/2")), polygon_end), 1U);
  EXPECT_EQ(occurrences(drawing_of(below("0 1 0")), polygon_end), 0U);
}

TEST(Space, DrawsNoEdgeWhereRoundingSplitsAFacet) {
  // A hexagon in the plane x + y + z = 1, on which no corner lies on the binary grid.
  const Set set = below("1/7 2/7 4/7, 1/7 3/7 3/7, 2/7 1/7 4/7, 3/7 1/7 3/7, 3/7 2/7 2/7, 2/7 3/7 2/7");
  const std::size_t corners = set.pieces().front().generators().points.size();
  // Euler's formula, with three walls for faces and without the three hidden edges along the axes.
  const std::size_t edges = corners + set.facets().size() + 3 - 2 - 3;
  EXPECT_EQ(occurrences(drawing_of(set), "stroke-width=\"1.1\""), edges);
}

TEST(Plot, DrawsEveryDimensionAndDegenerateSets) {
  for (std::size_t n = 1; n <= 5; ++n) {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < n; ++i) names.push_back("goal" + std::to_string(i));
    const std::vector<Set> sets{Set::origin(n), Set::box(unit_vector(n, 0)),
                                Set::box(Point(n, tenth_power(400))), Set::unit_box(n)};
    for (const Set& lower : sets) {
      for (const Set& upper : sets) {
        const std::string svg =
            to_svg({names, {lower, upper}, {Point(n, -1)}, {{Point(n, 1), Facet{Point(n, 1), 0}}}});
        EXPECT_EQ(occurrences(svg, "nan") + occurrences(svg, "inf"), 0U);
        EXPECT_EQ(occurrences(svg, ">goal0<"), n <= 3 ? 1 : n - 1);
      }
    }
  }
}

TEST(Plot, RoundsAnIntervalOutward) {
  const std::string svg = to_svg({{"goal"}, {below("2/3"), below("5/6")}});
  EXPECT_EQ(occurrences(svg, "L = 0.666666<"), 1U);
  EXPECT_EQ(occurrences(svg, "U = 0.833334<"), 1U);
}

TEST(Plot, ShowsAHalfSpaceOnlyInProjectionsThatItSeparates) {
  const Set set = below("1/4 1/4 1 1");
  const PlotWitness witness{point("1/2 1/2 0 0"), Facet{point("1 1 0 0"), ratio(1, 2)}};
  // Once in the first panel, once in the legend.
  EXPECT_EQ(occurrences(to_svg({{"a", "b", "c", "d"}, {set, set}, {}, witness}), dashes), 2U);
}

TEST(Plot, KeepsNamesAsText) {
  const Set set = below("1 1");
  const std::string svg = to_svg({{"<b>&", "a\x01\xff\xed\xa0\x80é"}, {set, set}, {}, {}, "</title>"});
  EXPECT_EQ(occurrences(svg, ">&lt;b&gt;&amp;<"), 1U);
  EXPECT_EQ(occurrences(svg, ">a\uFFFD\uFFFD\uFFFD\uFFFD\uFFFDé<"), 1U);
  EXPECT_EQ(occurrences(svg, "</title>"), 1U);
  EXPECT_EQ(svg::legible("ééééé", 3), "éé…");
  EXPECT_EQ(svg::legible("ééé", 3), "ééé");
}

TEST(Plot, RefusesPartsOfAnotherDimension) {
  const Set set = below("1 1");
  EXPECT_THROW(to_svg({{"a"}, {set, set}}), std::invalid_argument);
  EXPECT_THROW(to_svg({{"a", "b"}, {set, set}, {point("1")}}), std::invalid_argument);
  EXPECT_THROW(to_svg({{"a", "b"}, {set, set}, {}, {{point("1 1"), Facet{point("1"), 1}}}}),
               std::invalid_argument);
}

TEST(Plot, IsTheSameAfterAnInterrupt) {
  const Plot plot{{"a", "b", "c"}, {below("1 0 0, 0 1 0, 0 0 1"), Set::unit_box(3)}};
  std::string interrupted;
  request_stop(StopReason::interrupted);
  EXPECT_NO_THROW(interrupted = to_svg(plot));
  clear_stop();
  EXPECT_EQ(interrupted, to_svg(plot));
}

using checks::Sense;

FrontierPlot frontier_plot(const std::vector<Sense>& senses, const std::vector<Point>& lower,
                           const std::vector<Point>& upper) {
  FrontierPlot plot{{}, {senses, checks::frontier_of(senses, lower), checks::frontier_of(senses, upper)}};
  for (std::size_t i = 0; i < senses.size(); ++i) plot.objectives.push_back("goal" + std::to_string(i));
  return plot;
}

TEST(FrontierPlot, AMinimizedSetLiesAboveItsVertices) {
  const std::vector<Point> vertices{point("10 1/2"), point("30 1")};
  FrontierPlot plot = frontier_plot({Sense::min, Sense::max}, vertices, vertices);
  plot.strategy = point("20 3/4");
  const std::string svg = to_svg(plot);
  // The square of 380 pixels starts at (96, 402), and its first axis runs from 0 to 40.
  EXPECT_EQ(occurrences(svg, "d=\"M191.00 212.00L381.00 22.00L476.00 22.00L476.00 402.00L191.00 402.00Z"),
            2U);
  EXPECT_EQ(occurrences(svg, "cx=\"286.00\" cy=\"117.00\""), 2U);
  EXPECT_EQ(occurrences(svg, ">strategy (20, 0.75)<"), 1U);
  EXPECT_LT(svg.find(">← better<"), svg.find(">goal1<"));
  EXPECT_GT(svg.find(">better →<"), svg.find(">goal1<"));
}

TEST(FrontierPlot, AnAxisLeavesOutAnUnusedStart) {
  const std::string svg = to_svg(frontier_plot({Sense::max}, {point("1002")}, {point("1008")}));
  EXPECT_EQ(occurrences(svg, ">1004<"), 1U);
  EXPECT_EQ(occurrences(svg, ">0<"), 0U);
}

TEST(FrontierPlot, RoundsAMinimizedIntervalOutward) {
  const std::string svg = to_svg(frontier_plot({Sense::min}, {point("25/3")}, {point("8/3")}));
  EXPECT_EQ(occurrences(svg, "L = 8.33334<"), 1U);
  EXPECT_EQ(occurrences(svg, "U = 2.66666<"), 1U);
}

TEST(FrontierPlot, DrawsEmptyAndUnboundedSetsInEveryDimension) {
  for (std::size_t n = 1; n <= 4; ++n) {
    std::vector senses(n, Sense::min);
    senses[0] = Sense::max;
    const std::string empty = to_svg(frontier_plot(senses, {}, {}));
    EXPECT_EQ(occurrences(empty, "(empty)"), 2U);
    EXPECT_EQ(occurrences(empty, "better"), n <= 3 ? n : n * (n - 1));
    for (const auto& lower : {std::vector<Point>(), {Point(n, 0)}, {Point(n, 7)}}) {
      FrontierPlot plot = frontier_plot(senses, lower, {});
      plot.bounds.upper = checks::frontier_within(senses, {});
      plot.claim = {Point(n, -1)};
      plot.witness = {Point(n, 1), checks::HalfSpace{Point(n, -1), -9}};
      const std::string svg = to_svg(plot);
      EXPECT_EQ(occurrences(svg, "nan") + occurrences(svg, "inf"), 0U);
      EXPECT_EQ(occurrences(svg, ">∞<"), n <= 3 ? 1 : n - 1);
    }
  }
}

TEST(FrontierPlot, RefusesPartsOfAnotherDimension) {
  FrontierPlot plot = frontier_plot({Sense::min}, {point("1")}, {point("1")});
  plot.strategy = point("1 1");
  EXPECT_THROW(to_svg(plot), std::invalid_argument);
}

TEST(Graphviz, MarksPlayersTargetsProbabilitiesAndEndComponents) {
  const std::string dot =
      to_dot(test::game("s min 0 | s:1/3 t:2/3 | goal;  t max 0 | s;  goal max 1 | goal"));
  EXPECT_EQ(occurrences(dot, "s0 [label=\"s\", shape=ellipse]"), 1U);
  EXPECT_EQ(occurrences(dot, "s1 [label=\"t\", shape=box]"), 1U);
  EXPECT_EQ(occurrences(dot, "peripheries=2"), 1U);
  EXPECT_EQ(occurrences(dot, "a0 -> s1 [label=\" 2/3 \""), 1U);
  EXPECT_EQ(occurrences(dot, "subgraph cluster"), 2U);
  EXPECT_EQ(occurrences(dot, " s0; a0; s1;\n"), 1U);
}

TEST(Graphviz, NeverRoundsAProbabilityToOne) {
  const std::string dot =
      to_dot(test::game("s max 0 | s:9999999999999/10000000000000 t:1/10000000000000;  t max 1 | t"));
  EXPECT_EQ(occurrences(dot, "≈1 − 1e-13"), 1U);
}

TEST(Graphviz, RefusesALargeGame) {
  const Game game = test::running_example();
  EXPECT_NO_THROW(to_dot(game, game.state_count()));
  EXPECT_THROW(to_dot(game, game.state_count() - 1), InputError);
  std::string loops = "s max 0";
  for (int i = 0; i < 11; ++i) loops += " | s";
  EXPECT_THROW(to_dot(test::game(loops), 1), InputError);
}

TEST(Reproduce, EachKindOfComparisonCanFail) {
  using paper::Verdict;
  EXPECT_EQ(paper::stated({}, "1/2", "1/2").verdict, Verdict::agrees);
  EXPECT_EQ(paper::stated({}, "1/2", "1/3").verdict, Verdict::unexpected);
  EXPECT_EQ(paper::corrected({}, "1/2", "7/10", "7/10").verdict, Verdict::corrected);
  EXPECT_EQ(paper::corrected({}, "1/2", "7/10", "1/2").verdict, Verdict::unexpected);
  EXPECT_EQ(paper::corrected({}, "1/2", "1/2", "1/2").verdict, Verdict::unexpected);
  EXPECT_EQ(paper::drawn({}, {point("1 1")}, ratio(1, 10), {point("1 9/10")}).verdict, Verdict::agrees);
  EXPECT_EQ(paper::drawn({}, {point("1 1")}, ratio(1, 10), {point("1 8/9")}).verdict, Verdict::unexpected);
  EXPECT_EQ(paper::drawn({}, {point("1 1")}, ratio(1, 10), {}).verdict, Verdict::unexpected);
}

TEST(Reproduce, ATriangulationThatIgnoresABorderFallsShort) {
  const Region all = all_directions(3);
  const auto part = [&](const std::string& normal, Relation relation) {
    return Region{{all.cones.front().intersection({{point(normal), relation, 0}})}};
  };
  const std::map<std::string, Region> halves{{"left", part("1 -1 0", Relation::below)},
                                             {"right", part("-1 1 0", Relation::at_most)}};
  EXPECT_EQ(paper::summary(paper::triangulate({point("1/2 1/2 0")}, halves)),
            "4 points, 5 segments, 2 triangles, area 1");
  EXPECT_EQ(paper::summary(paper::triangulate({}, halves)), "3 points, 2 segments, 0 triangles, area 0");
}

}  // namespace
}  // namespace mobvi::formats
