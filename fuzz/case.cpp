#include "mobvi/fuzz/case.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/formats/models/convert.hpp"
#include "mobvi/formats/models/json_game.hpp"

namespace mobvi::fuzz {
namespace {

using checks::Condition;
using checks::Formula;
using checks::Operator;
using checks::Sense;
using checks::Window;

formats::RewardValues values_of(const std::vector<Rational>& rewards) {
  formats::RewardValues values;
  for (const Rational& reward : rewards) {
    const auto place = std::ranges::find(values.table, reward) - values.table.begin();
    if (std::cmp_equal(place, values.table.size())) values.table.push_back(reward);
    values.places.push_back(static_cast<std::uint32_t>(place));
  }
  return values;
}

std::string condition_text(const Case& c, const Condition& condition) {
  const std::string set = condition.label ? '"' + c.game.objectives()[*condition.label].name + '"' : "true";
  return condition.negated ? '!' + set : set;
}

std::string rewards_text(const Case& c, std::size_t kind) { return "{\"" + c.mix.rewards[kind].name + "\"}"; }

std::string limit_text(const char* relation, const Rational& limit) {
  return relation + (limit.get_den() == 1 ? to_string(limit) : '(' + to_string(limit) + ')');
}

std::string windows_text(const Case& c, const Formula& formula) {
  const std::vector<Window>& windows = formula.windows;
  if (windows.size() == 1 && !windows[0].rewards && formula.is_probability()) {
    const Window& steps = windows[0];
    if (steps.to && steps.from > 0)
      return fmt::format("[{},{}]", to_string(steps.from), to_string(*steps.to));
    // Odd limits take the strict form, so that both forms are tested.
    const Rational& limit = steps.to ? *steps.to : steps.from;
    if (limit.get_num() % 2 == 1) return steps.to ? limit_text("<", limit + 1) : limit_text(">", limit - 1);
  }
  std::vector<std::pair<std::optional<std::size_t>, std::string>> limits;
  for (const Window& window : windows) {
    if (window.from > 0 || !window.to) limits.emplace_back(window.rewards, limit_text(">=", window.from));
    if (window.to) limits.emplace_back(window.rewards, limit_text("<=", *window.to));
  }
  if (limits.size() == 1)
    return (limits[0].first ? rewards_text(c, *limits[0].first) : "") + limits[0].second;
  std::string text;
  for (const auto& [kind, limit] : limits)
    text += (text.empty() ? "^{" : ",") + (kind ? "rew" + rewards_text(c, *kind) : "steps") + limit;
  return text.empty() ? text : text + '}';
}

std::string path_text(const Case& c, const Formula& formula) {
  const std::string windows = windows_text(c, formula);
  if (formula.kind == Operator::total) return 'C' + windows;
  const std::string rest = windows + ' ' + condition_text(c, formula.right);
  if (formula.kind == Operator::until) return condition_text(c, formula.left) + " U" + rest;
  if (formula.kind == Operator::weak_until) return condition_text(c, formula.left) + " W" + rest;
  if (formula.kind == Operator::globally) return 'G' + rest;
  return (formula.kind == Operator::reward_so_far ? "Fc" : "F") + rest;
}

class PropertyReader {
 public:
  PropertyReader(const Case& c, const std::string& text) : case_(c), source_{"--property", text} {}

  std::vector<Formula> read() {
    const bool several = accept("multi(");
    std::vector<Formula> formulas{formula()};
    while (several && accept(",")) formulas.push_back(formula());
    if (several) expect(")");
    skip_spaces();
    require(at_ == source_.text.size(), "the end");
    const auto open = std::ranges::count_if(formulas, [](const Formula& f) { return !f.threshold; });
    require(open <= 1 || std::cmp_equal(open, formulas.size()), "no threshold beside several =?");
    return formulas;
  }

 private:
  void require(bool holds, std::string_view expected) const {
    if (holds) return;
    throw formats::error_at(
        source_, at_, fmt::format("expected {}; the fuzzer reads only the forms that it writes", expected));
  }

  void skip_spaces() { at_ = std::min(source_.text.find_first_not_of(" \n", at_), source_.text.size()); }

  bool accept(std::string_view word) {
    skip_spaces();
    if (!std::string_view(source_.text).substr(at_).starts_with(word)) return false;
    at_ += word.size();
    return true;
  }

  void expect(std::string_view word) { require(accept(word), fmt::format("'{}'", word)); }

  Integer whole_number() {
    skip_spaces();
    const std::size_t end = std::min(source_.text.find_first_not_of("0123456789", at_), source_.text.size());
    require(end > at_, "a whole number");
    const std::size_t begin = std::exchange(at_, end);
    return Integer(source_.text.substr(begin, end - begin), 10);
  }

  Rational number() {
    const bool bracketed = accept("(");
    const Integer numerator = whole_number();
    const Integer denominator = accept("/") ? whole_number() : 1;
    require(denominator != 0, "a denominator other than 0");
    if (bracketed) expect(")");
    return ratio(numerator, denominator);
  }

  template <typename Named>
  std::size_t place_among(const std::vector<Named>& known, std::string_view what) {
    std::size_t place = 0;
    while (place < known.size() && !accept('"' + known[place].name + '"')) ++place;
    require(place < known.size(), what);
    return place;
  }

  /// After the opening brace.
  std::size_t rewards() {
    const std::size_t kind = place_among(case_.mix.rewards, "the name of some rewards in quotes");
    expect("}");
    return kind;
  }

  Condition condition() {
    const bool negated = accept("!");
    if (accept("true")) return {std::nullopt, negated};
    return {place_among(case_.game.objectives(), "an objective's name in quotes"), negated};
  }

  std::optional<Window> limit(std::optional<std::size_t> kind) {
    const auto value = [&] { return kind ? number() : Rational(whole_number()); };
    if (accept("<=")) return Window{kind, 0, value()};
    if (accept(">=")) return Window{kind, value()};
    if (!kind && accept(">")) return Window{kind, value() + 1};
    if (kind || !accept("<")) return std::nullopt;
    const Rational beyond = value();
    require(beyond > 0, "a positive number");
    return Window{kind, 0, beyond - 1};
  }

  Window required_limit(std::optional<std::size_t> kind) {
    const std::optional<Window> window = limit(kind);
    require(window.has_value(), "'<=' or '>='");
    return *window;
  }

  std::vector<Window> windows() {
    if (accept("{")) return {required_limit(rewards())};
    if (accept("[")) {
      Window window{std::nullopt, whole_number()};
      expect(",");
      window.to = whole_number();
      expect("]");
      return {window};
    }
    std::vector<Window> all;
    if (accept("^{")) {
      do {
        const bool on_steps = accept("steps");
        if (!on_steps) expect("rew{");
        all.push_back(required_limit(on_steps ? std::nullopt : std::optional(rewards())));
      } while (accept(","));
      expect("}");
    } else if (const auto window = limit(std::nullopt)) {
      all.push_back(*window);
    }
    return all;
  }

  void read_relation(Formula& formula) {
    if (accept("max=?")) return;
    formula.sense = accept(">") ? Sense::max : Sense::min;
    if (formula.sense == Sense::min && accept("min=?")) return;
    require(formula.sense == Sense::max || accept("<"), "max=?, min=? or a threshold");
    const bool strict = !accept("=");
    formula.threshold = Threshold{number(), strict};
  }

  Operator path_operator(Formula& formula) {
    if (accept("F")) return Operator::eventually;
    if (accept("G")) return Operator::globally;
    formula.left = condition();
    if (accept("U")) return Operator::until;
    expect("W");
    return Operator::weak_until;
  }

  Operator reward_operator() {
    if (accept("C")) return Operator::total;
    if (accept("Fc")) return Operator::reward_so_far;
    expect("F");
    return Operator::reward_until;
  }

  Formula formula() {
    Formula result;
    const bool is_probability = accept("P");
    if (!is_probability && !accept("T")) {
      require(accept("R{"), "P, T or R{...}");
      result.rewards = rewards();
    }
    read_relation(result);
    expect("[");
    result.kind = is_probability ? path_operator(result) : reward_operator();
    if (is_probability || result.kind == Operator::total) result.windows = windows();
    if (result.kind == Operator::total || result.kind == Operator::weak_until) {
      require(std::ranges::all_of(result.windows, [](const Window& w) { return w.from == 0; }),
              "no lower bound on C or W");
    }
    if (result.kind != Operator::total) result.right = condition();
    expect("]");
    return result;
  }

  const Case& case_;
  formats::Source source_;
  std::size_t at_ = 0;
};

}  // namespace

formats::Model model_of(const Case& c) {
  formats::Model model = formats::model_of(c.game);
  for (const Rewards& rewards : c.mix.rewards)
    model.rewards.push_back({rewards.name, values_of(rewards.states), values_of(rewards.actions)});
  return model;
}

std::string game_json(const Case& c) {
  return c.is_mixed() ? formats::write_json_game(model_of(c)) : formats::write_json_game(c.game);
}

checks::Property property_of(const Case& c) {
  checks::Property property{c.mix.formulas, {}, c.mix.keeps_so_far};
  for (std::size_t i = 0; !c.is_mixed() && i < c.game.dimension(); ++i)
    property.formulas.push_back({Operator::eventually, Sense::max, {}, {i}});
  for (const Rewards& rewards : c.mix.rewards) {
    checks::StepRewards& steps = property.rewards.emplace_back(rewards.actions);
    for (const State s : c.game.states()) {
      for (const Action a : c.game.actions(s)) steps[index(a)] += rewards.states[index(s)];
    }
  }
  return property;
}

std::string formula_text(const Case& c, const Formula& formula) {
  std::string text = formula.is_probability() ? "P"
                     : formula.rewards        ? 'R' + rewards_text(c, *formula.rewards)
                                              : "T";
  if (const auto& threshold = formula.threshold) {
    text += formula.sense == Sense::max ? '>' : '<';
    text += (threshold->strict ? "" : "=") + to_string(threshold->value);
  } else {
    text += to_string(formula.sense) + "=?";
  }
  return fmt::format("{} [{}]", text, path_text(c, formula));
}

std::string property_text(const Case& c) {
  std::string text;
  for (const Formula& formula : property_of(c).formulas)
    text += (text.empty() ? "" : ", ") + formula_text(c, formula);
  return c.dimension() == 1 ? text : "multi(" + text + ')';
}

Case read_case(const formats::Model& model, const std::string& property, bool keeps_so_far) {
  Case c{model.game.with_objectives(model.labels), {{}, {}, keeps_so_far}};
  for (const formats::RewardStructure& structure : model.rewards) {
    Rewards rewards{structure.name, {}, {}};
    for (const State s : c.game.states()) rewards.states.push_back(structure.states[index(s)]);
    for (std::size_t a = 0; a < c.game.action_count(); ++a) rewards.actions.push_back(structure.actions[a]);
    if (structure.fault || std::ranges::min(rewards.states) < 0 || std::ranges::min(rewards.actions) < 0) {
      throw formats::InputError(fmt::format("{}: the rewards \"{}\" are negative or cannot be computed",
                                            model.name, structure.name));
    }
    c.mix.rewards.push_back(std::move(rewards));
  }
  c.mix.formulas = PropertyReader(c, property).read();
  return c;
}

}  // namespace mobvi::fuzz
