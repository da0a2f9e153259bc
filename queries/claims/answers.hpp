// What an outcome proves about another tool's answer to a threshold or numerical query.
#pragma once

#include "mobvi/checks/claims/statement.hpp"
#include "mobvi/queries/solve.hpp"

namespace mobvi::queries {

/// An answer says that so much can be achieved, and that no more can.
enum class Half { inner, outer };

/// The query with each threshold moved by its allowance in favour of that half.
Query in_favour_of(Half half, const Task& task, const Rational& tolerance);

/// One half of the answer against an outcome of the task, with the tolerance in its value alone.
checks::Comparison compare(const checks::ClaimedAnswer& answer, Half half, const Task& task,
                           const Outcome& outcome, const Rational& tolerance);

/// Bounds on one objective, as its value.
checks::ClaimedAnswer as_answer(const checks::Statement& statement, checks::Sense sense);

}  // namespace mobvi::queries
