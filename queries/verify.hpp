// From a task and a certificate, a proof or a strategy to a verdict.
#pragma once

#include <optional>
#include <string>

#include "mobvi/formats/text/input_file.hpp"
#include "mobvi/queries/solve.hpp"
#include "mobvi/queries/strategy.hpp"

namespace mobvi::queries {

enum class FileKind { certificate, proof, strategy };

/// "certificate", "proof" or "strategy".
std::string to_string(FileKind kind);

struct VerifyOptions {
  formats::Limits limits = {};
  /// 0 means one per core.
  unsigned threads = 0;
  /// Told in a few words what is going on, from one thread at a time.
  std::function<void(const std::string&)> progress = nullptr;
};

struct Verification {
  FileKind kind;
  /// Nothing if a strategy's value is too near to what it ensures to tell.
  std::optional<bool> valid;
  /// Why it is not valid, or not known to be.
  std::string reason = {};
  /// If a rule is broken. Its state is one of Task::played.
  std::optional<Violation> violation = std::nullopt;

  /// What a valid certificate or proof shows, and a certificate's discount.
  std::optional<Outcome> outcome = std::nullopt;
  std::optional<Rational> discount = std::nullopt;
  /// A valid strategy.
  std::optional<Strategy> strategy = std::nullopt;
};

/// Tells the kind of the file by its content. Throws InputError if it is none of them, or Stopped.
Verification verify(const Task& task, formats::InputFile& file, const VerifyOptions& options = {});

/// Solves the game that is left, for one payoff at a time, and has the kernel check each answer.
Verification verify(const Task& task, Strategy strategy, const VerifyOptions& options = {});

/// Whether what the strategy ensures meets all thresholds of the task's query.
bool meets_thresholds(const Task& task, const Strategy& strategy);

}  // namespace mobvi::queries
