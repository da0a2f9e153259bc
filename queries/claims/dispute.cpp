#include "mobvi/queries/claims/dispute.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/formats/models/prism/statements.hpp"
#include "mobvi/formats/models/read_model.hpp"
#include "mobvi/formats/text/text.hpp"
#include "mobvi/queries/claims/candidates.hpp"
#include "mobvi/queries/claims/logged.hpp"
#include "mobvi/queries/claims/match.hpp"

namespace mobvi::queries {
namespace {

using formats::Heading;
using formats::InputError;

/// A result, and what it is judged as.
struct Choice {
  std::size_t result;
  Question question;
  /// As in formats::Axes.
  std::vector<std::size_t> places = {};
  std::vector<std::string> notes = {};
  bool is_encoded = false;
  /// It is about our objectives, but only one of the two has thresholds.
  bool is_second_best = false;
  bool drops_thresholds = false;
};

class Matcher {
 public:
  Matcher(const formats::Model& model, const Request& request, const Candidates& candidates)
      : model_(&model), request_(request), candidates_(&candidates) {
    request_.reading.constants = candidates.constants();
    request_.warn = nullptr;
    const auto is_untitled = [&](std::size_t place) { return candidates[place].property.empty(); };
    if (is_explicit() || model.game.dimension() > 0 || std::ranges::any_of(candidates.places(), is_untitled))
      asked_ = read_questions(model, request_);
    const std::optional<std::string> refusal = asked_.empty() ? std::nullopt : asked_[0].refusal;
    const bool is_one = asked_.size() == 1;
    std::erase_if(asked_, [](const Question& question) { return !question.task; });
    if (refusal && asked_.empty()) throw InputError(*refusal);
    is_one_asked_ = is_one;
  }

  Choice choose() const {
    const std::vector<std::size_t>& places = candidates_->places();
    if (places.size() > 1 && !(is_explicit() && is_one_asked_)) throw candidates_->ambiguity(places);
    std::optional<Choice> chosen;
    std::vector<std::size_t> fitting;
    std::string refusal;
    for (const std::size_t place : places) {
      try {
        Choice choice = fit(place);
        if (chosen && !chosen->is_second_best && choice.is_second_best) continue;
        if (chosen && chosen->is_second_best && !choice.is_second_best) fitting.clear();
        chosen = std::move(choice);
        fitting.push_back(place);
      } catch (const InputError& error) {
        if (refusal.empty()) refusal = error.what();
      }
    }
    if (fitting.size() > 1) throw candidates_->ambiguity(fitting);
    if (chosen) return std::move(*chosen);
    if (places.size() > 1)
      refusal += fmt::format("\nnor does any other of its {} results answer ours", places.size());
    for (const std::string& property : candidates_->unanswered())
      refusal += "\nit has no result for " + property;
    throw InputError(refusal);
  }

 private:
  bool is_explicit() const { return request_.properties || !request_.targets.empty(); }

  bool has_our_sides(const Task& task) const {
    if (request_.maximizers.empty()) return true;
    const Game ours = formats::make_game(*model_, request_.maximizers, {}, request_.reading.limits);
    const auto is_alike = [&](State s) {
      return ours.actions(s).size() == 1 || ours.player(s) == task.game.player(s);
    };
    return std::all_of(ours.states().begin(), ours.states().end(), is_alike);
  }

  Choice fit(std::size_t place) const {
    const Heading& heading = (*candidates_)[place];
    if (!heading.caveat.empty())
      throw candidates_->error(place, "this answers another question: " + heading.caveat);
    if (heading.property.empty()) {
      if (is_one_asked_) return {place, asked_[0]};
      throw InputError("this file does not say which property it answers; pick one with --property");
    }
    Choice theirs = logged(place);
    const Task& task = theirs.question.task.value();
    // Targets leave the thresholds to the file, and a frontier has none to compare.
    const Thresholds thresholds =
        request_.properties && has_thresholds(task) ? Thresholds::compare : Thresholds::ignore;
    for (const Question& question : asked_) {
      if (auto places = match(question.task.value(), task, thresholds))
        return in_our_order(question, std::move(*places), theirs);
    }
    if (!is_explicit()) {
      if (has_our_sides(task)) return theirs;
      throw candidates_->error(
          place, fmt::format("this answers another question, {}, whose sides are not those of --maximizer",
                             heading.property));
    }
    const bool hint = heading.tool == Heading::Tool::storm && heading.property.starts_with("multi") &&
                      request_.missed_goal == MissedGoal::infinite &&
                      !std::ranges::all_of(task.measures, &Measure::is_probability);
    throw candidates_->error(
        place, fmt::format("this answers another question, {}; leave out {} to judge that one{}",
                           heading.property, request_.properties ? "our property" : "--target",
                           hint ? ". Storm's multi reads R [F goal] as --missed-goal so-far does" : ""));
  }

  Choice logged(std::size_t place) const {
    const Heading& heading = (*candidates_)[place];
    const auto encodes = [](const Question& question) { return question.task->is_reachability(); };
    const auto plain = std::ranges::find_if(asked_, encodes);
    std::optional<Question> encoded =
        plain == asked_.end() ? std::nullopt : encoded_question(heading, plain->task->game);
    const auto is_named = [&](const formats::RewardStructure& rewards) {
      return heading.property.find("{\"" + rewards.name + "\"}") != std::string::npos;
    };
    if (encoded && std::ranges::none_of(model_->rewards, is_named)) {
      return {place,
              std::move(*encoded),
              {},
              {"its rewards were taken for those of convert --to prism-games-rewards, one for each target"},
              true};
    }
    if (encoded && !request_.properties) {
      throw candidates_->error(
          place,
          "these rewards may be the model's own, or those of convert --to prism-games-rewards; "
          "give --property for the first, or --same-question for the second");
    }
    try {
      return {place, logged_question(heading, *model_, request_)};
    } catch (const InputError& error) {
      throw InputError(fmt::format(
          "{}\n{}\ngive --props if a properties file declares its names, or --same-question if it is our "
          "question "
          "in another model's terms",
          candidates_->error(place, "cannot tell which question this answers").what(), error.what()));
    }
  }

  static Choice in_our_order(const Question& ours, std::vector<std::size_t> places, const Choice& theirs) {
    Choice choice{theirs.result, ours, std::move(places), theirs.notes, theirs.is_encoded};
    if (!std::ranges::is_sorted(choice.places))
      choice.notes.emplace_back(
          "it has the objectives in another order, and its coordinates were put in ours");
    const Task& task = theirs.question.task.value();
    std::optional<Query>& query = choice.question.task.value().query;
    choice.is_second_best = has_thresholds(task) != has_thresholds(ours.task.value());
    choice.drops_thresholds = choice.is_second_best && !has_thresholds(task);
    query = task.query;
    for (std::size_t i = 0; query && i < choice.places.size(); ++i)
      query->thresholds[i] = task.query->thresholds[choice.places[i]];
    if (choice.is_second_best) choice.question.property = theirs.question.property;
    return choice;
  }

  const formats::Model* model_;
  Request request_;
  const Candidates* candidates_;
  /// Each has a task.
  std::vector<Question> asked_;
  bool is_one_asked_ = false;
};

formats::Axes axes_of(const Choice& choice) {
  const Task& task = choice.question.task.value();
  formats::Axes axes{{}, {}, task.is_reachability() ? &task.game : nullptr, choice.places};
  for (const Measure& measure : task.measures) {
    axes.names.push_back(measure.name);
    axes.senses.push_back(measure.sense);
  }
  return axes;
}

/// A column that is named after one of the model's labels is about that label.
void refuse_other_labels(const Dispute& dispute, const formats::Model& model, const formats::Source& claim) {
  const Task& task = dispute.question.task.value();
  for (std::size_t i = 0; i < dispute.reading.other_names.size() && task.is_reachability(); ++i) {
    const auto label = std::ranges::find(model.labels, dispute.reading.other_names[i], &Objective::name);
    const Objective& ours = task.game.objectives()[i];
    if (label == model.labels.end() || label->targets == ours.targets) continue;
    throw InputError(fmt::format("{}: this answers another question: it has the target {} where ours is {}",
                                 claim.name, formats::in_quotes(label->name), formats::in_quotes(ours.name)));
  }
}

/// Makes the query the one that the statement answers, and says whether that drops thresholds.
bool settle_query(Dispute& dispute, const Heading& heading, const formats::Source& claim) {
  Task& task = dispute.question.task.value();
  const auto& answer = dispute.reading.statement.answer;
  const bool had_thresholds = has_thresholds(task);
  const bool is_numerical = task.query && kind(*task.query) == QueryKind::numerical;
  if (answer && (answer->value ? is_numerical : had_thresholds)) return false;
  if (answer && (!answer->value || task.measures.size() > 1 || !heading.property.empty())) {
    const char* expected = is_numerical || (!had_thresholds && task.measures.size() == 1) ? "a number"
                           : had_thresholds                                               ? "true or false"
                                                                                          : "a frontier";
    throw error_at(claim, heading.offset,
                   fmt::format("expected {}, but this answers a query {}{}", expected,
                               answer->value ? "for a number" : "with thresholds",
                               heading.property.empty() ? "; give that query as --property" : ""));
  }
  task.query = answer ? std::optional(Query{{std::nullopt}}) : std::nullopt;
  return had_thresholds;
}

Dispute dispute_on(const formats::Model& model, const Request& request, const Candidates& candidates,
                   const formats::Source& claim, formats::ClaimOptions options) {
  Choice choice = Matcher(model, request, candidates).choose();
  const Heading& heading = candidates[choice.result];
  options.result = choice.result + 1;
  formats::Reading reading = read_result(claim, axes_of(choice), options);
  Dispute dispute{std::move(choice.question), std::move(reading)};
  if (!options.same_question) refuse_other_labels(dispute, model, claim);

  std::vector<std::string>& warnings = dispute.question.warnings;
  const bool drops_thresholds = settle_query(dispute, heading, claim) || choice.drops_thresholds;
  if (drops_thresholds && !heading.ignores_thresholds) {
    warnings.emplace_back(
        "the property's thresholds are ignored: the claim is judged against the frontier of its objectives");
  }
  if (heading.states && !choice.is_encoded && *heading.states != model.game.state_count()) {
    const StateMask reachable = reachable_states(model.game);
    const auto ours = static_cast<std::uint64_t>(std::count(reachable.begin(), reachable.end(), true));
    if (ours != *heading.states)
      warnings.push_back(fmt::format("the log's model has {} states and ours {}; are they the same?",
                                     *heading.states, ours));
  }
  for (const std::string& warning : warnings) {
    if (request.warn && std::ranges::count(model.warnings, warning) == 0) request.warn(warning);
  }

  std::vector<std::string>& notes = dispute.reading.notes;
  notes.insert(notes.end(), choice.notes.begin(), choice.notes.end());
  if (candidates.count_in_file() > 1)
    notes.push_back(fmt::format("this is result {} of {}", choice.result + 1, candidates.count_in_file()));
  for (const auto& [name, value] : constants_of(heading)) {
    if (!request.reading.constants.contains(name))
      notes.push_back(fmt::format("the log has {}={}", name, value));
  }
  for (const std::string& property : candidates.unanswered())
    notes.push_back("the log has no result for " + property);
  return dispute;
}

formats::Model read_model_for(const Request& request, const Candidates& candidates) {
  formats::ReadOptions reading = request.reading;
  reading.constants = candidates.constants();
  if (request.properties) {
    formats::prism::Needs needs = formats::prism::needs_of(*request.properties, reading.limits);
    if (!needs.refused.empty()) throw InputError(needs.refused[0].refusal.value());
    reading.property_constants = std::move(needs.open_constants);
  }
  std::string adopted;
  for (const auto& [name, value] : candidates.constants()) {
    if (!request.reading.constants.contains(name)) adopted += fmt::format(" {}={}", name, value);
  }
  // Our model may be an export of the tool's, and so know none of its constants.
  for (const std::size_t place : candidates.places()) {
    for (const auto& [name, value] : constants_of(candidates[place]))
      reading.property_constants.push_back(name);
  }
  try {
    return formats::read_model(request.model, reading);
  } catch (const InputError& error) {
    if (adopted.empty()) throw;
    throw InputError(
        fmt::format("{}\nthe log gave{} as --const; --same-question leaves them out", error.what(), adopted));
  }
}

}  // namespace

Dispute read_dispute(const formats::Model& model, const Request& request, const formats::Source& claim,
                     const formats::ClaimOptions& options) {
  return dispute_on(model, request, Candidates(claim, request.reading.constants, options), claim, options);
}

Dispute read_dispute(const Request& request, const formats::Source& claim,
                     const formats::ClaimOptions& options) {
  const Candidates candidates(claim, request.reading.constants, options);
  const formats::Model model = read_model_for(request, candidates);
  for (const std::string& warning : model.warnings) {
    if (request.warn) request.warn(warning);
  }
  return dispute_on(model, request, candidates, claim, options);
}

}  // namespace mobvi::queries
