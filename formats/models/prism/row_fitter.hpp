// The probability policy, applied to the updates of one command in one state.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "mobvi/formats/models/prism/system.hpp"

namespace mobvi::formats::prism {

class RowFitter {
 public:
  RowFitter(Program& program, bool strict) : program_(&program), strict_(strict) {}

  /// The probability of each update in the program's current state, exact and summing to 1. Throws Fault.
  void evaluate(const Command& command, std::vector<Value>& probabilities);

  /// The place of each rescaled command, with the sum that it first had.
  const std::map<const char*, std::string>& rescaled() const { return rescaled_; }

 private:
  struct Fitted {
    std::vector<Value> probabilities;
    std::optional<std::string> rescaled_from;
  };
  Fitted fit(const Command& command, const std::vector<Value>& written);

  Program* program_;
  bool strict_;
  std::map<std::vector<Value>, Fitted> fitted_;
  std::map<const char*, std::string> rescaled_;
};

}  // namespace mobvi::formats::prism
