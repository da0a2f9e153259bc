// From a task to a checked answer, with the choice of engine.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mobvi/checks/proofs/frontier.hpp"
#include "mobvi/queries/task.hpp"
#include "mobvi/reference/repairs.hpp"

namespace mobvi::queries {

enum class Engine { automatic, reference, fast };

/// What an answer rests on.
enum class Evidence { runtime_checks, proof, graph, none };

/// "auto", "reference" or "fast".
std::string to_string(Engine engine);
/// "runtime-checks", "proof", "graph" or "none".
std::string to_string(Evidence evidence);

struct Options {
  Engine engine = Engine::automatic;
  Rational epsilon{1, 1000};
  std::optional<std::uint64_t> max_iterations = std::nullopt;
  std::optional<Seconds> time_limit = std::nullopt;
  /// 0 means one per core.
  unsigned threads = 0;
  /// Whether to run the reference's runtime checks, and the kernel on the fast engine's proof.
  bool check = true;
  Repairs repairs = {};
  /// Whether Outcome::proof, Outcome::certified, and the bounds of all states in Outcome::sets are wanted.
  bool proof = false;
  bool certificate = false;
  bool all_states = false;
  /// Receives a line of mobvi-trace/1 for each iteration.
  std::function<void(std::string_view)> trace = nullptr;
  /// Told in a few words what is going on, about once an iteration.
  std::function<void(const std::string&)> progress = nullptr;
};

/// An enclosure of a number, in which nothing stands for infinity.
struct Value {
  std::optional<Rational> lower;
  std::optional<Rational> upper;
};

struct Outcome {
  /// Who answered: never `automatic`.
  Engine engine = Engine::fast;
  Evidence evidence = Evidence::none;
  Status status = Status::converged;
  std::uint64_t iterations = 0;
  /// A proven upper bound on the gap, or nothing if that is infinite.
  std::optional<Rational> gap = std::nullopt;
  /// In the user's units.
  checks::FrontierBounds bounds = {};
  /// For the paper's objectives, the same bounds as sets, and with a discount if a certificate was asked for.
  std::optional<Result> sets = std::nullopt;
  std::optional<Result> certified = std::nullopt;

  /// For a query: whether its thresholds can be met, if that is decided, and a numerical query's value.
  std::optional<bool> achievable = std::nullopt;
  std::optional<Value> value = std::nullopt;
  /// Whether the frontier's gap or the value's interval is below ε, or the thresholds are decided.
  bool is_settled = false;
  /// If the thresholds can be met: a mixture of the proof's promises that meets them, with the best value
  /// that was found. It has a coordinate for each payoff, in the units of the payoffs.
  std::optional<Point> attained = std::nullopt;
  /// If they cannot: a half-space that holds the outer bound but not them, in the user's units.
  std::optional<checks::HalfSpace> excluded_by = std::nullopt;

  /// About Task::played.
  std::optional<checks::Proof> proof = std::nullopt;
  std::optional<Violation> violation = std::nullopt;
  std::vector<std::string> warnings = {};
};

/// Whether the reference answers alone: by choice, or since an option speaks of its iterates.
bool is_left_to_reference(const Task& task, const Options& options);

/// It ends early on request_stop(), with valid bounds. Throws InputError if the options do not suit the task,
/// or if one of several objectives can be infinite.
Outcome solve(const Task& task, const Options& options = {});

/// What a conclusion about Task::played says in the user's units, as an outcome that rests on a proof.
Outcome outcome_of(const Task& task, const checks::Conclusion& conclusion, const Rational& epsilon);

}  // namespace mobvi::queries
