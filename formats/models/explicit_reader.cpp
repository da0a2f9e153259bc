#include "mobvi/formats/models/explicit_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "mobvi/formats/models/distributions.hpp"
#include "mobvi/formats/models/explicit_parts.hpp"
#include "mobvi/formats/models/names.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats {
namespace {

using namespace explicit_files;

struct Header {
  Dialect dialect;
  ModelType type;
  std::size_t offset;
  std::uint64_t states;
  std::uint64_t players;
  std::uint64_t choices;
  std::uint64_t transitions;
};

InputError unsupported_type(const Source& source, std::size_t offset, std::string_view type) {
  return error_at(source, offset,
                  fmt::format("the model type {} is not supported, only SMG, MDP and DTMC", in_quotes(type)));
}

/// An export says its type in a comment. Without it, rates could pass for probabilities.
void refuse_other_types(const Source& source, std::size_t header) {
  constexpr std::string_view lead = "# Transitions (";
  const std::string_view comments = std::string_view(source.text).substr(0, header);
  if (!comments.starts_with(lead)) return;
  const std::string_view type = comments.substr(lead.size(), comments.find_first_of(")\n") - lead.size());
  for (const std::string_view known : {"smg", "stpg", "mdp", "dtmc"}) {
    if (lower_case(type) == known) return;
  }
  throw unsupported_type(source, lead.size(), type);
}

bool is_storm_type(std::string_view word) {
  const std::string type = lower_case(word);
  return type == "dtmc" || type == "mdp" || type == "ctmc" || type == "ctmdp" || type == "ma";
}

/// Storm's file names only the type, so the rows have to be counted.
Header read_storm_header(Section& section) {
  Header header{Dialect::storm, ModelType::mdp, section.in.offset(), 0, 1, 0, 0};
  const std::string_view type = section.in.word();
  if (lower_case(type) == "dtmc") {
    header.type = ModelType::chain;
  } else if (lower_case(type) != "mdp") {
    throw unsupported_type(section.in.source(), header.offset, type);
  }
  section.in.expect_line_end();
  for (Section rows = section; rows.find_row(); ++header.transitions) {
    header.states = std::max(header.states, rows.in.natural("a source state") + 1);
    if (header.type == ModelType::mdp) rows.in.natural("a choice");
    header.states = std::max(header.states, rows.in.natural("a target state") + 1);
    while (!rows.in.at_line_end()) rows.in.word();
  }
  return header;
}

Header read_prism_header(LineCursor& in) {
  refuse_other_types(in.source(), in.offset());
  Header header{Dialect::prism, ModelType::mdp, in.offset(), 0, 1, 0, 0};
  header.states = in.natural("a header that starts with the number of states");
  if (in.take(':')) {
    header.type = ModelType::game;
    header.players = in.natural("the number of players");
  }
  header.choices = in.natural("the number of choices or transitions");
  if (header.type == ModelType::mdp && in.at_line_end()) {
    header.type = ModelType::chain;
    header.transitions = std::exchange(header.choices, header.states);
  } else {
    header.transitions = in.natural("the number of transitions");
  }
  in.expect_line_end();
  return header;
}

Header read_header(Section& section, const Limits& limits) {
  LineCursor& in = section.in;
  in.find_content();
  const Header header =
      is_storm_type(LineCursor(in).word()) ? read_storm_header(section) : read_prism_header(in);
  const auto limit = [&](std::uint64_t count, std::uint64_t most, std::string_view what) {
    // A game numbers its parts in 32 bits.
    most = std::min<std::uint64_t>(most, 0xFFFF'FFF0);
    if (count <= most) return;
    throw error_at(in.source(), header.offset,
                   fmt::format("{0} {1} are more than {2}; --max-{1} sets this limit", count, what, most));
  };
  limit(header.states, limits.max_states, "states");
  limit(header.transitions, limits.max_transitions, "transitions");
  if (header.states == 0) throw error_at(in.source(), header.offset, "a model needs at least one state");
  if (header.players == 0 || header.players > 10'000) {
    throw error_at(in.source(), header.offset, "a game needs from 1 to 10000 players");
  }
  return header;
}

/// The sections of a text in which several files are joined, the transitions first.
struct Joined {
  Section transitions;
  std::optional<Section> labels = std::nullopt;
  std::optional<Section> states = std::nullopt;
  std::vector<Section> state_rewards = {};
  std::vector<Section> transition_rewards = {};
};

/// Each file is known by its first line.
Joined split_joined(const Source& source) {
  const std::string_view text = source.text;
  std::vector<std::size_t> starts;
  for (const std::string_view mark : {"0=\"", "#DECLARATION", "(", "# Reward structure"}) {
    for (auto at = find_line(text, mark); at; at = find_line(text, mark, *at + 1)) starts.push_back(*at);
  }
  std::ranges::sort(starts);
  starts.push_back(text.size());
  Joined joined{{LineCursor(source), starts[0]}};
  for (std::size_t i = 0; i + 1 < starts.size(); ++i) {
    const Section section{LineCursor(source, starts[i]), starts[i + 1]};
    if (section.text().starts_with("# Reward")) {
      const bool of_states = find_line(section.text(), "# State rewards").has_value();
      if (!of_states && !find_line(section.text(), "# Transition rewards")) {
        throw section.in.error("expected '# State rewards' or '# Transition rewards' after this line");
      }
      (of_states ? joined.state_rewards : joined.transition_rewards).push_back(section);
      continue;
    }
    std::optional<Section>& place = section.in.peek() == '(' ? joined.states : joined.labels;
    if (place) throw section.in.error("a file of this kind came earlier in the text");
    place = section;
  }
  return joined;
}

std::optional<Section> whole(const Source* source) {
  if (source == nullptr) return std::nullopt;
  return Section{LineCursor(*source), source->text.size()};
}

/// As in PRISM, the i-th state rewards and the i-th transition rewards make one structure.
std::vector<RewardSections> reward_sections(const Joined& joined, const std::vector<RewardSources>& files) {
  std::vector<RewardSections> all(std::max(joined.state_rewards.size(), joined.transition_rewards.size()));
  for (std::size_t i = 0; i < joined.state_rewards.size(); ++i) all[i].states = joined.state_rewards[i];
  for (std::size_t i = 0; i < joined.transition_rewards.size(); ++i)
    all[i].transitions = joined.transition_rewards[i];
  if (!all.empty()) return all;
  for (const RewardSources& file : files)
    all.push_back({file.name, whole(file.states), whole(file.transitions)});
  return all;
}

/// Builds the graph from the rows of X.tra, which are sorted by state and choice.
class RowReader {
 public:
  RowReader(const Source& source, const Header& header, std::vector<std::string> names,
            const ReadOptions& options, const ExactNumbers& exact)
      : header_(header),
        names_(std::move(names)),
        options_(&options),
        rows_(source, options, LongDecimals::as_fractions, builder, exact) {}

  void read(Section section) {
    LineCursor& in = section.in;
    std::uint64_t count = 0;
    for (; section.find_row(); ++count) {
      if (count == header_.transitions) {
        throw in.error(fmt::format("the header promises {} transitions, but more follow", count));
      }
      read_row(in);
    }
    if (count < header_.transitions) {
      throw in.error(fmt::format("the file ends after {} of {} transitions; is it truncated?", count,
                                 header_.transitions));
    }
    finish_choice();
    if (header_.dialect == Dialect::prism && header_.type != ModelType::chain &&
        choices_ != header_.choices) {
      throw error_at(
          in.source(), header_.offset,
          fmt::format("the header promises {} choices, but there are {}", header_.choices, choices_));
    }
    add_deadlocks_before(header_.states);
    rows_.report(warnings);
  }

  GameBuilder builder;
  std::vector<std::uint32_t> owners;
  /// The states without a row.
  std::vector<State> deadlocks;
  std::vector<std::string> warnings;

 private:
  State add_state(std::uint64_t owner) {
    const std::size_t state = owners.size();
    owners.push_back(static_cast<std::uint32_t>(owner));
    if (options_->progress && owners.size() % 65536 == 0) options_->progress(owners.size());
    return builder.add_state(names_.empty() ? std::to_string(state) : std::move(names_[state]),
                             Player::maximizer);
  }

  void add_deadlocks_before(std::size_t state) {
    while (owners.size() < state) {
      throw_if_stopped();
      deadlocks.push_back(add_state(0));
      builder.add_action("");
      builder.add_transition(deadlocks.back(), Rational(1));
    }
  }

  void read_row(LineCursor& in) {
    const LineCursor row = in;
    const std::size_t state = index(read_state(in, "a source state", header_.states));
    std::uint64_t owner = 0;
    if (header_.type == ModelType::game) {
      in.expect(':');
      owner = in.natural("a player");
    }
    const std::uint64_t choice = header_.type == ModelType::chain ? 0 : in.natural("a choice");
    const State target = read_state(in, "a target state", header_.states);
    if (in.at_line_end()) throw in.unexpected("a probability");
    const std::size_t offset = in.offset();
    const std::string_view probability = in.word();
    const std::string_view action = in.at_line_end() ? "" : in.word();
    in.expect_line_end();

    const bool new_state = state + 1 != owners.size();
    if (new_state) start_state(row, state, owner);
    if (owner != owners.back()) {
      throw row.error(fmt::format("state {} belongs to both players {} and {}", state, owners.back(), owner));
    }
    if (new_state || choice != choice_) {
      const std::uint64_t expected = new_state ? 0 : choice_ + 1;
      if (choice != expected) {
        throw row.error(
            fmt::format("expected choice {} of state {}, found choice {}", expected, state, choice));
      }
      finish_choice();
      start_choice(row, choice, action);
    } else if (action != action_ && !action.empty() && header_.type != ModelType::chain) {
      throw row.error(
          fmt::format("this choice has two actions, {} and {}", in_quotes(action_), in_quotes(action)));
    }
    rows_.add(target, probability, offset);
  }

  void start_state(const LineCursor& row, std::size_t state, std::uint64_t owner) {
    if (state < owners.size()) {
      throw row.error(
          fmt::format("state {} follows state {}, but rows must be sorted", state, owners.size() - 1));
    }
    if (owner >= header_.players) {
      throw row.error(fmt::format("unknown player {}: the players are 0 to {}", owner, header_.players - 1));
    }
    finish_choice();
    add_deadlocks_before(state);
    add_state(owner);
  }

  void start_choice(const LineCursor& row, std::uint64_t choice, std::string_view action) {
    choice_ = choice;
    choice_offset_ = row.offset();
    ++choices_;
    action_ = action;
    builder.add_action(action_);
  }

  void finish_choice() {
    if (!choice_offset_) return;
    rows_.finish(*choice_offset_, [this] {
      const std::string state = fmt::format("state {}", owners.size() - 1);
      return header_.type == ModelType::chain ? state : fmt::format("choice {} of {}", choice_, state);
    });
    choice_offset_.reset();
  }

  Header header_;
  std::vector<std::string> names_;
  const ReadOptions* options_;
  DistributionReader rows_;
  std::uint64_t choices_ = 0;
  std::uint64_t choice_ = 0;
  /// Set while a choice is open.
  std::optional<std::size_t> choice_offset_;
  std::string action_;
};

void mark_deadlocks(const std::vector<State>& deadlocks, Model& model) {
  if (deadlocks.empty()) return;
  auto label = std::ranges::find(model.labels, "deadlock", &Objective::name);
  if (label == model.labels.end())
    label = model.labels.insert(label, {"deadlock", StateMask(model.game.state_count())});
  for (const State s : deadlocks) label->targets[index(s)] = true;
  model.warnings.push_back(fmt::format("{}: added a self-loop to {} deadlock state{}; the first is {}",
                                       model.name, deadlocks.size(), deadlocks.size() == 1 ? "" : "s",
                                       model.game.name(deadlocks[0])));
}

}  // namespace

bool looks_explicit(const Source& source) {
  const std::string_view text = trimmed(source.text);
  if (text.starts_with('#')) return true;
  LineCursor in(source);
  in.find_content();
  return is_digit(in.peek()) || (is_storm_type(in.word()) && in.find_content() && is_digit(in.peek()));
}

Model read_explicit(const ExplicitSources& sources, const ReadOptions& options) {
  const Source& source = *sources.transitions;
  Joined joined = split_joined(source);
  const Header header = read_header(joined.transitions, options.limits);
  const std::optional<Section> labels = sources.labels ? whole(sources.labels) : joined.labels;
  const std::optional<Section> states = sources.states ? whole(sources.states) : joined.states;

  // A .tra file with names of its own is newer than any file of names beside it.
  const Source* names_source = &source;
  std::optional<Names> names = read_names(source, options.limits);
  if (!names && sources.names != nullptr) {
    names_source = sources.names;
    names = read_names(*names_source, options.limits);
  }
  const ExactNumbers exact = names ? std::move(names->numbers) : ExactNumbers();

  StateTable table = states ? read_states(*states, header.states) : StateTable();
  RowReader rows(source, header, std::move(table.names), options, exact);
  rows.read(joined.transitions);

  Labels found;
  if (labels) {
    found = read_labels(*labels, header.states);
  } else {
    rows.warnings.push_back(source.name +
                            ": there is no .lab file, so state 0 is initial and nothing has a label");
  }
  std::vector<std::string> players(header.players);
  for (std::size_t i = 0; i < players.size(); ++i) players[i] = std::to_string(i);
  Model model{source.name,
              header.type,
              std::move(rows.builder).build(found.initial),
              std::move(players),
              std::move(rows.owners),
              std::move(found.labels),
              std::move(table.scope),
              std::move(rows.warnings)};
  mark_deadlocks(rows.deadlocks, model);
  for (const RewardSections& sections : reward_sections(joined, sources.rewards)) {
    read_rewards(sections, {header.dialect, &options.limits, &exact}, model);
  }
  if (names) apply_names(*names, *names_source, model);
  return model;
}

}  // namespace mobvi::formats
