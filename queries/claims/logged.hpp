// The question that a file says its result answers, read as the tool that wrote it reads it.
#pragma once

#include "mobvi/formats/claims/reading.hpp"
#include "mobvi/queries/question.hpp"

namespace mobvi::queries {

/// The heading's property on the model, with the labels and constants of the request's properties. Its
/// warnings have not been told to the request. Throws InputError if it has no task.
Question logged_question(const formats::Heading& heading, const formats::Model& model,
                         const Request& request);

/// If the property could be one on the files of `convert --to prism-games-rewards`, what it asks of the game
/// that they encode.
std::optional<Question> encoded_question(const formats::Heading& heading, const Game& game);

}  // namespace mobvi::queries
