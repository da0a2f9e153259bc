// The writers behind convert.hpp.
#pragma once

#include "mobvi/formats/models/convert.hpp"

namespace mobvi::formats {

// No reward structure may have a fault.

/// STEM.tra, STEM.lab, STEM.sta, STEM1.srew, STEM2.srew, ..., as many .trew if any action has a reward, and
/// STEM.names.
Conversion write_explicit(const Model& model, const std::string& stem);

std::string write_prism(const Model& model);

/// The explicit files of the product with the set of targets seen, and STEM.props. One reward structure for
/// each objective comes before the model's own.
Conversion write_reward_encoding(const Model& model, const std::string& stem, const Limits& limits);

}  // namespace mobvi::formats
