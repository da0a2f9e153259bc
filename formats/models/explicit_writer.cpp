#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "mobvi/formats/models/distributions.hpp"
#include "mobvi/formats/models/names.hpp"
#include "mobvi/formats/models/writers.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/formats/text/text.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats {
namespace {

/// A decimal that our reader turns back into exactly `p`. PRISM reads fractions only in its exact mode.
std::optional<std::string> faithful_decimal(const Rational& p) {
  for (const int digits : {14, 16}) {
    std::string text = to_decimal(p, Rounding::nearest, digits);
    const Rational value = parse_rational(text, {.max_digits = std::string::npos});
    if (recovered_fraction(text, value) == p) return text;
  }
  return std::nullopt;
}

/// The variables and the values in a name such as "(x=1,y=true)", each as a tuple.
std::optional<std::pair<std::string, std::string>> as_valuation(std::string_view name) {
  if (!name.starts_with('(') || !name.ends_with(')')) return std::nullopt;
  std::pair<std::string, std::string> tuples;
  for (std::string_view rest = name.substr(1); !rest.empty();) {
    const std::string_view part = rest.substr(0, std::min(rest.find(','), rest.size() - 1));
    rest.remove_prefix(part.size() + 1);
    const std::size_t sign = part.find('=');
    if (sign == part.npos || sign == 0) return std::nullopt;
    const std::string_view variable = part.substr(0, sign);
    const std::string_view value = part.substr(sign + 1);
    const std::string_view digits = value.substr(value.starts_with('-') ? 1 : 0);
    const bool is_value =
        value == "true" || value == "false" || (!digits.empty() && std::ranges::all_of(digits, is_digit));
    if (!is_value || !is_identifier(variable)) return std::nullopt;
    tuples.first.append(tuples.first.empty() ? "(" : ",").append(variable);
    tuples.second.append(tuples.second.empty() ? "(" : ",").append(value);
  }
  return std::pair{tuples.first + ")", tuples.second + ")"};
}

/// The text of X.sta, if the names of the states are values of the same variables.
std::optional<std::string> valuations(const Game& game) {
  std::string variables;
  std::string rows;
  for (const State s : game.states()) {
    const auto tuples = as_valuation(game.name(s));
    if (!tuples || (index(s) > 0 && tuples->first != variables)) return std::nullopt;
    variables = tuples->first;
    rows += fmt::format("{}:{}\n", index(s), tuples->second);
  }
  return variables + "\n" + rows;
}

std::string labels_text(const Model& model, std::vector<Objective> labels) {
  const Game& game = model.game;
  const auto deadlock = std::ranges::find(model.labels, "deadlock", &Objective::name);
  const StateMask none(game.state_count());
  labels.insert(labels.begin(),
                {{"init", none}, deadlock == model.labels.end() ? Objective{"deadlock", none} : *deadlock});
  labels[0].targets[index(game.initial())] = true;
  std::string text;
  for (std::size_t i = 0; i < labels.size(); ++i)
    text += fmt::format("{}{}=\"{}\"", i > 0 ? " " : "", i, labels[i].name);
  text += '\n';
  for (const State s : game.states()) {
    std::string numbers;
    for (std::size_t i = 0; i < labels.size(); ++i) {
      if (labels[i].targets[index(s)]) numbers += fmt::format(" {}", i);
    }
    if (!numbers.empty()) text += fmt::format("{}:{}\n", index(s), numbers);
  }
  return text;
}

std::string transitions_text(const Model& model, const std::vector<std::string>& probabilities,
                             Names& names) {
  const Game& game = model.game;
  const bool is_game = model.type == ModelType::game;
  const bool is_chain = model.type == ModelType::chain;
  std::string text = std::to_string(game.state_count());
  if (is_game) text += fmt::format(":{}", model.players.size());
  if (!is_chain) text += fmt::format(" {}", game.action_count());
  text += fmt::format(" {}\n", game.transition_count());

  Identifiers identifiers("a", {});
  std::map<std::string, std::string> endings{{"", "\n"}};
  for (const State s : game.states()) {
    throw_if_stopped();
    for (const Action a : game.actions(s)) {
      const auto [ending, is_new] = endings.try_emplace(game.name(a));
      if (is_new) {
        const std::string identifier = identifiers.fresh(game.name(a));
        names.actions[identifier] = game.name(a);
        ending->second = " " + identifier + "\n";
      }
      std::string start = std::to_string(index(s));
      if (is_game) start += fmt::format(":{}", model.owners[index(s)]);
      if (!is_chain) start += fmt::format(" {}", index(a) - index(game.actions(s)[0]));
      for (const Transition t : game.transitions(a)) {
        text += fmt::format("{} {} {}{}", start, index(t.target), probabilities[index(t.probability)],
                            ending->second);
      }
    }
  }
  return text;
}

}  // namespace

Conversion write_explicit(const Model& model, const std::string& stem, Precision precision) {
  const Game& game = model.game;
  Conversion conversion;
  std::vector<std::string> probabilities;
  for (const Rational& p : game.probabilities()) {
    const std::optional<std::string> decimal = faithful_decimal(p);
    const bool exact = precision == Precision::exact;
    probabilities.push_back(decimal ? *decimal : exact ? to_string(p) : to_decimal(p, Rounding::nearest, 17));
    if (decimal || !conversion.warnings.empty()) continue;
    conversion.warnings.push_back(fmt::format(
        "no short decimal stands for the probability {}, so it and its like are {}", in_quotes(to_string(p)),
        exact ? "written as fractions, which PRISM imports only with -exact" : "rounded to 17 digits"));
  }

  FileLabels labels = file_labels(model);
  Names names{{}, {}, {}, model.has_sides, std::move(labels.objectives)};
  if (model.type == ModelType::game && model.players[0] != "0") names.players = model.players;
  std::optional<std::string> states = valuations(game);
  if (!states) {
    states = "(s)\n";
    for (const State s : game.states()) {
      *states += fmt::format("{0}:({0})\n", index(s));
      names.states.push_back(game.name(s));
    }
  }
  const std::string rows = transitions_text(model, probabilities, names);
  const char* type = model.type == ModelType::game ? "SMG" : model.type == ModelType::mdp ? "MDP" : "DTMC";
  conversion.files = {
      {stem + ".tra", fmt::format("# Transitions ({})\n{}{}", type, names_comment(names, "#"), rows)},
      {stem + ".lab", labels_text(model, std::move(labels.labels))},
      {stem + ".sta", std::move(*states)}};
  return conversion;
}

}  // namespace mobvi::formats
