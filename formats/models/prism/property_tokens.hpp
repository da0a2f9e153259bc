// What can be told about a properties file from its tokens alone, whether or not they parse.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "mobvi/formats/models/prism/fault.hpp"

namespace mobvi::formats::prism {

using Tokens = std::span<const Text>;

/// The properties and declarations, without semicolons. Each ends at a semicolon or, since those are
/// optional, at a line end that nothing carries it across.
std::vector<Tokens> split_items(Tokens tokens);

bool is_declaration(Tokens item);

/// Whether the item starts with `"name":`.
bool is_named(Tokens item);

/// The first operator of PRISM's property language in the item that mobvi lacks.
std::optional<Fault> unsupported_operator(Tokens item);

}  // namespace mobvi::formats::prism
