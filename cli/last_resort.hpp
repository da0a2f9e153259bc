// Ending with a message and status 2 where the process would otherwise abort.
#pragma once

namespace mobvi::cli {

/// Covers allocations of GMP, and so of MPFR and PPL, and exceptions that no handler takes, on any thread.
void exit_instead_of_aborting();

/// Prints the exception being handled as an error.
void tell_current_exception() noexcept;

}  // namespace mobvi::cli
