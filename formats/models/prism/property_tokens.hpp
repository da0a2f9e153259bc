// What can be told about a properties file from its tokens alone, whether or not they parse.
#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <vector>

#include "mobvi/formats/models/prism/fault.hpp"

namespace mobvi::formats::prism {

using Tokens = std::span<const Text>;

/// From the first token to the last. There must be one.
Text text_of(Tokens tokens);

bool among(Text token, std::initializer_list<std::string_view> words);

/// P, Pmax, Pminmax and so on, or the same for another letter.
bool is_operator(Text token, char letter);

/// The properties and declarations, without semicolons. Each ends at a semicolon or, since those are
/// optional, at a line end that nothing carries it across.
std::vector<Tokens> split_items(Tokens tokens);

bool is_declaration(Tokens item);

/// Whether the item starts with `"name":`.
bool is_named(Tokens item);

/// For an item that does not parse: its first operator of PRISM's property language that mobvi lacks.
std::optional<Fault> unsupported_operator(Tokens item);

}  // namespace mobvi::formats::prism
