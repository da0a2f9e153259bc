// Running a range of seeds, and shrinking what fails.
#pragma once

#include <map>

#include "mobvi/fuzz/process_pool.hpp"
#include "mobvi/fuzz/shrink.hpp"
#include "mobvi/reference/runs/result.hpp"

namespace mobvi::fuzz {

/// It is called in a process of its own.
using Test = std::function<Outcome(const Game&, const Checkpoint&)>;

struct Campaign {
  /// Both ends are included.
  std::uint64_t first_seed = 1;
  std::uint64_t last_seed = 1;
  std::function<Game(std::uint64_t)> game_of;
  Test test;
  ProcessLimits limits;
  Objectives objectives = Objectives::may_drop;
  std::size_t jobs = 1;
  /// Wall-clock time for everything, shrinking included.
  std::optional<Seconds> time_limit;
  /// Stop after this many findings, repeats included; 0 for never.
  std::uint64_t max_findings = 0;
  /// Where set, these take the place of `game_of` and `test`.
  std::function<Case(std::uint64_t)> case_of = nullptr;
  std::function<Outcome(const Case&, const Checkpoint&)> test_case = nullptr;
  /// Names a seed's family, if that is not a classic one.
  std::function<std::string(std::uint64_t)> family_of = nullptr;
  /// By the clock, for each finding.
  std::optional<Seconds> shrink_time = std::nullopt;

  Case make(std::uint64_t seed) const { return case_of ? case_of(seed) : Case{game_of(seed)}; }
  Outcome run(const Case& c, const Checkpoint& checkpoint) const {
    return test_case ? test_case(c, checkpoint) : test(c.game, checkpoint);
  }
};

struct Finding {
  std::uint64_t seed;
  std::size_t original_states;
  Shrunk shrunk;
  /// Of the shrunk game.
  Outcome outcome;
  /// Empty for a classic family.
  std::string family = {};
  /// The first seed that shrank to the same case, if this is a repeat.
  std::optional<std::uint64_t> same_as = std::nullopt;
};

struct Unfinished {
  std::uint64_t seed;
  Outcome outcome;
};

enum class Ending { complete, findings_limit, time_limit, interrupted };

/// It covers the first `cases` seeds with no holes, so it does not depend on the number of jobs.
struct Summary {
  Ending ending = Ending::complete;
  std::uint64_t cases = 0;
  std::uint64_t passed = 0;
  std::vector<Finding> findings;
  std::vector<Unfinished> out_of_budget;
  /// Among the cases that passed.
  std::uint64_t deflated = 0;
  std::uint64_t several_regions = 0;
  std::map<std::size_t, std::uint64_t> passed_by_objectives;
  /// Of the cases, without shrinking.
  Seconds cpu_time{};
  /// These four count cases with a property.
  std::vector<Unfinished> open = {};
  std::uint64_t refused = 0;
  Tallies passed_by_shape = {};
  Tallies open_by_shape = {};
  /// Over all cases.
  Tallies checked = {};
};

struct Listener {
  /// Called after each case, and with the game so far after each successful step of shrinking.
  std::function<void(const Summary&)> on_case = [](const Summary&) {};
  std::function<void(std::uint64_t seed, const Game&)> on_shrink = [](std::uint64_t, const Game&) {};
  /// Not called for a repeat.
  std::function<void(const Finding&)> on_finding = [](const Finding&) {};
};

/// Also stops on request_stop(). The calling process must have no other thread.
Summary run_campaign(const Campaign& campaign, const Listener& listener = {});

}  // namespace mobvi::fuzz
