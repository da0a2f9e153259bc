// Proofs with witnesses, as mobvi-proof/1 stores them; docs/proofs.md gives the rules.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "mobvi/checks/proofs/exact.hpp"
#include "mobvi/checks/proofs/payoffs.hpp"

namespace mobvi::checks {

/// A place in Section::factors. Place 0 holds 1.
enum class FactorId : std::uint32_t { one };
/// A place in Section::weights.
enum class WeightId : std::uint32_t {};

/// A multiple of a promise, in the witness of a promise, or of a cut, in that of a cut.
struct Term {
  std::uint32_t place;
  FactorId factor = FactorId::one;
};

/// One action in a witness.
struct Step {
  Action action;
  /// In a promise, the probability of the move, which is 1 at Minimizer's state. In a cut, the multiple of
  /// `weight` that this action takes on.
  FactorId factor;
  /// Cuts only.
  WeightId weight;
  /// Its terms end here, and begin where those of the step before end.
  std::uint32_t terms_end;
};

/// The witnesses of consecutive promises, or of consecutive cuts. Add a step's terms, sorted by their states,
/// then end the step; after the last step, end the witness.
struct Witnesses {
  std::vector<std::uint32_t> steps_end;
  std::vector<Step> steps;
  std::vector<Term> terms;

  void end_step(Action action, FactorId factor = FactorId::one, WeightId weight = {}) {
    steps.push_back({action, factor, weight, static_cast<std::uint32_t>(terms.size())});
  }
  void end_witness() { steps_end.push_back(static_cast<std::uint32_t>(steps.size())); }

  std::span<const Step> steps_of(std::size_t place) const {
    return {steps.data() + (place == 0 ? 0 : steps_end[place - 1]), steps.data() + steps_end[place]};
  }
  /// The step must be a reference into `steps`.
  std::span<const Term> terms_of(const Step& step) const {
    return {terms.data() + (&step == steps.data() ? 0 : (&step - 1)->terms_end),
            terms.data() + step.terms_end};
  }
};

/// What a promise says about one payoff.
struct Pledge {
  /// Nothing stands for infinity, which pledges nothing about a minimized payoff.
  std::optional<Exact> value;
  std::uint32_t rank = 0;
};

/// For n payoffs, n coefficients and then n guards. A maximized payoff has a coefficient ≥ 0 and the guard 0.
/// A minimized one has both ≤ 0. A guard adds nothing to a bound: it says that the cut concerns only
/// strategies under which that payoff is finite.
using Weight = std::vector<Exact>;

/// Claims coefficients·x ≤ bound for every x that a strategy attains from the state.
struct Cut {
  State state;
  WeightId weight;
  Exact bound;
  std::uint32_t rank = 0;
};

/// Promises and cuts whose witnesses refer to no other section.
struct Section {
  std::vector<Exact> factors{1};
  std::vector<Weight> weights;

  /// The state of each promise. With n payoffs, promise k has the pledges from k·n on.
  std::vector<State> promises;
  std::vector<Pledge> pledges;
  Witnesses moves;

  std::vector<Cut> cuts;
  Witnesses parts;

  const Exact& operator[](FactorId id) const { return factors[static_cast<std::size_t>(id)]; }
  const Weight& operator[](WeightId id) const { return weights[static_cast<std::size_t>(id)]; }

  FactorId add_factor(Exact factor) {
    if (factor == 1) return FactorId::one;
    factors.push_back(std::move(factor));
    return static_cast<FactorId>(factors.size() - 1);
  }
  WeightId add_weight(Weight weight) {
    weights.push_back(std::move(weight));
    return static_cast<WeightId>(weights.size() - 1);
  }
};

/// Each function makes one section, with its ranks. So a large proof need never be in memory as a whole.
/// They own their data, may be called at once and again, and may throw Stopped.
using Proof = std::vector<std::function<Section()>>;

}  // namespace mobvi::checks
