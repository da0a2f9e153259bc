// The subcommands, each in a file of its name.
#pragma once

#include "mobvi/cli/arguments.hpp"

namespace mobvi::cli {

std::unique_ptr<Command> solve_command();
std::unique_ptr<Command> info_command();
std::unique_ptr<Command> convert_command();
std::unique_ptr<Command> verify_command();
std::unique_ptr<Command> cross_check_command();
std::unique_ptr<Command> fuzz_command();
std::unique_ptr<Command> reproduce_command();

}  // namespace mobvi::cli
