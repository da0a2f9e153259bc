// Checking what queries::solve answered: its numbers, its proof, a strategy, and altered proofs.
#pragma once

#include "mobvi/checks/oracles/mixed.hpp"
#include "mobvi/fuzz/case.hpp"
#include "mobvi/fuzz/outcome.hpp"
#include "mobvi/queries/solve.hpp"

namespace mobvi::fuzz {

/// The case's task, by way of its text: a JSON game and a property. Throws formats::InputError for a refusal.
queries::Task task_of(const Case& c);

/// Asks one engine, on one thread, for an answer with its proof.
queries::Options options_for(queries::Engine engine, const Rational& epsilon);

/// The first fault in an answer, which need not have closed. It adds what it checks to the tallies. May throw
/// Stopped.
std::optional<checks::oracle::Objection> audit(const Case& c, const checks::oracle::Knowledge& known,
                                               const queries::Task& task, const queries::Outcome& answer,
                                               const Rational& epsilon, Tallies& tallies);

}  // namespace mobvi::fuzz
