// The writers behind convert.hpp.
#pragma once

#include "mobvi/formats/models/convert.hpp"

namespace mobvi::formats {

/// What to write for a probability that no decimal stands for: a fraction, or the nearest double.
enum class Precision { exact, floating_point };

/// STEM.tra, STEM.lab and STEM.sta.
Conversion write_explicit(const Model& model, const std::string& stem, Precision precision);

std::string write_prism(const Model& model);

/// The explicit files of the product with the set of targets seen, STEM1.srew, STEM2.srew, ... and
/// STEM.props.
Conversion write_reward_encoding(const Game& game, const std::string& stem, const Limits& limits);

}  // namespace mobvi::formats
