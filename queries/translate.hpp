// From the objectives of a property to payoffs. proofs-notes/objectives.md says why each step is right.
#pragma once

#include <string>
#include <vector>

#include "mobvi/queries/question.hpp"

namespace mobvi::formats::prism {
struct Statement;
}  // namespace mobvi::formats::prism

namespace mobvi::queries {

/// `game` is the model's, with its sides chosen and no objectives. Appends to `warnings`. Throws InputError
/// or Stopped.
Task translate(const formats::prism::Statement& statement, const formats::Model& model, const Game& game,
               const Request& request, std::vector<std::string>& warnings);

}  // namespace mobvi::queries
