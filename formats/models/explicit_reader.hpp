// PRISM's explicit files; docs/models.md describes them. The functions throw InputError or Stopped.
#pragma once

#include "mobvi/formats/models/model.hpp"

namespace mobvi::formats {

/// The texts of X.tra, X.lab and X.sta. The last two may be null, or follow in the text of the first.
struct ExplicitSources {
  const Source* transitions;
  const Source* labels = nullptr;
  const Source* states = nullptr;
};

Model read_explicit(const ExplicitSources& sources, const ReadOptions& options = {});

}  // namespace mobvi::formats
