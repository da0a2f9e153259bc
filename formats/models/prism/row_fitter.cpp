#include "mobvi/formats/models/prism/row_fitter.hpp"

#include <fmt/core.h>

#include "mobvi/formats/models/distributions.hpp"
#include "mobvi/formats/text/number.hpp"

namespace mobvi::formats::prism {

void RowFitter::evaluate(const Command& command, std::vector<Value>& probabilities) {
  Reals& reals = program_->reals();
  probabilities.clear();
  Value sum = Reals::zero;
  for (const Update& update : command.updates) {
    const Value p = program_->evaluate(update.probability);
    if (!reals.is_weight(p)) {
      const std::string decimal = to_decimal(reals[p].low);
      throw Fault(update.place,
                  reals[p].is_exact()
                      ? fmt::format("the probability {} is negative", decimal)
                      : fmt::format("a probability must be rational, but this one (about {}) comes "
                                    "from an irrational power or logarithm",
                                    decimal));
    }
    probabilities.push_back(p);
    sum = sum == Reals::zero ? p : reals.apply(RealOp::add, sum, p);
  }
  if (sum == Reals::one) return;
  auto found = fitted_.find(probabilities);
  if (found == fitted_.end()) found = fitted_.emplace(probabilities, fit(command, probabilities)).first;
  probabilities = found->second.probabilities;
  if (const auto& from = found->second.rescaled_from) rescaled_.try_emplace(command.place.data(), *from);
}

RowFitter::Fitted RowFitter::fit(const Command& command, const std::vector<Value>& written) {
  Reals& reals = program_->reals();
  std::vector<Probability> row;
  row.reserve(written.size());
  for (const Value p : written) row.push_back({reals[p].low, recovered_fraction(reals[p].low)});
  try {
    const FittedRow exact = fit_row(row, LongDecimals::as_written, strict_);
    Fitted fitted{{}, exact.rescaled_from};
    for (const Rational& p : exact.probabilities) fitted.probabilities.push_back(reals.intern(exactly(p)));
    return fitted;
  } catch (const InputError& error) {
    throw Fault(command.place, fmt::format("the probabilities of this command {}", error.what()));
  }
}

}  // namespace mobvi::formats::prism
