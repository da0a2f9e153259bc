// The grammar of a model file.
#include <fmt/core.h>

#include "mobvi/formats/models/prism/grammar.hpp"

namespace mobvi::formats::prism {
namespace {

class ModelReader : public Reader {
 public:
  using Reader::Reader;

  bool model_type(Text word) {
    for (const std::string_view other : {"ctmc", "stochastic", "ctmdp", "pta", "pomdp", "popta", "csg",
                                         "stpg", "tptg", "lts", "ma", "idtmc", "imdp"}) {
      if (word != other) continue;
      throw Fault(word, fmt::format("the model type '{}'{} is not supported; mobvi reads smg, mdp and dtmc",
                                    word, word == "stochastic" ? " (ctmc)" : ""));
    }
    std::optional<ModelType> type;
    if (word == "smg") type = ModelType::game;
    if (word == "mdp" || word == "nondeterministic") type = ModelType::mdp;
    if (word == "dtmc" || word == "probabilistic") type = ModelType::chain;
    if (!type) return false;
    if (model.type) throw Fault(word, "the model type is given twice");
    model.type = type;
    return true;
  }

  [[noreturn]] void unsupported(Text text) const {
    std::string_view feature = "partial observability (observables) is";
    if (text == "system") feature = "system ... endsystem is";
    if (text == "clock") feature = "clock variables are";
    if (text == "invariant") feature = "clock invariants are";
    if (text == "[") feature = "interval probabilities are";
    if (text == ",") feature = "commands with several actions (concurrent games) are";
    throw Fault(text, fmt::format("{} not supported", feature));
  }

  void begin_global(Text text) { variable_ = &model.globals.emplace_back(named<VariableSyntax>(text)); }
  void begin_local(Text text) { variable_ = &module().variables.emplace_back(named<VariableSyntax>(text)); }
  void boolean(Text /*text*/) { variable_->type = Type::boolean; }
  void low(Text /*text*/) { variable_->low = take_expression(); }
  void high(Text /*text*/) { variable_->high = take_expression(); }
  void initial_value(Text /*text*/) { variable_->initial = take_expression(); }

  void begin_module(Text text) { model.modules.push_back(named<ModuleSyntax>(text)); }
  void base(Text text) { module().base = text; }
  void old_name(Text text) { module().renames.emplace_back(text, Text()); }
  void new_name(Text text) { module().renames.back().second = text; }

  void begin_command(Text text) { module().commands.emplace_back().place = text; }
  void action(Text text) { command().action = text; }
  void guard(Text /*text*/) { command().guard = take_expression(); }
  void begin_certain_update(Text /*text*/) { command().updates.emplace_back(); }
  void begin_update(Text /*text*/) { command().updates.push_back({take_expression(), {}}); }
  void assigned(Text text) { command().updates.back().assignments.push_back({text, {}}); }
  void assigned_value(Text /*text*/) {
    command().updates.back().assignments.back().value = take_expression();
  }

  void begin_player(Text text) { model.players.push_back(named<PlayerSyntax>(text)); }
  void owned_module(Text text) { model.players.back().modules.push_back(text); }
  void owned_action(Text text) { model.players.back().actions.push_back(text); }

  void initial_states(Text text) {
    if (model.initial) throw Fault(text, "there is more than one init ... endinit");
    model.initial = take_expression();
  }

  void begin_rewards(Text text) { model.rewards.emplace_back().place = text; }
  void rewards_name(Text text) { model.rewards.back().name = text; }
  void begin_reward(Text /*text*/) { model.rewards.back().items.emplace_back(); }
  void begin_rewarded_action(Text /*text*/) { reward().action = Text(); }
  void rewarded_action(Text text) {
    if (reward().action != Text()) {
      model.rewards.back().fault =
          Fault(text, "rewards for several actions (concurrent games) are not supported");
    }
    reward().action = text;
  }
  void reward_guard(Text /*text*/) { reward().guard = take_expression(); }
  void reward_value(Text /*text*/) { reward().value = take_expression(); }

  [[noreturn]] void misjoined(Text text) const {
    throw Fault(
        text,
        fmt::format("the assignments of an update are joined by '&', as in (x'=1) & (y'=0){}",
                    text.starts_with('+') ? "; '+' comes before another probability and its update" : ""));
  }

  ModelSyntax model;

 private:
  template <typename Syntax>
  static Syntax named(Text text) {
    Syntax syntax;
    syntax.name = text;
    return syntax;
  }
  ModuleSyntax& module() { return model.modules.back(); }
  RewardItemSyntax& reward() { return model.rewards.back().items.back(); }
  CommandSyntax& command() { return module().commands.back(); }

  VariableSyntax* variable_ = nullptr;
};

}  // namespace

namespace grammar {
namespace {

using M = ModelReader;

template <typename Rule>
struct unsupported : on<Rule, &M::unsupported> {};

struct interval : seq<mark<'['>, on<expression, &M::low>, must<mark<'.', '.'>>, on<expression, &M::high>,
                      must<mark<']'>>> {};
struct variable_type : sor<interval, token<on<TAO_PEGTL_KEYWORD("bool"), &M::boolean>>,
                           token<TAO_PEGTL_KEYWORD("int")>, unsupported<TAO_PEGTL_KEYWORD("clock")>> {
  static constexpr std::string_view what = "a range such as [0..3], 'bool' or 'int'";
};
struct variable_rest
    : seq<must<mark<':'>, variable_type>,
          opt<token<TAO_PEGTL_KEYWORD("init")>, on<expression, &M::initial_value>>, must<mark<';'>>> {};
struct global : seq<token<TAO_PEGTL_KEYWORD("global")>, must<name<&M::begin_global>>, variable_rest> {};
struct local : seq<name<&M::begin_local>, variable_rest> {};

struct prime : mark<'\''> {
  static constexpr std::string_view what = "a prime, as in (x'=1)";
};
struct assignment : seq<mark<'('>, must<name<&M::assigned>, prime, mark<'='>>,
                        on<expression, &M::assigned_value>, must<mark<')'>>> {
  static constexpr std::string_view what = "an assignment such as (x'=1)";
};
struct start_of_assignment : seq<mark<'('>, identifier, gap, one<'\''>> {};
struct misjoined : on<seq<opt<token<one<'+', ',', '|', '*'>>>, start_of_assignment>, &M::misjoined> {};
struct update : sor<token<TAO_PEGTL_KEYWORD("true")>, seq<list_must<assignment, mark<'&'>>, opt<misjoined>>> {
  static constexpr std::string_view what = "an update such as (x'=1) or 'true'";
};
struct at_update : at<sor<seq<TAO_PEGTL_KEYWORD("true"), gap, not_at<one<'?'>>>, start_of_assignment>> {};
struct colon_after_probability : mark<':'> {
  static constexpr std::string_view what = "':' after a probability, or an update such as (x'=1)";
};
struct weighted_update : seq<opt<unsupported<one<'['>>>, on<expression, &M::begin_update>,
                             must<colon_after_probability, update>> {};
struct updates
    : sor<seq<on<at_update, &M::begin_certain_update>, must<update>>, list<weighted_update, mark<'+'>>> {};
struct command
    : seq<token<on<one<'['>, &M::begin_command>>, opt<name<&M::action>>, opt<unsupported<one<','>>>,
          must<mark<']'>>, on<expression, &M::guard>, must<mark<'-', '>'>>, updates, must<mark<';'>>> {};

struct end_of_renaming : token<TAO_PEGTL_KEYWORD("endmodule")> {
  static constexpr std::string_view what = "'endmodule'";
};
struct end_of_module : end_of_renaming {
  static constexpr std::string_view what = "a variable, a command or 'endmodule'";
};
struct renaming : seq<mark<'='>, must<name<&M::base>, mark<'['>>,
                      list<must<name<&M::old_name>, mark<'='>, name<&M::new_name>>, mark<','>>,
                      must<mark<']'>, end_of_renaming>> {};
struct module_body
    : seq<star<sor<command, unsupported<TAO_PEGTL_KEYWORD("invariant")>, local>>, must<end_of_module>> {};
struct module_block
    : seq<token<TAO_PEGTL_KEYWORD("module")>, must<name<&M::begin_module>>, sor<renaming, module_body>> {};

struct owned : sor<seq<mark<'['>, must<name<&M::owned_action>, mark<']'>>>, name<&M::owned_module>> {
  static constexpr std::string_view what = "a module or an [action]";
};
struct end_of_player : token<TAO_PEGTL_KEYWORD("endplayer")> {
  static constexpr std::string_view what = "',' or 'endplayer'";
};
struct player : seq<token<TAO_PEGTL_KEYWORD("player")>, must<name<&M::begin_player>>,
                    opt<list_must<owned, mark<','>>>, must<end_of_player>> {};

struct rewarded_action : seq<token<on<one<'['>, &M::begin_rewarded_action>>,
                             opt<list<name<&M::rewarded_action>, mark<','>>>, must<mark<']'>>> {};
struct reward : seq<on<success, &M::begin_reward>, opt<rewarded_action>, on<expression, &M::reward_guard>,
                    must<mark<':'>>, on<expression, &M::reward_value>, must<mark<';'>>> {};
struct rewards : seq<token<on<TAO_PEGTL_KEYWORD("rewards"), &M::begin_rewards>>,
                     opt<quoted<&M::rewards_name>>, until<token<TAO_PEGTL_KEYWORD("endrewards")>, reward>> {};

struct end_of_init : token<TAO_PEGTL_KEYWORD("endinit")> {
  static constexpr std::string_view what = "'endinit'";
};
struct init : seq<token<TAO_PEGTL_KEYWORD("init")>, on<expression, &M::initial_states>, must<end_of_init>> {};

struct item : sor<seq<declaration, must<mark<';'>>>, global, module_block, player, rewards, init,
                  unsupported<sor<TAO_PEGTL_KEYWORD("system"), TAO_PEGTL_KEYWORD("observables"),
                                  TAO_PEGTL_KEYWORD("observable")>>,
                  token<on<identifier, &M::model_type>>> {
  static constexpr std::string_view what =
      "a model type (smg, mdp, dtmc), const, formula, label, global, module, player, rewards or init";
};
struct model_file : seq<gap, until<eof, must<item>>> {};
struct lone_expression : seq<gap, expression, must<end_of_text>> {};

}  // namespace
}  // namespace grammar

ModelSyntax parse_model(Text text, const Limits& limits) {
  ModelReader reader(text, limits);
  grammar::read<grammar::model_file>(text, reader);
  reader.model.declarations = std::move(reader.declarations);
  return std::move(reader.model);
}

Expression parse_leading_expression(Text text, bool bound, const Limits& limits) {
  ModelReader reader(text, limits);
  reader.only_known_functions = bound;
  grammar::read<grammar::expression>(text, reader);
  return reader.take_expression();
}

Expression parse_expression(Text text, const Limits& limits) {
  ModelReader reader(text, limits);
  grammar::read<grammar::lone_expression>(text, reader);
  return reader.take_expression();
}

}  // namespace mobvi::formats::prism
