// What `mobvi cross-check` prints and draws.
#pragma once

#include <string>

#include "mobvi/queries/claims/ruling.hpp"

namespace mobvi::cli {

void print_ruling(const queries::Dispute& dispute, const queries::Ruling& ruling);

/// A mobvi-cross-check/1 document.
std::string ruling_json(const queries::Dispute& dispute, const queries::Ruling& ruling);

std::string ruling_svg(const queries::Dispute& dispute, const queries::Ruling& ruling);

}  // namespace mobvi::cli
