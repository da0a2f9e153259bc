// What a built model keeps, so that later expressions can use its names.
#pragma once

#include "mobvi/formats/models/prism/compiler.hpp"
#include "mobvi/formats/models/prism/valuations.hpp"

namespace mobvi::formats::prism {

/// The declarations and variables point into the source, so a Scope must stay where it is made.
struct Scope {
  Source source;
  Declarations declarations;
  GivenConstants given;
  Valuations valuations;
};

}  // namespace mobvi::formats::prism
