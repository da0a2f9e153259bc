#include "mobvi/formats/models/names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "mobvi/formats/text/json_text.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

constexpr std::string_view tag = "mobvi-names/1 ";

/// The keyword tokens of PRISM-games' grammar, which include PRISM's; then what Storm reserves besides.
constexpr std::string_view keywords =
    " A C E F F0 Fc G I P R S U W X Pmax Pmin Rmax Rmin Pmaxmax Pmaxmin Pminmax Pminmin Rmaxmax Rmaxmin "
    "Rminmax"
    " Rminmin bool clock const csg ctmc ctmdp disc double dtmc endinit endinvariant endmodule endobservables"
    " endplayer endrewards endsystem false filter formula func global init int invariant label max maxmax "
    "maxmin"
    " mdp min minmax minmin module nondeterministic observable observables player pomdp popta prob "
    "probabilistic"
    " pta rate rewards smg stochastic stpg system tptg true"
    " ceil floor log ma mod pow round ";

std::vector<std::string> strings(JsonValue list) {
  std::vector<std::string> found;
  for (const JsonValue value : list.elements()) found.emplace_back(value.string());
  return found;
}

void read_line(JsonValue line, Names& names) {
  if (const auto states = line.find("states")) {
    for (std::string& name : strings(*states)) names.states.push_back(std::move(name));
  }
  if (const auto actions = line.find("actions")) {
    for (const auto& [key, name] : actions->members())
      names.actions[std::string(key.string())] = name.string();
  }
  if (const auto players = line.find("players")) names.players = strings(*players);
  if (const auto sides = line.find("sides")) names.has_sides = sides->boolean();
  if (const auto objective = line.find("objective")) {
    names.objectives.emplace_back(objective->string(), line.at("label").string());
  }
  if (const auto rewards = line.find("rewards")) {
    const auto averaged = line.find("averaged");
    names.rewards.push_back({std::string(rewards->string()), std::string(line.at("structure").string()),
                             averaged && averaged->boolean()});
  }
  if (const auto numbers = line.find("numbers")) {
    for (const auto& [decimal, number] : numbers->members()) {
      const Rational exact = number.rational();
      if (abs(exact - decimal.rational()) * 1'000'000'000'000'000L > abs(exact)) {
        throw number.error("this number does not round to " + in_quotes(decimal.string()));
      }
      names.numbers[std::string(decimal.string())] = exact;
    }
  }
  if (const auto sizes = line.find("sizes")) {
    for (const JsonValue size : sizes->elements()) names.sizes.push_back(size.count());
  }
}

InputError stale(const Source& source, std::string_view cause) {
  return InputError{fmt::format("{}: the {}lines no longer fit the model, so correct or delete them: {}",
                                source.name, tag, cause)};
}

/// A model in the PRISM language has its own order of states. Our number is the value of its one variable.
std::size_t state_number(const Model& model, State s) {
  if (!model.scope) return index(s);
  const std::string& name = model.game.name(s);
  const std::size_t first = std::min(name.find_first_of("0123456789"), name.size());
  std::size_t number = -1;
  if (name.find(',') == std::string::npos)
    std::from_chars(name.data() + first, name.data() + name.size(), number);
  return number;
}

Game renamed(const Model& model, const Names& names, const Source& source) {
  const Game& game = model.game;
  const std::vector<std::string> states = made_distinct(names.states);
  GameBuilder builder;
  std::vector<ProbabilityId> probabilities;
  for (const Rational& p : game.probabilities()) probabilities.push_back(builder.intern(p));
  for (const State s : game.states()) {
    const std::size_t number = state_number(model, s);
    if (!states.empty() && number >= states.size())
      throw stale(source, "they do not name state " + game.name(s));
    const bool minimizes = names.has_sides && model.owners[index(s)] == 1;
    builder.add_state(states.empty() ? game.name(s) : states[number],
                      minimizes ? Player::minimizer : Player::maximizer);
    for (const Action a : game.actions(s)) {
      const auto name = names.actions.find(game.name(a));
      builder.add_action(name == names.actions.end() ? game.name(a) : name->second);
      for (const Transition t : game.transitions(a))
        builder.add_transition(t.target, probabilities[index(t.probability)]);
    }
  }
  std::vector<Objective> objectives;
  for (const auto& [name, label] : names.objectives) {
    const auto found = std::ranges::find(model.labels, label, &Objective::name);
    if (found == model.labels.end()) throw stale(source, "there is no label " + in_quotes(label));
    objectives.push_back({name, found->targets});
  }
  return std::move(builder).build(game.initial(), std::move(objectives));
}

}  // namespace

bool is_keyword(std::string_view word) {
  return is_identifier(word) && keywords.find(fmt::format(" {} ", word)) != keywords.npos;
}

Identifiers::Identifiers(std::string prefix, const std::vector<std::string>& reserved)
    : prefix_(std::move(prefix)), taken_(reserved.begin(), reserved.end()) {}

std::string Identifiers::fresh(std::string_view name) {
  std::string stem;
  for (const char c : name) {
    if (is_letter(c) || is_digit(c) || c == '_') {
      stem += c;
    } else if (!stem.empty() && stem.back() != '_') {
      stem += '_';
    }
  }
  if (stem.empty() || is_digit(stem[0])) stem.insert(0, prefix_);
  std::string identifier = stem;
  while (is_keyword(identifier) || !taken_.insert(identifier).second)
    identifier = fmt::format("{}_{}", stem, ++repeats_[stem] + 1);
  return identifier;
}

FileLabels file_labels(const Model& model) {
  FileLabels file;
  Identifiers identifiers("t", {"deadlock"});
  std::unordered_set<std::string> written{"init", "deadlock"};
  for (const Objective& objective : model.game.objectives()) {
    file.labels.push_back({identifiers.fresh(objective.name), objective.targets});
    file.objectives.emplace_back(objective.name, file.labels.back().name);
    written.insert(objective.name);
  }
  for (const Objective& label : model.labels) {
    if (written.insert(label.name).second)
      file.labels.push_back({identifiers.fresh(label.name), label.targets});
  }
  return file;
}

std::vector<RewardName> reward_names(const Model& model) {
  Identifiers identifiers("r", {});
  std::vector<RewardName> names;
  names.reserve(model.rewards.size());
  for (const RewardStructure& rewards : model.rewards) {
    names.push_back(
        {rewards.name, rewards.name.empty() ? "" : identifiers.fresh(rewards.name), rewards.is_averaged});
  }
  return names;
}

std::vector<std::uint64_t> sizes_of(const Game& game) {
  return {game.state_count(), game.action_count(), game.transition_count()};
}

std::string names_comment(const Names& names, std::string_view mark) {
  std::string text;
  const auto line = [&](const std::string& members) {
    text += fmt::format("{} {}{{{}}}\n", mark, tag, members);
  };
  const auto lines = [&](const std::vector<std::string>& items, const char* open, char close,
                         std::size_t width) {
    for (std::size_t i = 0; i < items.size();) {
      std::string list = items[i++];
      while (i < items.size() && list.size() < width) list += ", " + items[i++];
      line(open + list + close);
    }
  };
  const auto quoted = [](std::vector<std::string> list) {
    for (std::string& name : list) name = json_quote(name);
    return list;
  };
  if (!names.sizes.empty()) {
    line("\"sizes\": " + json_array(names.sizes, [](std::uint64_t size) { return std::to_string(size); }));
  }
  if (names.has_sides) line("\"sides\": true");
  lines(quoted(names.players), "\"players\": [", ']', std::string::npos);
  for (const auto& [name, label] : names.objectives) {
    line(fmt::format("\"objective\": {}, \"label\": {}", json_quote(name), json_quote(label)));
  }
  for (const auto& [name, identifier, is_averaged] : names.rewards) {
    line(fmt::format("\"rewards\": {}, \"structure\": {}{}", json_quote(name), json_quote(identifier),
                     is_averaged ? ", \"averaged\": true" : ""));
  }
  lines(quoted(names.states), "\"states\": [", ']', 200);
  std::vector<std::string> actions;
  for (const auto& [identifier, name] : names.actions) {
    if (identifier != name) actions.push_back(json_quote(identifier) + ": " + json_quote(name));
  }
  lines(actions, "\"actions\": {", '}', 200);
  std::vector<std::string> numbers;
  numbers.reserve(names.numbers.size());
  for (const auto& [decimal, exact] : names.numbers)
    numbers.push_back(json_quote(decimal) + ": " + json_number(exact));
  lines(numbers, "\"numbers\": {", '}', 200);
  return text;
}

std::optional<Names> read_names(const Source& source, const Limits& limits) {
  const std::string_view text = source.text;
  std::optional<Names> names;
  for (std::size_t at = text.find(tag); at != text.npos; at = text.find(tag, text.find('\n', at))) {
    const std::size_t start = text.rfind('\n', at) + 1;
    const std::string_view mark = trimmed(text.substr(start, at - start));
    if (mark != "#" && mark != "//") continue;
    if (!names) names.emplace();
    const std::string_view line = text.substr(at, text.find('\n', at) - at);
    read_line(JsonDocument(source, line.substr(tag.size()), limits).root(), *names);
  }
  return names;
}

void apply_names(const Names& names, const Source& source, Model& model) {
  const std::size_t players = model.players.size();
  if ((names.has_sides && players != 2) || (!names.players.empty() && names.players.size() != players)) {
    throw stale(source, fmt::format("it has {} players", players));
  }
  if (const auto sizes = sizes_of(model.game); !names.sizes.empty() && names.sizes != sizes) {
    throw stale(source,
                fmt::format("it has {} states, {} choices and {} transitions", sizes[0], sizes[1], sizes[2]));
  }
  // Structures may have been added or taken away by hand.
  for (std::size_t i = 0; i < std::min(names.rewards.size(), model.rewards.size()); ++i) {
    if (model.rewards[i].name != names.rewards[i].identifier) continue;
    model.rewards[i].name = names.rewards[i].name;
    if (names.rewards[i].is_averaged) model.rewards[i].is_averaged = true;
  }
  model.game = renamed(model, names, source);
  model.has_sides = names.has_sides;
  if (!names.players.empty()) model.players = names.players;
}

}  // namespace mobvi::formats
