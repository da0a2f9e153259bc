#include "mobvi/formats/models/reward_values.hpp"

#include <fmt/core.h>

#include "mobvi/formats/text/number.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {

void RewardCollector::set(std::size_t i, const Rational& value) {
  if (values_.places.empty()) {
    if (sgn(value) == 0) return;
    values_ = {{0}, std::vector<std::uint32_t>(count_)};
    places_.emplace(0, 0);
  }
  const auto [entry, is_new] = places_.try_emplace(value, values_.table.size());
  if (is_new) values_.table.push_back(value);
  values_.places[i] = entry->second;
}

const Rational& RewardParser::parse(std::string_view text, std::size_t offset) {
  if (const auto found = known_.find(text); found != known_.end()) return found->second;
  Rational value;
  try {
    value = parse_rational(text, *limits_);
  } catch (const InputError& cause) {
    throw error_at(*source_, offset, cause.what());
  }
  if (sgn(value) < 0 && !std::exchange(warned_, true)) {
    warnings_->push_back(
        fmt::format("{}:{}: the reward {} is negative, so a query on its structure is refused", source_->name,
                    line_number(*source_, offset), in_quotes(text)));
  }
  if (exact_ != nullptr && exact_->contains(text)) {
    value = exact_->find(text)->second;
  } else if (reading_ == LongDecimals::as_fractions) {
    value = recovered_reward(text, value);
  }
  return known_.emplace(text, std::move(value)).first->second;
}

void set_fault(RewardStructure& rewards, const InputError& cause) {
  rewards = {std::move(rewards.name)};
  rewards.fault = cause.what();
}

std::string fault_warning(const InputError& cause) {
  return fmt::format("unusable rewards: {}", cause.what());
}

}  // namespace mobvi::formats
