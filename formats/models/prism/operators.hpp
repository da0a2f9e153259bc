// PRISM's typing rules: from literals, operators and functions to nodes. All functions throw Fault.
#pragma once

#include <span>

#include "mobvi/formats/models/prism/program.hpp"

namespace mobvi::formats::prism {

/// "bool", "int" or "double".
std::string_view type_name(Type type);

NodeId number_literal(Program& program, Text text, const Limits& limits);

/// An integer or real as a real.
NodeId to_real(Program& program, NodeId number);

/// For any symbol that has operands, except a call.
NodeId apply_operator(Program& program, const Term& term, std::span<const NodeId> operands);

NodeId apply_function(Program& program, Text name, std::span<const NodeId> operands);

bool is_function(Text name);

}  // namespace mobvi::formats::prism
