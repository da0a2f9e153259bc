// The options that go wherever a MODEL goes.
#pragma once

#include "mobvi/cli/arguments.hpp"
#include "mobvi/formats/models/model.hpp"

namespace mobvi::cli {

class ModelArguments {
 public:
  /// MODEL, --target, --maximizer, --const, --strict and the limits.
  void declare(Arguments& arguments);

  /// Reads the model, with progress on a terminal, and prints its warnings.
  /// --const may also name the `property_constants`.
  formats::Model read(std::vector<std::string> property_constants = {}) const;

  formats::ReadOptions read_options() const;
  const std::string& path() const { return path_; }
  const std::vector<std::string>& targets() const { return targets_; }
  std::vector<std::string> maximizers() const;

 private:
  std::string path_;
  std::vector<std::string> targets_;
  std::vector<std::string> maximizers_;
  std::vector<std::string> constants_;
  bool strict_ = false;
  formats::Limits limits_;
};

}  // namespace mobvi::cli
