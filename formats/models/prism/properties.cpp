// What a property asks of whom.
#include <fmt/core.h>

#include <charconv>
#include <set>

#include "mobvi/formats/models/prism/aims.hpp"
#include "mobvi/formats/models/prism/language.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats::prism {
namespace {

using checks::Sense;

enum class Objectives : std::uint8_t { all, reachability };

std::string find_player(Text member, const Model& model) {
  const std::vector<std::string>& players = model.players;
  if (is_digit(member.front())) {
    std::size_t number = 0;
    std::from_chars(member.data(), member.data() + member.size(), number);
    if (number >= 1 && number <= players.size()) return players[number - 1];
    throw Fault(member,
                fmt::format("there is no player {}: as in PRISM, a coalition counts the players from 1 to {}",
                            member, players.size()));
  }
  if (std::ranges::find(players, member) != players.end()) return std::string(member);
  if (model.type != ModelType::game) {
    throw Fault(member,
                fmt::format("unknown player '{}': this model is not a game and needs no coalition", member));
  }
  throw Fault(member, fmt::format("unknown player '{}'; the players are {}{}", member, listed(players),
                                  suggestion(member, players)));
}

std::vector<std::string> find_players(const std::vector<Text>& members, const Model& model) {
  if (std::ranges::find(members, "*") != members.end()) return model.players;
  std::vector<std::string> players;
  players.reserve(members.size());
  for (const Text member : members) players.push_back(find_player(member, model));
  return players;
}

/// A chain has one value, so on it the paper's algorithm also answers Pmin=?.
bool is_reachability_on_chain(const PropertySyntax& syntax, const Model& model) {
  return model.type == ModelType::chain &&
         std::ranges::all_of(syntax.objectives, [](const ObjectiveSyntax& x) {
           return x.is_probability && x.path == Path::eventually && x.windows.empty() &&
                  !(x.threshold && x.threshold->is_upper);
         });
}

Sense sense_of(const ObjectiveSyntax& objective, const Model& model) {
  if (objective.threshold) return objective.threshold->is_upper ? Sense::min : Sense::max;
  if (objective.extremum) return *objective.extremum;
  if (model.type == ModelType::chain) return Sense::max;
  throw Fault(objective.place,
              fmt::format("{0}=? is for Markov chains; write {0}max=? or {0}min=? for a model with choices",
                          objective.place[0]));
}

std::optional<Threshold> threshold_of(const ObjectiveSyntax& objective, Context& context) {
  if (!objective.threshold) return std::nullopt;
  const Text place = objective.threshold->value.text;
  const Rational value = context.number(objective.threshold->value, "a threshold");
  if (objective.is_probability && (value < 0 || value > 1))
    throw Fault(place, "a threshold must lie between 0 and 1");
  if (value < 0) throw Fault(place, "a threshold on a reward cannot be negative");
  return Threshold{value, objective.threshold->strict};
}

/// The mistakes that need no model to be seen.
void check_shape(const PropertySyntax& syntax, const Limits& limits) {
  if (syntax.fault) throw Fault(*syntax.fault);
  const std::size_t count = syntax.objectives.size();
  if (count > limits.max_objectives) {
    throw Fault(syntax.text, fmt::format("{} objectives are more than {}; --max-objectives sets this limit",
                                         count, limits.max_objectives));
  }
  std::size_t optimized = 0;
  for (const ObjectiveSyntax& objective : syntax.objectives) {
    if (!objective.threshold) ++optimized;
    if (count == 1 || syntax.multi) continue;
    if (!objective.threshold) {
      throw Fault(objective.place, "only thresholds can be joined by '&'; write multi(Pmax=? [...], ...)");
    }
    if (objective.extremum) {
      throw Fault(objective.place,
                  "a threshold with max or min has a strategy of its own, so it cannot be joined "
                  "by '&'; write multi(P>=0.4 [...], ...) to ask one strategy for all");
    }
  }
  if (optimized > 1 && optimized < count) {
    throw Fault(syntax.text,
                "thresholds beside more than one Pmax=? or other optimized objective are not supported");
  }
}

/// As Pmax<=0.3, which limits even the best strategy.
bool opposes_its_extremum(const ObjectiveSyntax& objective) {
  return objective.threshold && objective.extremum &&
         objective.threshold->is_upper == (objective.extremum == Sense::max);
}

void choose_sides(const PropertySyntax& syntax, const Model& model, Statement& statement) {
  if (syntax.coalition) statement.coalition = find_players(*syntax.coalition, model);
  const auto is_plain_threshold = [](const ObjectiveSyntax& x) { return x.threshold && !x.extremum; };
  const bool are_plain = std::ranges::all_of(syntax.objectives, is_plain_threshold);
  statement.is_bare = are_plain && !syntax.coalition && !syntax.multi;
  if (model.type == ModelType::chain) return;

  const auto opposing = std::ranges::find_if(syntax.objectives, opposes_its_extremum);
  statement.is_opposed = opposing != syntax.objectives.end();
  if (statement.is_opposed && syntax.multi) {
    throw Fault(opposing->place,
                "this limits every strategy, while multi(...) asks for one; leave out max or min");
  }
  if (model.type == ModelType::game) return;

  if (statement.is_bare) {
    statement.is_opposed = true;
    statement.note =
        "as in PRISM, a bare threshold on an MDP must hold under every strategy; to ask whether some "
        "strategy meets it, write multi(...) or <<*>>";
  } else if (syntax.coalition && syntax.coalition->empty()) {
    // On an MDP, << >> turns "some strategy" into "every strategy" and leaves max and min alone.
    statement.coalition.reset();
    statement.is_opposed = statement.is_opposed || are_plain;
    if (!are_plain && std::ranges::any_of(syntax.objectives, is_plain_threshold)) {
      throw Fault(
          syntax.text,
          "on an MDP, <<>> asks thresholds of every strategy, which leaves none to choose for max or min");
    }
  }
}

void require_reachability(const PropertySyntax& syntax, const Statement& statement, const Model& model) {
  for (std::size_t i = 0; i < statement.aims.size(); ++i) {
    if (statement.aims[i].is_reachability && !(statement.is_opposed && model.type == ModelType::game))
      continue;
    throw Fault(syntax.objectives[i].place,
                fmt::format("read_properties takes only maximized reachability without bounds; {} needs "
                            "queries::read_questions",
                            in_quotes(statement.aims[i].name)));
  }
}

Statement resolve(const PropertySyntax& syntax, Context& context, const Limits& limits, Objectives taken) {
  check_shape(syntax, limits);
  Statement statement;
  for (const ObjectiveSyntax& objective : syntax.objectives) {
    statement.query.thresholds.push_back(threshold_of(objective, context));
  }
  choose_sides(syntax, context.model, statement);
  const bool all_maximized = is_reachability_on_chain(syntax, context.model);
  for (const ObjectiveSyntax& objective : syntax.objectives) {
    statement.aims.push_back(
        aim_of(objective, all_maximized ? Sense::max : sense_of(objective, context.model), context));
  }
  if (taken == Objectives::reachability) require_reachability(syntax, statement, context.model);
  return statement;
}

Statement titled(Statement statement, const PropertySyntax& syntax) {
  statement.name = syntax.name;
  statement.text = one_line(syntax.text);
  return statement;
}

Statement refused(const InputError& error, const PropertySyntax& syntax) {
  Statement statement;
  statement.refusal = error.what();
  return titled(std::move(statement), syntax);
}

std::vector<Statement> read(const Source& source, const Model& model, const ReadOptions& options,
                            Objectives taken) {
  try {
    const PropertiesSyntax file = parse_properties(source.text, options.limits);
    if (file.properties.empty()) throw Fault({}, "there is no property");
    Context context(model, options.limits);
    context.compiler.declare(file.declarations, options.constants);
    for (const Definition& label : file.declarations.labels) context.compiler.declare_label(label);
    std::vector<Statement> statements;
    for (const PropertySyntax& syntax : file.properties) {
      try {
        statements.push_back(titled(resolve(syntax, context, options.limits, taken), syntax));
      } catch (const Fault& fault) {
        statements.push_back(refused(locate(fault, source, model), syntax));
      } catch (const InputError& error) {
        statements.push_back(refused(error, syntax));
      }
    }
    return statements;
  } catch (const Fault& fault) {
    throw locate(fault, source, model);
  }
}

/// The reward structures that properties may refer to.
class WantedRewards {
 public:
  void add(const std::optional<RewardsReference>& reference) {
    if (!reference) return;
    if (reference->name) {
      names_.emplace(*reference->name);
    } else if (!reference->number) {
      numbers_.emplace("1");
    } else if (const Text first = reference->number->terms[0].text;
               reference->number->terms.size() == 1 && first.size() == 1 && is_digit(first[0])) {
      numbers_.emplace(first);
    } else {
      all_ = true;
    }
  }

  bool operator()(std::size_t place, const std::string& name) const {
    return all_ || names_.contains(name) || numbers_.contains(std::to_string(place + 1));
  }

 private:
  std::set<std::string> names_;
  std::set<std::string> numbers_;
  bool all_ = false;
};

}  // namespace

Needs needs_of(const Source& properties, const Limits& limits) {
  PropertiesSyntax file;
  try {
    file = parse_properties(properties.text, limits);
  } catch (const Fault& fault) {
    throw locate(fault, properties);
  }
  Needs needs;
  for (const ConstantSyntax& constant : file.declarations.constants) {
    if (!constant.value) needs.open_constants.emplace_back(constant.name);
  }
  WantedRewards wanted;
  for (const PropertySyntax& syntax : file.properties) {
    try {
      check_shape(syntax, limits);
    } catch (const Fault& fault) {
      needs.refused.push_back(refused(locate(fault, properties), syntax));
      continue;
    }
    for (const ObjectiveSyntax& objective : syntax.objectives) {
      wanted.add(objective.rewards);
      for (const WindowSyntax& window : objective.windows) wanted.add(window.rewards);
    }
  }
  if (needs.refused.size() < file.properties.size()) needs.refused.clear();
  needs.wants_rewards = std::move(wanted);
  return needs;
}

std::vector<std::string> open_constants(const Source& properties, const Limits& limits) {
  return needs_of(properties, limits).open_constants;
}

std::vector<Statement> read_statements(const Source& source, const Model& model, const ReadOptions& options) {
  return read(source, model, options, Objectives::all);
}

std::vector<Property> read_properties(const Source& source, const Model& model, const ReadOptions& options) {
  std::vector<Property> properties;
  for (Statement& statement : read(source, model, options, Objectives::reachability)) {
    Property property{statement.name,  statement.text, statement.refusal, statement.coalition, {},
                      statement.query, statement.note};
    if (statement.is_opposed) property.coalition.emplace();
    for (Aim& aim : statement.aims) property.objectives.push_back(std::move(aim.goal));
    properties.push_back(std::move(property));
  }
  return properties;
}

}  // namespace mobvi::formats::prism
