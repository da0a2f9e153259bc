#include "mobvi/cli/cross_check_report.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/cli/terminal.hpp"
#include "mobvi/formats/pictures/plot.hpp"
#include "mobvi/formats/results/result_json.hpp"
#include "mobvi/formats/results/set_json.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/queries/outcome_json.hpp"
#include "mobvi/queries/strategy.hpp"

namespace mobvi::cli {
namespace {

using checks::ClaimedBounds;
using checks::Fault;
using checks::Refutation;
using checks::Verdict;
using formats::JsonObject;
using queries::Dispute;
using queries::Evidence;
using queries::Ruling;

const queries::Task& task_of(const Dispute& dispute) { return dispute.question.task.value(); }

/// Null if the claim has no bounds by state.
const ClaimedBounds* part_of(const Dispute& dispute, const Ruling& ruling) {
  return dispute.reading.bounds.empty() ? nullptr : &dispute.reading.bounds.at(ruling.part);
}

const std::string& state_of(const Dispute& dispute, const Ruling& ruling) {
  const Game& game = task_of(dispute).game;
  const ClaimedBounds* part = part_of(dispute, ruling);
  return game.name(ruling.refutation ? ruling.refutation->state
                   : part != nullptr ? part->state
                                     : game.initial());
}

std::vector<std::string> notes_of(const Dispute& dispute, const Ruling& ruling) {
  std::vector<std::string> notes = dispute.reading.notes;
  notes.insert(notes.end(), ruling.notes.begin(), ruling.notes.end());
  return notes;
}

std::string decimals(const Point& x) {
  std::string text;
  for (const Rational& coordinate : x) text += (text.empty() ? "(" : ", ") + formats::to_decimal(coordinate);
  return text + ")";
}

std::string answer_text(const checks::ClaimedAnswer& answer) {
  if (!answer.value) return answer.achievable ? "the answer true" : "the answer false";
  const auto text = [](const std::optional<Rational>& x) {
    return x ? formats::to_decimal(*x, formats::Rounding::nearest, 10) : "infinity";
  };
  const auto& [lower, upper] = *answer.value;
  return lower == upper ? "the value " + text(lower)
                        : fmt::format("a value from {} to {}", text(lower), text(upper));
}

std::string claim_text(const formats::Reading& reading) {
  const checks::Statement& statement = reading.statement;
  const auto& bounds = reading.bounds;
  const bool lower =
      statement.inner || std::ranges::any_of(bounds, [](const auto& part) { return part.lower.has_value(); });
  const bool upper =
      statement.outer || std::ranges::any_of(bounds, [](const auto& part) { return part.upper.has_value(); });
  const bool is_ours = reading.format == "result" || reading.format == "trace";
  std::string text = statement.answer ? answer_text(*statement.answer) : "";
  if (lower || upper) {
    text += text.empty() ? "" : " with ";
    text += !upper    ? "a lower bound"
            : !lower  ? "an upper bound"
            : is_ours ? "lower and upper bounds"
                      : "the frontier";
  }
  return fmt::format("{}, read as {}", text, reading.format);
}

const char* evidence_text(Evidence evidence) {
  return evidence == Evidence::runtime_checks ? "the reference's bounds, with all checks"
         : evidence == Evidence::proof        ? "the fast engine's bounds, with their proof checked"
                                              : "the graph of the model";
}

/// An undecided claim rests on nothing, and its key tells whose bounds are shown.
const char* evidence_key(const Ruling& ruling) {
  if (ruling.verdict == Verdict::undecided)
    return ruling.engine == queries::Engine::fast ? "fast" : "reference";
  return ruling.evidence == Evidence::runtime_checks ? "reference"
         : ruling.evidence == Evidence::proof        ? "verified-certificate"
                                                     : "graph";
}

std::string json_witness(const Game& game, const Refutation& refutation) {
  return JsonObject()
      .add_string("fault", refutation.fault == Fault::missed ? "missed" : "not-achievable")
      .add("iteration", refutation.iteration ? std::to_string(*refutation.iteration) : "null")
      .add_string("state", game.name(refutation.state))
      .add("point", refutation.point.empty() ? "null" : formats::json_point(refutation.point))
      .add("half_space", refutation.half_space ? formats::json_facet(*refutation.half_space) : "null")
      .add_string("text", describe(refutation, game))
      .text();
}

std::string json_extended(const std::optional<Rational>& x) {
  return x ? formats::json_number(*x) : "\"inf\"";
}

void add_our_answer(JsonObject& document, const queries::Task& task, const Ruling& ruling) {
  if (ruling.sets && ruling.gap) {
    formats::add_bounds(document, task.game, *ruling.sets, *ruling.gap, {});
  } else {
    document.add("gap", json_extended(ruling.gap))
        .add("objectives", formats::json_strings(measure_names(task)))
        .add("lower", queries::json_frontier(ruling.bounds.lower))
        .add("upper", queries::json_frontier(ruling.bounds.upper))
        .add("directions", "[]");
  }
  document.add("senses", formats::json_strings(measure_senses(task)));
  if (task.query) document.add("answer", formats::json_bool(ruling.achievable));
  if (const auto& value = ruling.value; value && task.query) {
    document.add("value", JsonObject()
                              .add("lower", json_extended(value->lower))
                              .add("upper", json_extended(value->upper))
                              .text());
  }
}

/// The side of the claim that the witness is about.
std::vector<Point> claimed_points(const Dispute& dispute, const Ruling& ruling) {
  const bool missed = ruling.refutation && ruling.refutation->fault == Fault::missed;
  if (const ClaimedBounds* part = part_of(dispute, ruling)) {
    const Set& claimed = ((missed && part->upper) || !part->lower ? part->upper : part->lower).value();
    return claimed.is_regular() ? claimed.vertices() : std::vector<Point>();
  }
  const auto& [inner, outer, answer, rounding] = dispute.reading.statement;
  if (inner || outer) {
    std::vector<Point> points = ((missed && outer) || !inner ? outer : inner).value().vertices;
    for (Point& x : points)
      std::ranges::replace_if(
          x, [](const Rational& c) { return sgn(c) < 0; }, 0);
    return points;
  }
  const std::optional<Rational> value = answer && answer->value ? answer->value->lower : std::nullopt;
  Point point;
  for (const auto& threshold : task_of(dispute).query.value().thresholds) {
    if (!threshold && !value) return {};
    point.push_back(threshold ? threshold->value : *value);
  }
  return {point};
}

}  // namespace

void print_ruling(const Dispute& dispute, const Ruling& ruling) {
  const queries::Task& task = task_of(dispute);
  const bool is_relative = !std::ranges::all_of(task.measures, &queries::Measure::is_probability);
  std::vector<std::vector<std::string>> rows{{"verdict", to_string(ruling.verdict)}};
  if (!dispute.question.property.empty()) rows.push_back({"property", dispute.question.property});
  rows.push_back({"claim", claim_text(dispute.reading)});
  rows.push_back({"tolerance", to_string(ruling.tolerance) + " in each coordinate" +
                                   (is_relative ? ", relative above 1" : "")});
  if (const ClaimedBounds* part = part_of(dispute, ruling);
      part != nullptr && ruling.verdict != Verdict::confirmed) {
    if (part->iteration) rows.push_back({"iteration", std::to_string(*part->iteration)});
    if (dispute.reading.bounds.size() > 1 || part->iteration)
      rows.push_back({"state", state_of(dispute, ruling)});
  }
  if (const auto& refutation = ruling.refutation) {
    rows.push_back({"witness", describe(*refutation, task.game)});
    if (refutation->reason.empty()) rows.push_back({"in decimals", decimals(refutation->point)});
    if (ruling.undecided > 0) {
      rows.push_back(
          {"note", fmt::format("{} earlier bounds are undecided, so this may not be the first fault",
                               ruling.undecided)});
    }
  }
  if (ruling.verdict == Verdict::undecided) {
    rows.push_back({"reason", ruling.reason});
  } else {
    rows.push_back({"evidence", evidence_text(ruling.evidence)});
  }
  for (const std::string& note : notes_of(dispute, ruling)) rows.push_back({"note", note});
  print_table(rows);
}

std::string ruling_json(const Dispute& dispute, const Ruling& ruling) {
  const queries::Task& task = task_of(dispute);
  JsonObject document;
  document.add_string("format", "mobvi-cross-check/1")
      .add_string("verdict", to_string(ruling.verdict))
      .add_string("status", to_string(ruling.status))
      .add_string("claim_format", dispute.reading.format)
      .add("tolerance", formats::json_number(ruling.tolerance))
      .add("witness", ruling.refutation ? json_witness(task.game, *ruling.refutation) : "null")
      .add("undecided", std::to_string(ruling.undecided))
      .add_string("evidence", evidence_key(ruling))
      .add_string("state", state_of(dispute, ruling));
  if (!dispute.question.property.empty()) document.add_string("property", dispute.question.property);
  if (!ruling.reason.empty()) document.add_string("reason", ruling.reason);
  add_our_answer(document, task, ruling);
  if (ruling.violation)
    document.add("violation", formats::json_violation(task.played.game, *ruling.violation));
  return document.add("notes", formats::json_strings(notes_of(dispute, ruling)))
      .add("warnings", formats::json_strings(dispute.question.warnings))
      .text();
}

std::string ruling_svg(const Dispute& dispute, const Ruling& ruling) {
  const std::vector<std::string> names = measure_names(task_of(dispute));
  const std::string title =
      fmt::format("Claim {} at state {}", to_string(ruling.verdict), state_of(dispute, ruling));
  const Refutation* refutation =
      ruling.refutation && !ruling.refutation->point.empty() ? &*ruling.refutation : nullptr;
  const std::optional<Facet> cut = refutation != nullptr && refutation->fault == Fault::not_achievable
                                       ? refutation->half_space
                                       : std::nullopt;
  if (ruling.sets) {
    formats::Plot plot{names, *ruling.sets, claimed_points(dispute, ruling), std::nullopt, title};
    if (refutation != nullptr) plot.witness = {refutation->point, cut};
    return formats::to_svg(plot);
  }
  formats::FrontierPlot plot{names, ruling.bounds, claimed_points(dispute, ruling), std::nullopt, title};
  if (refutation != nullptr)
    plot.witness = {refutation->point,
                    cut ? std::optional<checks::HalfSpace>({cut->normal, cut->bound}) : std::nullopt};
  return formats::to_svg(plot);
}

}  // namespace mobvi::cli
