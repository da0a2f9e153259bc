#include "mobvi/formats/models/prism/explore.hpp"

#include <fmt/core.h>

#include "mobvi/formats/models/prism/choices.hpp"
#include "mobvi/formats/models/prism/growth.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats::prism {
namespace {

constexpr std::size_t states_per_report = 4096;
constexpr std::size_t states_per_growth_check = 64;

class Explorer {
 public:
  Explorer(const std::shared_ptr<Scope>& scope, const System& system, Program& program,
           std::span<RewardCollector> rewards, const ReadOptions& options, AtStateLimit at_limit)
      : source_(scope->source),
        system_(system),
        reals_(program.reals()),
        valuations_(scope->valuations),
        rewards_(rewards),
        options_(options),
        at_limit_(at_limit),
        finder_(system, program, valuations_, options),
        growth_(system, options.limits) {
    builder_.name_states_by([scope](State s) { return scope->valuations.name(s); });
  }

  StateSpace run() && {
    for (std::uint32_t i = 0; i < valuations_.size(); ++i) {
      throw_if_stopped();
      valuations_.unpack(State{i}, values_);
      growth_.see(values_);
      if (i % states_per_growth_check == 0) growth_.check(transitions_, reals_);
      if (options_.progress && i > 0 && i % states_per_report == 0) options_.progress(i);
      try {
        add_state(State{i});
      } catch (const TooLarge& fault) {
        throw Fault(fault.place, fault.what() + growth_.remark());
      } catch (const Fault& fault) {
        throw in_state(fault, valuations_.name(values_));
      } catch (const ArithmeticError& error) {
        throw in_state({{}, fmt::format("in a sum or product of probabilities, {}", error.what())},
                       valuations_.name(values_));
      }
    }
    StateSpace space{
        std::move(builder_).build(State{0}), std::move(owners_), std::move(deadlocks_), {}, is_cut_};
    warn_of_deadlocks(space);
    warn_of_rescaling(space);
    return space;
  }

 private:
  void add_state(State s) {
    try {
      finder_.expand(s, values_, !is_cut_);
    } catch (const TooLarge&) {
      if (at_limit_ == AtStateLimit::refuse) throw;
      is_cut_ = true;
      finder_.expand(s, values_, false);
    }
    builder_.add_state({}, Player::maximizer);
    for (RewardCollector& rewards : rewards_) rewards.add_state(values_);
    add_choices(s);
  }

  void add_choices(State s) {
    deadlocks_.push_back(finder_.choices.empty() && !is_cut_);
    owners_.push_back(0);
    labels_.clear();
    if (finder_.choices.empty()) {
      finder_.branches.push_back({s, Reals::one});
      add_action(unlabelled, {0, 1});
    } else if (system_.type == ModelType::chain && finder_.choices.size() > 1) {
      for (const Choice& choice : finder_.choices) labels_.push_back(choice.command->action);
      add_action(unlabelled, uniform_mixture());
    } else {
      const Command* owned = owned_command();
      drop_repeated_choices();
      if (owned != nullptr) {
        owners_.back() = *owned->owner;
      } else if (system_.type == ModelType::game && finder_.choices.size() > 1) {
        throw Fault(
            finder_.choices[0].command->place,
            fmt::format("no player owns any of the {} choices, among them this command and the one on "
                        "line {}",
                        finder_.choices.size(), line_of(finder_.choices[1].command->place.data())));
      }
      labels_.resize(1);
      for (const Choice& choice : finder_.choices) {
        labels_[0] = choice.command->action;
        add_action(choice.command->action, choice.branches);
      }
    }
  }

  /// An enabled command that has an owner, if any.
  const Command* owned_command() const {
    const Command* first = nullptr;
    for (const Choice& choice : finder_.choices) {
      const Command& command = *choice.command;
      if (!command.owner) continue;
      if (first == nullptr) first = &command;
      if (command.owner == first->owner) continue;
      throw Fault(
          command.place,
          fmt::format("two players have a choice: '{}' by this command and '{}' by the one on line {}",
                      system_.players[*command.owner], system_.players[*first->owner],
                      line_of(first->place.data())));
    }
    return first;
  }

  Slice uniform_mixture() {
    const Value weight = reals_.apply(RealOp::fraction, 1, static_cast<Value>(finder_.choices.size()));
    for (Branch& branch : finder_.branches) {
      branch.probability = reals_.apply(RealOp::multiply, branch.probability, weight);
    }
    return finder_.merge_branches(0);
  }

  /// Keeps the first of the choices that have the same action and distribution.
  void drop_repeated_choices() {
    std::vector<Choice>& choices = finder_.choices;
    const auto action = [](const Choice& choice) { return choice.command->action; };
    if (std::ranges::adjacent_find(choices, {}, action) == choices.end()) return;
    const auto compare = [&](const Choice& x, const Choice& y) {
      if (action(x) != action(y)) return action(x) <=> action(y);
      const Branch* all = finder_.branches.data();
      return std::lexicographical_compare_three_way(all + x.branches.begin, all + x.branches.end,
                                                    all + y.branches.begin, all + y.branches.end);
    };
    std::ranges::sort(choices, [&](const Choice& x, const Choice& y) {
      const auto order = compare(x, y);
      return std::is_eq(order) ? x.branches.begin < y.branches.begin : std::is_lt(order);
    });
    const auto repeats = std::ranges::unique(
        choices, [&](const Choice& x, const Choice& y) { return std::is_eq(compare(x, y)); });
    choices.erase(repeats.begin(), repeats.end());
    std::ranges::sort(choices, {}, [](const Choice& choice) { return choice.branches.begin; });
  }

  void add_action(std::uint32_t label, Slice branches) {
    transitions_ += branches.end - branches.begin;
    if (transitions_ > options_.limits.max_transitions) {
      throw TooLarge("transitions", options_.limits.max_transitions);
    }
    for (RewardCollector& rewards : rewards_) rewards.add_action(labels_, values_);
    builder_.add_action(system_.actions[label].name);
    for (std::size_t i = branches.begin; i < branches.end; ++i) {
      const Branch branch = finder_.branches[i];
      const auto place = static_cast<std::size_t>(branch.probability);
      if (place >= interned_.size()) interned_.resize(place + 1);
      if (!interned_[place]) interned_[place] = builder_.intern(reals_[branch.probability].low);
      builder_.add_transition(branch.target, *interned_[place]);
    }
  }

  std::ptrdiff_t line_of(const char* place) const { return 1 + std::count(source_.text.data(), place, '\n'); }

  void warn_of_deadlocks(StateSpace& space) const {
    const auto count = std::count(space.deadlocks.begin(), space.deadlocks.end(), true);
    if (count == 0) return;
    const auto first =
        std::find(space.deadlocks.begin(), space.deadlocks.end(), true) - space.deadlocks.begin();
    space.warnings.push_back(fmt::format("{}: added a self-loop to {} deadlock state{}; the first is {}",
                                         source_.name, count, count == 1 ? "" : "s",
                                         space.game.name(static_cast<State>(first))));
  }

  void warn_of_rescaling(StateSpace& space) const {
    const auto& rescaled = finder_.fitter().rescaled();
    if (rescaled.empty()) return;
    space.warnings.push_back(
        fmt::format("{}: rescaled the probabilities of {} command{} to sum to 1 (--strict refuses); the "
                    "first, on line {}, "
                    "sums to {}",
                    source_.name, rescaled.size(), rescaled.size() == 1 ? "" : "s",
                    line_of(rescaled.begin()->first), rescaled.begin()->second));
  }

  const Source& source_;
  const System& system_;
  Reals& reals_;
  Valuations& valuations_;
  std::span<RewardCollector> rewards_;
  const ReadOptions& options_;
  AtStateLimit at_limit_;
  ChoiceFinder finder_;
  GrowthWatch growth_;
  /// Those of the current state.
  std::vector<Value> values_;
  /// The labels of the choices that the next action stands for.
  std::vector<std::uint32_t> labels_;
  bool is_cut_ = false;
  GameBuilder builder_;
  /// The game's own number for each place in Reals.
  std::vector<std::optional<ProbabilityId>> interned_;
  std::vector<std::uint32_t> owners_;
  StateMask deadlocks_;
  std::size_t transitions_ = 0;
};

}  // namespace

StateSpace explore(const std::shared_ptr<Scope>& scope, const System& system, Program& program,
                   std::span<RewardCollector> rewards, const ReadOptions& options, AtStateLimit at_limit) {
  scope->valuations = Valuations(system.variables);
  return Explorer(scope, system, program, rewards, options, at_limit).run();
}

}  // namespace mobvi::formats::prism
