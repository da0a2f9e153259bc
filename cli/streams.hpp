// The standard streams, made safe for commands that also write files.
#pragma once

#include <optional>

namespace mobvi::cli {

/// Call it first. No file will get the number of a standard stream that was closed. And printing to standard
/// output no longer fails, so that a command goes on to write its files; finish_report() tells what was lost.
void guard_standard_streams();

/// Without this, a command is asked to stop once its report is lost.
void outlast_the_report();

/// Flushes standard output. If some of it was lost, the cause as an errno; EINTR if a signal ended the wait.
std::optional<int> finish_report();

}  // namespace mobvi::cli
