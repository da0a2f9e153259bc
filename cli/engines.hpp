// Running either engine for `mobvi solve`, with its checks, trace and progress line.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mobvi/formats/text/output_file.hpp"
#include "mobvi/reference/repairs.hpp"
#include "mobvi/reference/runs/result.hpp"

namespace mobvi::cli {

struct RunSettings {
  Goal goal;
  bool check = true;
  /// Receives a line per iteration, unless it is null.
  formats::OutputFile* trace = nullptr;
};

struct Outcome {
  Result result;
  /// The same run with a discount, if there is one.
  std::optional<Result> certified;
  /// They have not been printed.
  std::vector<std::string> warnings;
};

Outcome run_reference(const Game& game, const RunSettings& settings, const Repairs& repairs, bool certify);
Outcome run_fast(const Game& game, const RunSettings& settings, unsigned threads);

}  // namespace mobvi::cli
