// Another tool's result, together with the question that it answers.
#pragma once

#include "mobvi/formats/claims/reading.hpp"
#include "mobvi/queries/question.hpp"

namespace mobvi::queries {

struct Dispute {
  /// It has a task, whose query is the one that the reading's answer is to.
  Question question;
  /// In the order of the task's measures.
  formats::Reading reading;
};

/// Picks the result in `claim` that answers the request's property, or is about its targets. If the request
/// has neither, the question is the one that the file names, or else the frontier of the model's own
/// objectives. Constants that the request leaves open get the file's values. Throws InputError, also if the
/// file answers only other questions, or Stopped.
Dispute read_dispute(const Request& request, const formats::Source& claim,
                     const formats::ClaimOptions& options = {});
/// The same for a model that has been read already.
Dispute read_dispute(const formats::Model& model, const Request& request, const formats::Source& claim,
                     const formats::ClaimOptions& options = {});

}  // namespace mobvi::queries
