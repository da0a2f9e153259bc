// The grammar of properties. A file is first split into items, so that one mistake costs one property.
#include <fmt/core.h>

#include "mobvi/formats/models/prism/grammar.hpp"
#include "mobvi/formats/models/prism/property_tokens.hpp"

namespace mobvi::formats::prism {
namespace {

class PropertyReader : public Reader {
 public:
  using Reader::Reader;

  void lexeme(Text text) { tokens.push_back(text); }

  void begin_coalition(Text /*text*/) {
    property.coalition.emplace();
    groups_around_coalition_ = groups_;
  }
  void member(Text text) { property.coalition->push_back(text); }
  void begin_multi(Text /*text*/) { property.multi = true; }
  void open_group(Text /*text*/) { ++groups_; }
  bool close_group(Text /*text*/) {
    if (groups_ == 0) return false;
    if (--groups_ < groups_around_coalition_) coalition_closed_ = true;
    return true;
  }
  void end_query(Text text) const {
    if (groups_ > 0) expected(text.data() + text.size(), "')'");
  }

  void begin_objective(Text text) {
    if (coalition_closed_)
      throw Fault(text, "a P operator outside its coalition's brackets is not supported");
    property.objectives.emplace_back().place = text;
  }
  void extremum(Text text) {
    objective().bound = text == "max" ? ReachSyntax::Bound::maximum : ReachSyntax::Bound::minimum;
  }
  void relation(Text text) {
    if (text.front() == '<') throw Fault(text, fmt::format("upper thresholds (P{}) are not supported", text));
    objective().bound = text == ">" ? ReachSyntax::Bound::above : ReachSyntax::Bound::at_least;
  }
  void threshold(Text /*text*/) { objective().threshold = take_expression(); }
  void target(Text /*text*/) { objective().target = take_expression(); }

  [[noreturn]] void unsupported(Text text) const {
    std::string_view feature = "arithmetic on the results of P operators is";
    if (text == "|") feature = "a disjunction of P operators is";
    if (text == "!") feature = "the negation of a property is";
    if (text == "=>" || text == "<=>") feature = "an implication between P operators is";
    if (text == ":") feature = "an equilibrium between several coalitions is";
    if (text == "<<") feature = "more than one coalition in a property is";
    if (text == "min" || text == "max") feature = "Pmaxmin, Pminmax and their like are";
    throw Fault(text, fmt::format("{} not supported", feature));
  }

  std::vector<Text> tokens;
  PropertySyntax property;

 private:
  ReachSyntax& objective() { return property.objectives.back(); }

  std::size_t groups_ = 0;
  std::size_t groups_around_coalition_ = 0;
  bool coalition_closed_ = false;
};

}  // namespace

namespace grammar {
namespace {

using P = PropertyReader;

struct lexeme : sor<identifier, number, seq<one<'"'>, quoted_text, opt<one<'"'>>>, two<'<'>, two<'>'>,
                    two<'['>, infix, any> {};
struct lexemes : seq<gap, star<token<on<lexeme, &P::lexeme>>>> {};

template <typename Rule>
struct unsupported : on<Rule, &P::unsupported> {};

struct member : token<on<sor<identifier, digits, one<'*'>>, &P::member>> {
  static constexpr std::string_view what = "a player";
};
struct coalition : seq<token<on<two<'<'>, &P::begin_coalition>>, opt<list_must<member, mark<','>>>,
                       opt<unsupported<one<':'>>>, must<mark<'>', '>'>>> {};

struct extremum : sor<TAO_PEGTL_STRING("max"), TAO_PEGTL_STRING("min")> {};
struct question : seq<mark<'='>, must<mark<'?'>>> {
  static constexpr std::string_view what = "'=?' (a threshold is written as in P>=0.4)";
};
struct bound
    : sor<seq<token<on<extremum, &P::extremum>>, opt<unsupported<extremum>>, must<question>>, question,
          seq<token<on<seq<one<'<', '>'>, opt<one<'='>>>, &P::relation>>, on<expression, &P::threshold>>> {
  static constexpr std::string_view what = "'max=?', '>=' or '>' after P";
};
struct eventually : token<TAO_PEGTL_KEYWORD("F")> {
  static constexpr std::string_view what = "'F' (eventually), the one path operator that mobvi supports";
};
struct objective
    : seq<token<on<seq<one<'P'>, sor<at<extremum>, not_at<identifier_other>>>, &P::begin_objective>>,
          must<bound, mark<'['>, eventually>, on<expression, &P::target>, must<mark<']'>>> {
  static constexpr std::string_view what = "a P operator such as Pmax=? [F \"goal\"]";
};

struct open_groups : star<token<on<one<'('>, &P::open_group>>> {};
struct close_groups : star<token<on<one<')'>, &P::close_group>>> {};
struct conjunct : seq<open_groups, opt<unsupported<sor<one<'!'>, two<'<'>>>>, must<objective>, close_groups> {
};
struct multi : seq<token<on<TAO_PEGTL_KEYWORD("multi"), &P::begin_multi>>, must<mark<'('>>,
                   list<must<objective>, mark<','>>, must<mark<')'>>, close_groups> {};
struct query : seq<open_groups, opt<coalition>, open_groups, sor<multi, list<conjunct, mark<'&'>>>,
                   opt<not_at<one<'&'>>, unsupported<infix>>> {};

struct lone_property : seq<on<query, &P::end_query>, must<end_of_text>> {};
struct lone_declaration : seq<declaration, must<end_of_text>> {};

}  // namespace
}  // namespace grammar

namespace {

Text text_of(Tokens item) { return {item.front().data(), item.back().data() + item.back().size()}; }

PropertySyntax parse_property(Tokens item, const Limits& limits) {
  Text name;
  if (is_named(item) && item.size() > 2 && item[0].size() > 1 && item[0].ends_with('"')) {
    name = item[0].substr(1, item[0].size() - 2);
    item = item.subspan(2);
  }
  const Text text = text_of(item);
  PropertyReader reader(text, limits);
  try {
    grammar::read<grammar::lone_property>(text, reader);
  } catch (const Fault& fault) {
    reader.property.fault = unsupported_operator(item).value_or(fault);
  }
  reader.property.name = name;
  reader.property.text = text;
  return std::move(reader.property);
}

}  // namespace

PropertiesSyntax parse_properties(Text text, const Limits& limits) {
  PropertyReader file(text, limits);
  grammar::read<grammar::lexemes>(text, file);
  PropertiesSyntax syntax;
  for (const Tokens item : split_items(file.tokens)) {
    if (is_declaration(item)) {
      PropertyReader reader(text_of(item), limits);
      reader.declarations = std::move(syntax.declarations);
      grammar::read<grammar::lone_declaration>(text_of(item), reader);
      syntax.declarations = std::move(reader.declarations);
    } else {
      syntax.properties.push_back(parse_property(item, limits));
    }
  }
  return syntax;
}

}  // namespace mobvi::formats::prism
