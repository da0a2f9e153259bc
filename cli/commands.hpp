// The subcommands, each in a file of its name.
#pragma once

#include "mobvi/cli/arguments.hpp"

namespace mobvi::cli {

[[gnu::weak]] std::unique_ptr<Command> solve_command();
[[gnu::weak]] std::unique_ptr<Command> info_command();
[[gnu::weak]] std::unique_ptr<Command> convert_command();
[[gnu::weak]] std::unique_ptr<Command> verify_command();
[[gnu::weak]] std::unique_ptr<Command> cross_check_command();
[[gnu::weak]] std::unique_ptr<Command> fuzz_command();
[[gnu::weak]] std::unique_ptr<Command> reproduce_command();

}  // namespace mobvi::cli
