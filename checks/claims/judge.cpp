#include "mobvi/checks/claims/judge.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/checks/invariants/invariants.hpp"
#include "mobvi/checks/proofs/certificate.hpp"

namespace mobvi::checks {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::size_t small_game = 1000;
constexpr Seconds first_try{1};

/// One run of an engine.
struct Attempt {
  Evidence engine;
  Rational epsilon;
  std::optional<Seconds> budget;
};

std::vector<Attempt> plan(const Game& game, const JudgeOptions& options) {
  const Rational scale = sgn(options.tolerance) > 0 ? std::min<Rational>(options.tolerance, Rational(1, 100))
                                                    : Rational(1, 1000);
  const Rational finest = scale / 1'000'000;
  std::vector<Attempt> attempts;
  if (options.fast && options.use_reference && game.state_count() <= small_game) {
    attempts.push_back({Evidence::reference, finest, first_try});
  }
  if (options.fast) {
    // The fast engine rounds to suit ε, so asking for the finest at once would slow down every easy case.
    for (const int divisor : {2, 32, 1024})
      attempts.push_back({Evidence::fast, scale / divisor, std::nullopt});
  }
  if (options.use_reference) attempts.push_back({Evidence::reference, finest, std::nullopt});
  return attempts;
}

class Trial {
 public:
  Trial(const Game& game, const Claim& claim, const JudgeOptions& options)
      : game_(&game),
        claim_(&claim),
        options_(&options),
        attempts_(plan(game, options)),
        parts_(claim.size()),
        refuted_(claim.size()) {}

  Judgement run() {
    StateMask tried(game_->state_count());
    for (std::size_t i = 0; i < refuted_ && !ended_; ++i) {
      const State s = (*claim_)[i].state;
      if (parts_[i].confirmed || tried[index(s)]) continue;
      tried[index(s)] = true;
      refine_at(s);
    }
    return judgement();
  }

 private:
  struct Part {
    bool confirmed = false;
    Evidence evidence = Evidence::reference;
    /// The last that were compared with it.
    std::optional<Bounds> bounds;
  };

  /// The parts that are undecided and could still be the first wrong one.
  std::vector<std::size_t> open_parts(const std::function<bool(State)>& wanted) const {
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < refuted_; ++i) {
      if (!parts_[i].confirmed && wanted((*claim_)[i].state)) open.push_back(i);
    }
    return open;
  }

  std::optional<Seconds> time_left() const {
    if (!options_->time_limit) return std::nullopt;
    return std::max<Seconds>(*options_->time_limit - (Clock::now() - start_), Seconds(0));
  }

  void tell(const std::string& text) const {
    if (options_->progress) options_->progress(text);
  }

  void refine_at(State s) {
    const Game game = game_->with_initial(s);
    for (auto attempt = attempts_.begin(); attempt != attempts_.end() && !ended_;) {
      const std::vector<std::size_t> open = open_parts([&](State other) { return other == s; });
      if (open.empty()) return;
      const Result result = solve(game, *attempt, open);
      const bool over_budget = result.status == Status::time_limit && attempt->budget &&
                               time_left() != Seconds(0) && !stop_requested();
      status_ = result.status;
      violation_ = result.violation;
      ended_ = !over_budget && result.status != Status::converged && result.status != Status::iteration_limit;
      parts_[open.front()].bounds = result.bounds;
      parts_[open.front()].evidence = attempt->engine;
      if (violation_) return;
      limited_ = limited_ || result.status == Status::iteration_limit;
      // The bounds of a run that was cut short may still decide, so they get a moment to do it.
      const Deadline deadline(options_->time_limit ? std::optional(*time_left() + Seconds(0.5))
                                                   : std::nullopt);
      try {
        weigh(game, result, attempt->engine);
      } catch (const Stopped&) {
        status_ = to_status(stop_requested().value_or(StopReason::interrupted));
        ended_ = true;
      }
      // A first try that was too slow here would be too slow at the next state.
      attempt = over_budget ? attempts_.erase(attempt) : attempt + 1;
    }
  }

  Result solve(const Game& game, const Attempt& attempt, const std::vector<std::size_t>& open) const {
    Goal goal{attempt.epsilon, options_->max_iterations, time_left()};
    if (attempt.budget)
      goal.time_limit = std::min(*attempt.budget, goal.time_limit.value_or(*attempt.budget));
    const bool is_fast = attempt.engine == Evidence::fast;
    std::size_t confirmed = 0;
    std::uint64_t iterations = 0;
    goal.suffices = [&](const Bounds& bounds) {
      tell(fmt::format("{} engine, iteration {}", is_fast ? "fast" : "reference", ++iterations));
      for (; confirmed < open.size(); ++confirmed) {
        const Verdict verdict = compare((*claim_)[open[confirmed]], bounds, options_->tolerance).verdict;
        if (verdict != Verdict::confirmed) return verdict == Verdict::refuted;
      }
      return true;
    };
    return is_fast ? options_->fast(game, goal) : solve_checked(game, goal);
  }

  bool needs_verifying(Verdict verdict) const {
    return verdict == Verdict::refuted || (verdict == Verdict::confirmed && options_->verify_confirmations);
  }

  /// If it fails, the trial ends.
  std::optional<Certificate> verified_certificate(const Game& game, const Result& result) {
    tell("verifying the certificate");
    Certificate certificate = certificate_of(game, result);
    violation_ = verify(game, certificate);
    if (!violation_) return certificate;
    status_ = Status::violation;
    ended_ = true;
    return std::nullopt;
  }

  /// Compares the result with every open part that it has bounds for.
  void weigh(const Game& game, const Result& result, Evidence engine) {
    const StateMask reachable = reachable_states(game);
    std::optional<Certificate> verified;
    for (const std::size_t i : open_parts([&](State s) { return reachable[index(s)]; })) {
      throw_if_stopped();
      const ClaimedBounds& claimed = (*claim_)[i];
      Part part{false, engine, result.bounds_at(claimed.state)};
      Comparison comparison = compare(claimed, *part.bounds, options_->tolerance);
      if (engine == Evidence::fast && needs_verifying(comparison.verdict)) {
        if (!verified) verified = verified_certificate(game, result);
        if (!verified) return;
        part = {false, Evidence::verified_certificate, verified->states[index(claimed.state)]};
        comparison = compare(claimed, *part.bounds, options_->tolerance);
      }
      part.confirmed = comparison.verdict == Verdict::confirmed;
      parts_[i] = std::move(part);
      if (comparison.verdict != Verdict::refuted) continue;
      refuted_ = i;
      refutation_ = std::move(comparison.refutation);
      return;
    }
  }

  Judgement judgement() const {
    const StopShield shield;
    const std::vector<std::size_t> open = open_parts([](State) { return true; });
    const Verdict verdict = refutation_    ? Verdict::refuted
                            : open.empty() ? Verdict::confirmed
                                           : Verdict::undecided;
    const std::size_t shown = refutation_ ? refuted_ : open.empty() ? 0 : open.front();
    Evidence evidence = parts_[shown].evidence;
    for (const Evidence weaker : {Evidence::verified_certificate, Evidence::fast}) {
      if (verdict == Verdict::confirmed && std::ranges::count(parts_, weaker, &Part::evidence) > 0)
        evidence = weaker;
    }
    const Bounds trivial{Set::origin(game_->dimension()), Set::unit_box(game_->dimension())};
    const bool at_limit = limited_ && !ended_;
    const Status status = open.empty() && !violation_ ? Status::converged
                          : at_limit                  ? Status::iteration_limit
                                                      : status_;
    return {verdict,  status,    refutation_, open.size(), shown, parts_[shown].bounds.value_or(trivial),
            evidence, violation_};
  }

  const Game* game_;
  const Claim* claim_;
  const JudgeOptions* options_;
  Clock::time_point start_ = Clock::now();
  std::vector<Attempt> attempts_;
  std::vector<Part> parts_;
  /// The place of the earliest part known to be wrong, or the number of parts.
  std::size_t refuted_;
  std::optional<Refutation> refutation_;
  std::optional<Violation> violation_;
  Status status_ = Status::converged;
  /// Whether some run met the iteration limit.
  bool limited_ = false;
  bool ended_ = false;
};

}  // namespace

Judgement judge(const Game& game, const Claim& claim, const JudgeOptions& options) {
  const auto require = [](bool condition, const char* problem) {
    if (!condition) throw std::invalid_argument(problem);
  };
  require(!claim.empty(), "the claim is empty");
  require(sgn(options.tolerance) >= 0, "the tolerance is negative");
  require(options.use_reference || options.fast, "there is no engine to judge with");
  for (const ClaimedBounds& part : claim) {
    require(index(part.state) < game.state_count(), "the claim names a state that the game lacks");
    require(!part.lower || part.lower->is_regular(), "a claimed lower bound is not regular");
    for (const auto& set : {part.lower, part.upper}) {
      require(!set || set->dimension() == game.dimension(), "the claim has another dimension than the game");
    }
  }
  return Trial(game, claim, options).run();
}

}  // namespace mobvi::checks
