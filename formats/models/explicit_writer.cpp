#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "mobvi/formats/models/distributions.hpp"
#include "mobvi/formats/models/names.hpp"
#include "mobvi/formats/models/writers.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/formats/text/text.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats {
namespace {

/// Numbers as decimals, since PRISM imports no fraction.
class NumberWriter {
 public:
  using Recovery = Rational (*)(std::string_view, const Rational&);

  /// `rounded` gets each decimal that the reader's usual recovery would not turn back into its number.
  explicit NumberWriter(ExactNumbers& rounded) : rounded_(&rounded) {}

  std::vector<std::string> texts(const std::vector<Rational>& numbers, Recovery recovery) {
    std::vector<std::string> all;
    all.reserve(numbers.size());
    for (const Rational& x : numbers) all.push_back(text(x, recovery));
    return all;
  }

 private:
  std::string text(const Rational& x, Recovery recovery) {
    throw_if_stopped();
    if (x.get_den() == 1) return to_string(x);
    for (const int digits : {14, 16}) {
      std::string decimal = to_decimal(x, Rounding::nearest, digits);
      if (recovery(decimal, parse_rational(decimal, {.max_digits = std::string::npos})) == x) return decimal;
    }
    // Zeros at the end set it apart from those decimals, and from other numbers that round alike.
    std::string decimal = to_decimal(x, Rounding::nearest, 17);
    std::size_t end = std::min(decimal.find('e'), decimal.size());
    if (decimal.find('.') == std::string::npos) decimal.insert(end++, ".");
    do {
      decimal.insert(end, "0");
    } while (rounded_->try_emplace(decimal, x).first->second != x);
    return decimal;
  }

  ExactNumbers* rounded_;
};

/// Whether PRISM reads the text as an integer, and prints that the same.
bool is_plain_integer(std::string_view text) {
  std::int32_t value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return std::to_string(value) == text;
}

/// A state's row in X.sta, and the header and types that it needs.
struct Valuation {
  std::vector<std::string_view> variables;
  std::vector<bool> is_bool;
  std::string values;
};

/// Of a name such as "(x=1,y=true)".
std::optional<Valuation> as_valuation(std::string_view name) {
  if (!name.starts_with('(') || !name.ends_with(')')) return std::nullopt;
  Valuation valuation;
  for (const std::string_view part : split(name.substr(1, name.size() - 2), ",")) {
    const std::size_t sign = part.find('=');
    if (sign == part.npos) return std::nullopt;
    const std::string_view value = part.substr(sign + 1);
    valuation.variables.push_back(part.substr(0, sign));
    valuation.is_bool.push_back(value == "true" || value == "false");
    if (!valuation.is_bool.back() && !is_plain_integer(value)) return std::nullopt;
    valuation.values.append(valuation.values.empty() ? "" : ",").append(value);
  }
  return valuation;
}

/// The text of X.sta, if the names of the states are distinct values of the same variables.
std::optional<std::string> valuations(const Game& game) {
  const std::optional<Valuation> first = as_valuation(game.name(State{0}));
  if (!first) return std::nullopt;
  std::string text;
  for (const std::string_view variable : first->variables) {
    if (!is_identifier(variable) || is_keyword(variable) ||
        std::ranges::count(first->variables, variable) > 1)
      return std::nullopt;
    text.append(text.empty() ? "(" : ",").append(variable);
  }
  text += ")\n";
  std::unordered_set<std::string_view> seen;
  for (const State s : game.states()) {
    const std::optional<Valuation> row = as_valuation(game.name(s));
    if (!row || row->variables != first->variables || row->is_bool != first->is_bool ||
        !seen.insert(game.name(s)).second)
      return std::nullopt;
    text += fmt::format("{}:({})\n", index(s), row->values);
  }
  return text;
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

std::string rewards_header(const std::string& identifier, std::string_view kind) {
  return fmt::format("# Reward structure{}\n# {} rewards\n",
                     identifier.empty() ? "" : " \"" + identifier + "\"", kind);
}

std::string state_rewards_text(const Game& game, const RewardValues& values, NumberWriter& numbers) {
  const std::vector<std::string> texts = numbers.texts(values.table, recovered_reward);
  std::string rows;
  for (const State s : game.states()) {
    if (sgn(values[index(s)]) != 0) rows += fmt::format("{} {}\n", index(s), texts[values.places[index(s)]]);
  }
  return fmt::format("{} {}\n{}", game.state_count(), std::ranges::count(rows, '\n'), rows);
}

/// Each transition of an action repeats its reward.
std::string action_rewards_text(const Model& model, const RewardValues& values, NumberWriter& numbers) {
  const Game& game = model.game;
  const auto choice = [&](std::size_t n) {
    return model.type == ModelType::chain ? "" : fmt::format(" {}", n);
  };
  const std::vector<std::string> texts = numbers.texts(values.table, recovered_reward);
  std::string rows;
  for (const State s : game.states()) {
    throw_if_stopped();
    for (const Action a : game.actions(s)) {
      if (sgn(values[index(a)]) == 0) continue;
      for (const Transition t : game.transitions(a)) {
        rows += fmt::format("{}{} {} {}\n", index(s), choice(index(a) - index(game.actions(s)[0])),
                            index(t.target), texts[values.places[index(a)]]);
      }
    }
  }
  return fmt::format("{}{} {}\n{}", game.state_count(), choice(game.action_count()),
                     std::ranges::count(rows, '\n'), rows);
}

/// PRISM pairs the two kinds by their numbers and stops at a gap, so empty files are written too.
void add_reward_files(const Model& model, const Names& names, const std::string& stem, NumberWriter& numbers,
                      std::vector<FileText>& files) {
  const std::vector<RewardStructure>& all = model.rewards;
  for (std::size_t i = 0; i < all.size(); ++i) {
    files.push_back(
        {fmt::format("{}{}.srew", stem, i + 1), rewards_header(names.rewards[i].identifier, "State") +
                                                    state_rewards_text(model.game, all[i].states, numbers)});
  }
  if (std::ranges::all_of(all, [](const RewardStructure& r) { return r.actions.places.empty(); })) return;
  for (std::size_t i = 0; i < all.size(); ++i) {
    files.push_back(
        {fmt::format("{}{}.trew", stem, i + 1), rewards_header(names.rewards[i].identifier, "Transition") +
                                                    action_rewards_text(model, all[i].actions, numbers)});
  }
}

}  // namespace

Conversion write_explicit(const Model& model, const std::string& stem) {
  const Game& game = model.game;
  Conversion conversion;
  FileLabels labels = file_labels(model);
  Names names{{}, {}, {}, model.has_sides, std::move(labels.objectives), reward_names(model), sizes_of(game)};
  NumberWriter numbers(names.numbers);
  if (model.type == ModelType::game && model.players[0] != "0") names.players = model.players;
  std::optional<std::string> states = valuations(game);
  if (!states) {
    states = "(s)\n";
    for (const State s : game.states()) {
      *states += fmt::format("{0}:({0})\n", index(s));
      names.states.push_back(game.name(s));
    }
  }
  // No comment goes into these three: some releases of PRISM-games take none.
  conversion.files = {
      {stem + ".tra",
       transitions_text(model, numbers.texts(game.probabilities(), recovered_fraction), names)},
      {stem + ".lab", labels_text(model, std::move(labels.labels))},
      {stem + ".sta", std::move(*states)}};
  add_reward_files(model, names, stem, numbers, conversion.files);
  conversion.files.push_back({stem + ".names", names_comment(names, "#")});
  return conversion;
}

}  // namespace mobvi::formats
