// The tokens, expressions and declarations that model files and properties share, in PEGTL.
// No rule is recursive, and none backtracks over more than three tokens, so parsing takes linear time and
// constant stack. Brackets and precedence are the Reader's work.
#pragma once

#include <array>
#include <functional>
#include <string_view>
#include <tao/pegtl/ascii.hpp>
#include <tao/pegtl/memory_input.hpp>
#include <tao/pegtl/parse.hpp>
#include <tao/pegtl/rules.hpp>

#include "mobvi/formats/models/prism/reader.hpp"

namespace mobvi::formats::prism::grammar {

using namespace tao::pegtl;

template <typename Rule, auto Member>
struct hook : seq<Rule> {};

/// Hands the text that Rule matched to a member of the reader, which may decline it. PEGTL finds an action by
/// the rule's exact type, so the hook is wrapped for rules that derive from this one.
template <typename Rule, auto Member>
struct on : seq<hook<Rule, Member>> {};

template <typename Rule>
struct Action : nothing<Rule> {};

template <typename Rule, auto Member>
struct Action<hook<Rule, Member>> {
  template <typename Input, typename State>
  static auto apply(const Input& in, State& reader) {
    return std::invoke(Member, reader, in.string_view());
  }
};

/// A rule inside `must` says what it is in a member `what`.
template <typename Rule>
struct Control : normal<Rule> {
  template <typename Input>
  [[noreturn]] static void raise(const Input& in, const Reader& reader) {
    reader.expected(in.current(), Rule::what);
  }
};

template <typename Rule, typename State>
void read(Text text, State& reader) {
  memory_input<tracking_mode::lazy, eol::lf, const char*> in(text.data(), text.data() + text.size(), "");
  parse<Rule, Action, Control>(in, reader);
}

struct line_comment : seq<two<'/'>, star<not_one<'\n'>>> {};
struct block_comment
    : sor<seq<string<'/', '*'>, until<string<'*', '/'>>>, on<string<'/', '*'>, &Reader::unclosed_comment>> {};
struct gap : star<sor<space, line_comment, block_comment>> {};

template <typename Rule>
struct token : seq<Rule, gap> {};

template <char... Characters>
struct mark : token<string<Characters...>> {
  static constexpr std::array<char, sizeof...(Characters) + 2> spelling{'\'', Characters..., '\''};
  static constexpr std::string_view what{spelling.data(), spelling.size()};
};

struct unreserved : on<identifier, &Reader::is_identifier> {};

template <auto Member>
struct name : token<on<unreserved, Member>> {
  static constexpr std::string_view what = "a name";
};

struct quoted_text : star<not_one<'"', '\n'>> {};

template <auto Member>
struct quoted : seq<one<'"'>, on<quoted_text, Member>, must<mark<'"'>>> {
  static constexpr std::string_view what = "a name in double quotes";
};

struct end_of_text : eof {
  static constexpr std::string_view what = "nothing more";
};

struct digits : tao::pegtl::plus<digit> {};
struct number : seq<sor<seq<digits, opt<one<'.'>, digits>>, seq<one<'.'>, digits>>,
                    opt<one<'e', 'E'>, opt<one<'+', '-'>>, digits>> {};

struct old_call
    : seq<token<TAO_PEGTL_KEYWORD("func")>, mark<'('>, must<name<&Reader::open_call>, mark<','>>> {};
struct call : seq<at<identifier, gap, one<'('>>, sor<old_call, seq<name<&Reader::open_call>, mark<'('>>>> {};
struct prefix : sor<token<on<one<'('>, &Reader::open_bracket>>,
                    token<on<seq<one<'!', '-'>, not_at<one<'>'>>>, &Reader::prefix>>, call> {};
struct atom : sor<token<on<number, &Reader::number>>, name<&Reader::name>,
                  token<on<sor<TAO_PEGTL_KEYWORD("true"), TAO_PEGTL_KEYWORD("false")>, &Reader::truth>>,
                  quoted<&Reader::label>> {
  static constexpr std::string_view what = "an expression";
};
struct operand : seq<star<prefix>, must<atom>, star<token<on<one<')'>, &Reader::close_bracket>>>> {};

struct infix : sor<string<'<', '=', '>'>, string<'=', '>'>, seq<one<'<', '>', '!'>, one<'='>>,
                   one<'=', '&', '|', '+', '*', '/', '<', '>', '^', '%'>, seq<one<'-'>, not_at<one<'>'>>>> {};
struct connective : token<sor<on<infix, &Reader::infix>, on<one<','>, &Reader::comma>,
                              on<one<'?'>, &Reader::question_mark>, on<one<':'>, &Reader::colon>>> {};

/// Raises an error rather than fail.
struct expression : on<list<operand, connective>, &Reader::end_expression> {};

struct constant_type : sor<TAO_PEGTL_KEYWORD("int"), TAO_PEGTL_KEYWORD("double"), TAO_PEGTL_KEYWORD("bool")> {
};
struct constant
    : seq<sor<seq<token<on<TAO_PEGTL_KEYWORD("const"), &Reader::begin_constant>>,
                  opt<token<on<constant_type, &Reader::constant_type>>>>,
              token<on<sor<TAO_PEGTL_KEYWORD("prob"), TAO_PEGTL_KEYWORD("rate")>, &Reader::begin_constant>>>,
          must<name<&Reader::constant_name>>, opt<mark<'='>, on<expression, &Reader::constant_value>>> {};
struct formula : seq<token<TAO_PEGTL_KEYWORD("formula")>, must<name<&Reader::begin_formula>, mark<'='>>,
                     on<expression, &Reader::formula_value>> {};
struct label : seq<token<TAO_PEGTL_KEYWORD("label")>, must<quoted<&Reader::begin_label>, mark<'='>>,
                   on<expression, &Reader::label_value>> {};

/// Without its semicolon.
struct declaration : sor<constant, formula, label> {};

}  // namespace mobvi::formats::prism::grammar
