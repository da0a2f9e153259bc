#include "mobvi/formats/models/prism/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "mobvi/formats/models/prism/operators.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats::prism {
namespace {

/// From the loosest binding to the tightest. `subtracted` is the sign that a - b puts on b.
enum Precedence {
  conditional,
  implication,
  equivalence,
  disjunction,
  conjunction,
  negation,
  equality,
  relation,
  sum,
  subtracted,
  product,
  power,
  sign
};

struct Infix {
  std::string_view text;
  Symbol symbol;
  Precedence precedence;
};

constexpr std::array<Infix, 16> infixes{{{"=", Symbol::equal, equality},
                                         {"&", Symbol::conjunction, conjunction},
                                         {"|", Symbol::disjunction, disjunction},
                                         {"+", Symbol::sum, sum},
                                         {"-", Symbol::sum, sum},
                                         {"*", Symbol::product, product},
                                         {"/", Symbol::quotient, product},
                                         {"<", Symbol::less, relation},
                                         {">", Symbol::greater, relation},
                                         {"<=", Symbol::less_equal, relation},
                                         {">=", Symbol::greater_equal, relation},
                                         {"!=", Symbol::unequal, equality},
                                         {"=>", Symbol::implies, implication},
                                         {"<=>", Symbol::iff, equivalence},
                                         {"%", Symbol::modulo, power},
                                         {"^", Symbol::power, power}}};

/// Only words that would make a file ambiguous or an error obscure. PRISM reserves more.
constexpr std::array<std::string_view, 16> keywords{
    "bool",    "const",  "double", "endinit", "endmodule", "endplayer", "endrewards", "false",
    "formula", "global", "init",   "int",     "label",     "module",    "rewards",    "true"};

bool forms_chains(Symbol symbol) {
  return symbol == Symbol::conjunction || symbol == Symbol::disjunction || symbol == Symbol::sum ||
         symbol == Symbol::product;
}

bool is_word_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

/// The word, or else the one UTF-8 character, that the text starts with.
Text first_token(Text text) {
  constexpr std::size_t longest = 40;
  const bool word = is_word_character(text.front());
  std::size_t length = 1;
  while (length < std::min(text.size(), longest) &&
         (word ? is_word_character(text[length]) : (static_cast<unsigned char>(text[length]) >> 6) == 2)) {
    ++length;
  }
  return text.substr(0, length);
}

}  // namespace

void Reader::expected(const char* position, std::string_view what) const {
  const Text rest = input_.substr(static_cast<std::size_t>(position - input_.data()));
  if (rest.empty()) {
    const Text after_last_token = input_.substr(input_.find_last_not_of(" \t\r\n") + 1);
    throw Fault(after_last_token, fmt::format("expected {}, but the text ends here", what));
  }
  throw Fault(rest, fmt::format("expected {}, but found '{}'", what, first_token(rest)));
}

void Reader::unclosed_comment(Text opening) const { throw Fault(opening, "this comment is never closed"); }

bool Reader::is_identifier(Text word) const { return std::ranges::find(keywords, word) == keywords.end(); }

Reader::Pending* Reader::pending_from(int precedence) {
  const std::size_t outside = open_.empty() ? 0 : open_.back().outside;
  return pending_.size() > outside && pending_.back().precedence >= precedence ? &pending_.back() : nullptr;
}

void Reader::reduce_from(int precedence) {
  while (const Pending* last = pending_from(precedence)) {
    terms_.push_back(last->term);
    pending_.pop_back();
  }
}

void Reader::prefix(Text text) {
  if (text == "!") {
    pending_.push_back({{Symbol::negation, 1, text}, negation});
  } else {
    pending_.push_back({{Symbol::minus, 1, text}, sign});
  }
}

void Reader::infix(Text text) {
  const Infix& next = *std::ranges::find(infixes, text, &Infix::text);
  reduce_from(next.precedence + 1);
  Pending* peer = pending_from(next.precedence);
  const bool follows_modulo = peer != nullptr && peer->term.symbol == Symbol::modulo;
  if (next.symbol == Symbol::modulo ? pending_from(product) != nullptr && !follows_modulo
                                    : next.symbol == Symbol::power && follows_modulo) {
    throw Fault(text, "write (a*b)%c or a*(b%c), and so for / and ^: Storm and C group these differently");
  }
  if (peer != nullptr && next.symbol == Symbol::power) {
    throw Fault(text, "write (a^b)^c or a^(b^c): PRISM's manual and its parser group a^b^c differently");
  }
  if (peer != nullptr && peer->term.symbol == next.symbol && forms_chains(next.symbol)) {
    ++peer->term.arity;
  } else {
    if (next.symbol != Symbol::implies) reduce_from(next.precedence);
    pending_.push_back({{next.symbol, 2, text}, next.precedence});
  }
  if (text == "-") pending_.push_back({{Symbol::minus, 1, text}, subtracted});
}

void Reader::open(Opening kind, Term term) {
  if (open_.size() >= max_nesting_) {
    throw Fault(term.text,
                fmt::format("this expression is nested more than {} deep; --max-nesting sets this limit",
                            max_nesting_));
  }
  open_.push_back({kind, term, pending_.size()});
}

void Reader::open_bracket(Text text) { open(Opening::bracket, {Symbol::call, 0, text}); }

bool Reader::open_call(Text function) {
  // G (x=1) is a temporal operator and its operand.
  if (function == "F" || function == "G" || function == "X") return false;
  if (only_known_functions && open_.empty() && !is_function(function)) return false;
  open(Opening::call, {Symbol::call, 1, function});
  return true;
}

bool Reader::close_bracket(Text /*text*/) {
  if (!is_open(Opening::bracket) && !is_open(Opening::call)) return false;
  reduce_from(conditional);
  if (is_open(Opening::call)) terms_.push_back(open_.back().term);
  open_.pop_back();
  return true;
}

bool Reader::comma(Text /*text*/) {
  if (!is_open(Opening::call)) return false;
  reduce_from(conditional);
  ++open_.back().term.arity;
  return true;
}

void Reader::question_mark(Text text) {
  reduce_from(conditional + 1);
  open(Opening::question, {Symbol::conditional, 3, text});
}

bool Reader::colon(Text /*text*/) {
  if (!is_open(Opening::question)) return false;
  reduce_from(conditional);
  pending_.push_back({open_.back().term, conditional});
  open_.pop_back();
  return true;
}

void Reader::end_expression(Text text) {
  if (!open_.empty()) expected(text.data() + text.size(), is_open(Opening::question) ? "':'" : "')'");
  throw_if_stopped();
  reduce_from(conditional);
  finished_ = {terms_, text};
  terms_.clear();
}

void Reader::begin_constant(Text keyword) {
  declarations.constants.push_back({{}, keyword == "const" ? Type::integer : Type::real, {}});
}

void Reader::constant_type(Text keyword) {
  if (keyword == "bool") declarations.constants.back().type = Type::boolean;
  if (keyword == "double") declarations.constants.back().type = Type::real;
}

}  // namespace mobvi::formats::prism
