// X.srew and X.trew, and Storm's files, which have the same rows.
#include <fmt/core.h>

#include <algorithm>

#include "mobvi/formats/models/explicit_parts.hpp"
#include "mobvi/formats/models/reward_values.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats::explicit_files {
namespace {

/// Reads the name in a comment `# Reward structure "time"`, which must agree with any read before.
void read_name(Section section, std::optional<std::string>& name) {
  constexpr std::string_view lead = "# Reward structure";
  const std::size_t start = section.in.offset();
  std::string_view comments = section.text();
  section.find_row();
  comments = comments.substr(0, section.in.offset() - start);
  const std::size_t at = comments.find(lead);
  if (at == comments.npos) return;
  const std::vector<std::string_view> parts = split(comments.substr(at, comments.find('\n', at) - at), "\"");
  const std::string_view found = parts.size() > 1 ? parts[1] : "";
  if (name && *name != found) {
    throw error_at(section.in.source(), start + at,
                   fmt::format("these transition rewards are named {}, but their state rewards {}",
                               in_quotes(found), in_quotes(*name)));
  }
  name = found;
}

/// The rows of one file, each of which ends in a reward.
class Rows {
 public:
  Rows(const Section& section, const RewardRules& rules, Model& model)
      : section_(section),
        parser_(section.in.source(), *rules.limits, LongDecimals::as_fractions, model.warnings, rules.exact),
        states_(model.game.state_count()) {}

  /// PRISM's header has the number of states first and that of the rows last.
  void read_header(Dialect dialect, bool has_choices) {
    LineCursor& in = section_.in;
    const bool has_row = section_.find_row();
    if (dialect == Dialect::storm) {
      // The type of the model may come first.
      if (has_row && is_letter(in.peek())) in.word();
      // With no count to check, a failed export would pass for rewards of 0.
      if (!section_.find_row()) throw in.error("the file has no rows");
      return;
    }
    if (!has_row) throw in.error("expected a header that starts with the number of states");
    const LineCursor header = in;
    if (const auto states = in.natural("a header that starts with the number of states"); states != states_) {
      throw header.error(fmt::format("this header is for {} states, but the model has {}", states, states_));
    }
    if (has_choices) in.natural("the number of choices");
    promised_ = in.natural("the number of rows");
    in.expect_line_end();
  }

  /// Calls `place` to read the start of each row, and say which of `count` things it is about.
  template <typename Place>
  RewardValues read(std::size_t count, Place place) {
    LineCursor& in = section_.in;
    RewardCollector values(count);
    listed.assign(count, false);
    std::uint64_t rows = 0;
    for (; section_.find_row(); ++rows) {
      if (rows % 4096 == 0) throw_if_stopped();
      const LineCursor row = in;
      if (rows == promised_)
        throw row.error(fmt::format("the header promises {} rows, but more follow", rows));
      const std::size_t i = place(in);
      if (listed[i]) throw row.error("an earlier row already gives this reward");
      listed[i] = true;
      if (in.at_line_end()) throw in.unexpected("a reward");
      const std::size_t offset = in.offset();
      values.set(i, parser_.parse(in.word(), offset));
      in.expect_line_end();
    }
    if (promised_ && rows < *promised_) {
      throw in.error(fmt::format("the file ends after {} of {} rows; is it truncated?", rows, *promised_));
    }
    return std::move(values).finish();
  }

  /// Which things have a row.
  std::vector<bool> listed;

 private:
  Section section_;
  RewardParser parser_;
  std::size_t states_;
  std::optional<std::uint64_t> promised_;
};

/// Transitions are numbered across the whole game.
std::size_t number_of(const Game& game, const Transition& t) {
  return &t - game.transitions(Action{0}).data();
}

std::size_t read_transition(LineCursor& in, const Model& model) {
  const Game& game = model.game;
  const LineCursor row = in;
  const State source = read_state(in, "a source state", game.state_count());
  const std::uint64_t choice = model.type == ModelType::chain ? 0 : in.natural("a choice");
  const State target = read_state(in, "a target state", game.state_count());
  if (choice >= game.actions(source).size()) {
    throw row.error(fmt::format("state {} has no choice {}", index(source), choice));
  }
  const auto transitions = game.transitions(game.actions(source)[choice]);
  const auto found = std::ranges::lower_bound(transitions, target, {}, &Transition::target);
  if (found == transitions.end() || found->target != target)
    throw row.error("the model has no such transition");
  return number_of(game, *found);
}

/// An action earns the mean of its transitions' rewards.
void read_transition_rewards(const Section& section, const RewardRules& rules, Model& model,
                             RewardStructure& rewards) {
  const Game& game = model.game;
  const bool has_choices = model.type != ModelType::chain;
  Rows rows(section, rules, model);
  rows.read_header(rules.dialect, has_choices);
  const RewardValues values =
      rows.read(game.transition_count(), [&](LineCursor& in) { return read_transition(in, model); });
  RewardCollector means(game.action_count());
  for (const State s : game.states()) {
    throw_if_stopped();
    for (const Action a : game.actions(s)) {
      const auto transitions = game.transitions(a);
      const std::size_t first = number_of(game, transitions[0]);
      bool is_uniform = true;
      for (std::size_t i = first + 1; i < first + transitions.size(); ++i) {
        is_uniform = is_uniform && values[i] == values[first];
        // To PRISM such a row is the reward of the whole choice, and to Storm that of one transition.
        if (rules.dialect == Dialect::prism && has_choices && rows.listed[i] != rows.listed[first]) {
          throw InputError(
              fmt::format("{}: choice {} of state {} has rewards for only some of its transitions",
                          section.in.source().name, index(a) - index(game.actions(s)[0]), index(s)));
        }
      }
      if (is_uniform) {
        means.set(index(a), values[first]);
        continue;
      }
      Rational mean;
      for (const Transition& t : transitions) mean += game.probability(t) * values[number_of(game, t)];
      means.set(index(a), mean);
      rewards.is_averaged = true;
    }
  }
  rewards.actions = std::move(means).finish();
}

}  // namespace

void read_rewards(const RewardSections& sections, const RewardRules& rules, Model& model) {
  RewardStructure rewards{sections.name};
  try {
    std::optional<std::string> name;
    for (const auto& section : {sections.states, sections.transitions}) {
      if (section) read_name(*section, name);
      if (name) rewards.name = *name;
    }
    const auto& others = model.rewards;
    if (!rewards.name.empty() &&
        std::ranges::find(others, rewards.name, &RewardStructure::name) != others.end()) {
      const Section& section = sections.states ? *sections.states : *sections.transitions;
      throw section.in.error("there is already a reward structure named " + in_quotes(rewards.name));
    }
    if (sections.states) {
      const std::size_t count = model.game.state_count();
      Rows rows(*sections.states, rules, model);
      rows.read_header(rules.dialect, false);
      rewards.states =
          rows.read(count, [&](LineCursor& in) { return index(read_state(in, "a state", count)); });
    }
    if (sections.transitions) read_transition_rewards(*sections.transitions, rules, model, rewards);
  } catch (const InputError& cause) {
    set_fault(rewards, cause);
    model.warnings.push_back(fault_warning(cause));
  }
  model.rewards.push_back(std::move(rewards));
}

}  // namespace mobvi::formats::explicit_files
