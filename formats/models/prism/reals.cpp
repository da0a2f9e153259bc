#include "mobvi/formats/models/prism/reals.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/formats/text/number.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats::prism {

std::size_t Reals::Hash::operator()(const Enclosure* x) const {
  // Remainders by a prime depend on all digits, while the last digits of powers of 2 are all alike.
  constexpr std::uint64_t prime = 0x1b873593cc9e2d87;
  return mpz_fdiv_ui(x->low.get_num_mpz_t(), prime) * 0x9e3779b97f4a7c15 +
         mpz_fdiv_ui(x->low.get_den_mpz_t(), prime);
}

Reals::Reals(std::size_t max_digits) : max_digits_(max_digits), memos_(std::size_t{1} << memo_bits) {
  intern(exactly(0));
  intern(exactly(1));
}

Value Reals::intern(Enclosure x) {
  if (const auto found = places_.find(&x); found != places_.end()) return found->second;
  const Enclosure& kept = numbers_.emplace_back(within_limit(std::move(x), max_digits_));
  entries_.push_back({&kept, kept.is_exact() && kept.low >= 0});
  constexpr std::size_t overhead = 480;
  bytes_ += overhead +
            4 * sizeof(mp_limb_t) * (mpz_size(kept.low.get_num_mpz_t()) + mpz_size(kept.low.get_den_mpz_t()));
  return places_.emplace(&kept, static_cast<Value>(entries_.size() - 1)).first->second;
}

Value Reals::compute(RealOp op, Value x, Value y) {
  throw_if_stopped();
  const Reals& at = *this;
  switch (op) {
    case RealOp::add:
      return intern(add(at[x], at[y]));
    case RealOp::multiply:
      return intern(multiply(at[x], at[y]));
    case RealOp::divide:
      return intern(divide(at[x], at[y]));
    case RealOp::power:
      return intern(power(at[x], at[y], max_digits_));
    case RealOp::logarithm:
      return intern(logarithm(at[x], at[y], max_digits_));
    case RealOp::minimum:
      return intern({std::min(at[x].low, at[y].low), std::min(at[x].high, at[y].high)});
    case RealOp::maximum:
      return intern({std::max(at[x].low, at[y].low), std::max(at[x].high, at[y].high)});
    case RealOp::fraction:
      if (y == 0) throw ArithmeticError("division by zero");
      return intern(exactly(ratio(x, y)));
    case RealOp::compare:
      return compare(at[x], at[y]);
    case RealOp::whole:
      if (at[x].is_exact() && at[x].low.get_den() == 1) break;
      throw ArithmeticError(fmt::format(
          "this must have type int, but is {}; floor, ceil and round give an int", to_decimal(at[x].low)));
    case RealOp::floor_of_sum:
      break;
  }
  const Integer result = round_down(add(at[x], at[y]));
  if (!result.fits_slong_p()) throw ArithmeticError("this integer does not fit in 64 bits");
  return result.get_si();
}

}  // namespace mobvi::formats::prism
