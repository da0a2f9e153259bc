// What the grammars' actions share: operator precedence, declarations and syntax errors.
#pragma once

#include <string_view>
#include <vector>

#include "mobvi/formats/models/prism/syntax.hpp"

namespace mobvi::formats::prism {

/// Receives the tokens of an expression from left to right and orders them by the shunting-yard algorithm.
/// A member that returns false declines its token, which then belongs to whatever surrounds the expression.
class Reader {
 public:
  Reader(Text input, const Limits& limits) : input_(input), max_nesting_(limits.max_nesting) {}

  [[noreturn]] void expected(const char* position, std::string_view what) const;
  [[noreturn]] void unclosed_comment(Text opening) const;

  bool is_identifier(Text word) const;
  void number(Text text) { terms_.push_back({Symbol::number, 0, text}); }
  void truth(Text text) { terms_.push_back({Symbol::truth, 0, text}); }
  void name(Text text) { terms_.push_back({Symbol::name, 0, text}); }
  void label(Text text) { terms_.push_back({Symbol::label, 0, text}); }
  void prefix(Text text);
  void infix(Text text);
  void open_bracket(Text text);
  bool open_call(Text function);
  bool close_bracket(Text text);
  bool comma(Text text);
  void question_mark(Text text);
  bool colon(Text text);
  void end_expression(Text text);
  Expression take_expression() { return std::move(finished_); }

  void begin_constant(Text keyword);
  void constant_type(Text keyword);
  void constant_name(Text text) { declarations.constants.back().name = text; }
  void constant_value(Text /*text*/) { declarations.constants.back().value = take_expression(); }
  void begin_formula(Text text) { declarations.formulas.push_back({text, {}}); }
  void formula_value(Text /*text*/) { declarations.formulas.back().value = take_expression(); }
  void begin_label(Text text) { declarations.labels.push_back({text, {}}); }
  void label_value(Text /*text*/) { declarations.labels.back().value = take_expression(); }

  Declarations declarations;
  /// Outside brackets, any other name ends the expression even if a bracket follows.
  bool only_known_functions = false;

 private:
  enum class Opening : std::uint8_t { bracket, call, question };
  struct Pending {
    Term term;
    int precedence;
  };
  struct Open {
    Opening kind;
    Term term;
    /// The operators that were pending outside it.
    std::size_t outside;
  };

  void open(Opening kind, Term term);
  bool is_open(Opening kind) const { return !open_.empty() && open_.back().kind == kind; }
  /// The last operator inside the innermost opening, if it has this precedence or a higher one.
  Pending* pending_from(int precedence);
  void reduce_from(int precedence);

  Text input_;
  std::size_t max_nesting_;
  std::vector<Term> terms_;
  std::vector<Pending> pending_;
  std::vector<Open> open_;
  Expression finished_;
};

}  // namespace mobvi::formats::prism
