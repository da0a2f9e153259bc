// The names of a model that is already built, ready for expressions.
#pragma once

#include <string>

#include "mobvi/formats/models/prism/scope.hpp"

namespace mobvi::formats::prism {

/// Its members throw Fault.
class Context {
 public:
  Context(const Model& built, const Limits& limits);

  StateMask states(const Expression& expression);
  /// The value of a constant expression. `role` names it in a message.
  Rational number(const Expression& expression, std::string_view role);

  const Model& model;
  Compiler compiler;

 private:
  StateMask initial_;
};

/// A fault may lie in one of the model's formulas or constants.
InputError locate(const Fault& fault, const Source& source, const Model& model);

/// Without comments and line breaks, for a table or a name.
std::string one_line(Text text);

}  // namespace mobvi::formats::prism
