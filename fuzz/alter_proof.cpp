#include "mobvi/fuzz/alter_proof.hpp"

#include <random>

#include "mobvi/checks/proofs/ranks.hpp"

namespace mobvi::fuzz {
namespace {

using checks::Exact;
using checks::Witnesses;

class Vandal {
 public:
  Vandal(const checks::PayoffGame& game, checks::Section& section, std::uint64_t seed)
      : game_(game), n_(game.payoffs.size()), section_(section), random_(seed) {}

  void run() {
    bool keeps_shape = true;
    for (std::size_t left = below(3) == 0 ? 2 + below(2) : 1; left > 0; --left) {
      const bool on_promises = section_.cuts.empty() || (!section_.promises.empty() && below(2) == 0);
      if (on_promises && section_.promises.empty()) return;
      if (below(2) == 0) {
        on_promises ? raise_promises() : lower_cuts();
      } else {
        change_witness(on_promises ? section_.moves : section_.parts);
        keeps_shape = false;
      }
    }
    if (keeps_shape && below(2) == 0) assign_ranks(game_, section_);
  }

 private:
  std::size_t below(std::size_t count) { return random_() % count; }
  std::uint32_t any_index(std::size_t count) { return static_cast<std::uint32_t>(below(count)); }

  /// From 1 down to 2^-63.
  Exact amount() {
    return Exact::binary(1, static_cast<std::int16_t>(-static_cast<int>(below(below(2) == 0 ? 4 : 64))));
  }

  /// Changing all at once lets those on a loop vouch for each other.
  template <typename Change>
  void for_one_or_all(std::size_t count, const Change& change) {
    if (below(2) == 0) return change(below(count));
    for (std::size_t k = 0; k < count; ++k) change(k);
  }

  void raise_promises() {
    const std::size_t i = below(n_);
    const bool is_max = game_.payoffs[i].sense == checks::Sense::max;
    const Exact step = amount();
    const bool levels = below(2) == 0;
    for_one_or_all(section_.promises.size(), [&](std::size_t k) {
      std::optional<Exact>& value = section_.pledges[k * n_ + i].value;
      const Exact old = value.value_or(1);
      value = is_max ? (levels ? std::max(old, step) : old + step)
                     : std::max(levels ? std::min(old, step) : old - step, Exact());
    });
  }

  void lower_cuts() {
    const Exact step = amount();
    if (below(4) == 0) {
      Exact& entry = section_.weights[below(section_.weights.size())][below(2 * n_)];
      entry *= entry.sign() > 0 ? 1 + step : 1 - step;
      return;
    }
    const bool scales = below(2) == 0;
    for_one_or_all(section_.cuts.size(), [&](std::size_t k) {
      Exact& bound = section_.cuts[k].bound;
      bound -= scales ? bound * bound.sign() * step : step;
    });
  }

  checks::FactorId any_factor() {
    return section_.add_factor(below(2) == 0 ? amount() : below(2) == 0 ? 1 + amount() : -amount());
  }

  void change_witness(Witnesses& all) {
    if (all.steps.empty()) return;
    const std::uint32_t place = any_index(all.steps.size());
    checks::Step& step = all.steps[place];
    const std::size_t item = below(all.steps_end.size());
    const bool is_cut = &all == &section_.parts;
    switch (below(all.terms.empty() ? 5 : 8)) {
      case 0:
        step.action = Action{below(2) == 0 ? any_index(game_.game.action_count())
                                           : static_cast<std::uint32_t>(step.action) + 1};
        break;
      case 1:
        step.factor = any_factor();
        break;
      case 2:
        (is_cut ? section_.cuts[item].state : section_.promises[item]) = game_.game.initial();
        break;
      case 3:
        if (is_cut) step.weight = checks::WeightId{any_index(section_.weights.size() + 1)};
        (is_cut ? section_.cuts[item].rank : section_.pledges[item * n_ + below(n_)].rank) = any_index(4);
        break;
      case 4:
        erase_terms(all, step.terms_end - all.terms_of(step).size(), all.terms_of(step).size());
        all.steps.erase(all.steps.begin() + place);
        for (std::uint32_t& end : all.steps_end) end -= end > place ? 1 : 0;
        break;
      case 5:
        all.terms[below(all.terms.size())].factor = any_factor();
        break;
      case 6:
        all.terms[below(all.terms.size())].place = any_index(all.steps_end.size() + 1);
        break;
      default:
        erase_terms(all, below(all.terms.size()), 1);
    }
  }

  static void erase_terms(Witnesses& all, std::size_t first, std::size_t count) {
    const auto begin = all.terms.begin() + static_cast<long>(first);
    all.terms.erase(begin, begin + static_cast<long>(count));
    for (checks::Step& step : all.steps) step.terms_end -= step.terms_end > first ? count : 0;
  }

  const checks::PayoffGame& game_;
  std::size_t n_;
  checks::Section& section_;
  std::mt19937_64 random_;
};

}  // namespace

checks::Section altered(const checks::PayoffGame& game, checks::Section section, std::uint64_t seed) {
  Vandal(game, section, seed).run();
  return section;
}

}  // namespace mobvi::fuzz
