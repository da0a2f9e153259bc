// Rewards as a file writes them.
#pragma once

#include <map>
#include <unordered_map>

#include "mobvi/formats/models/distributions.hpp"

namespace mobvi::formats {

/// Collects the reward of each of `count` states, actions or transitions. Those that are not set are 0.
class RewardCollector {
 public:
  explicit RewardCollector(std::size_t count) : count_(count) {}

  void set(std::size_t i, const Rational& value);
  RewardValues finish() && { return std::move(values_); }

 private:
  std::size_t count_;
  RewardValues values_;
  std::map<Rational, std::uint32_t> places_;
};

/// Parses each distinct text once. All arguments, and the texts, must outlive it.
class RewardParser {
 public:
  RewardParser(const Source& source, const Limits& limits, LongDecimals reading,
               std::vector<std::string>& warnings, const ExactNumbers* exact = nullptr)
      : source_(&source), limits_(&limits), reading_(reading), warnings_(&warnings), exact_(exact) {}

  /// Warns of the first negative number. Throws InputError.
  const Rational& parse(std::string_view text, std::size_t offset);

 private:
  const Source* source_;
  const Limits* limits_;
  LongDecimals reading_;
  std::vector<std::string>* warnings_;
  const ExactNumbers* exact_;
  bool warned_ = false;
  std::unordered_map<std::string_view, Rational> known_;
};

/// A mistake in the rewards does not keep a model from answering other queries.
void set_fault(RewardStructure& rewards, const InputError& cause);
std::string fault_warning(const InputError& cause);

}  // namespace mobvi::formats
