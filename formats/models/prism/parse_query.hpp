// The grammar of one property.
#pragma once

#include "mobvi/formats/models/prism/property_tokens.hpp"
#include "mobvi/formats/models/prism/syntax.hpp"

namespace mobvi::formats::prism {

/// Fills the coalition and the objectives, from a property's tokens without its name. Throws Fault.
void parse_query(Tokens tokens, const Limits& limits, PropertySyntax& property);

}  // namespace mobvi::formats::prism
