#include "mobvi/formats/models/explicit_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <unordered_set>
#include <utility>

#include "mobvi/formats/models/distributions.hpp"
#include "mobvi/formats/text/lines.hpp"

namespace mobvi::formats {
namespace {

struct Header {
  ModelType type;
  std::size_t offset;
  std::uint64_t states;
  std::uint64_t players;
  std::uint64_t choices;
  std::uint64_t transitions;
};

/// An export says its type in a comment. Without it, rates could pass for probabilities.
void refuse_other_types(const Source& source, std::size_t header) {
  constexpr std::string_view lead = "# Transitions (";
  const std::string_view comments = std::string_view(source.text).substr(0, header);
  if (!comments.starts_with(lead)) return;
  const std::string_view type = comments.substr(lead.size(), comments.find_first_of(")\n") - lead.size());
  for (const std::string_view known : {"smg", "stpg", "mdp", "dtmc"}) {
    if (lower_case(type) == known) return;
  }
  throw error_at(source, lead.size(),
                 fmt::format("the model type {} is not supported, only SMG, MDP and DTMC", in_quotes(type)));
}

Header read_header(LineCursor& in, const Limits& limits) {
  in.find_content();
  refuse_other_types(in.source(), in.offset());
  Header header{ModelType::mdp, in.offset(), 0, 1, 0, 0};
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

State read_state(LineCursor& in, const char* what, const Header& header) {
  const std::size_t offset = in.offset();
  const std::uint64_t state = in.natural(what);
  if (state < header.states) return static_cast<State>(state);
  throw error_at(in.source(), offset,
                 fmt::format("unknown state {}: the states are 0 to {}", state, header.states - 1));
}

/// The first line that starts with `mark`: where the text of another file follows.
std::optional<LineCursor> section_starting(const LineCursor& from, std::string_view mark) {
  const std::string_view text = from.source().text;
  for (std::size_t at = text.find(mark, from.offset()); at != text.npos; at = text.find(mark, at)) {
    const std::size_t line = text.rfind('\n', at) + 1;
    if (trimmed(text.substr(line, at - line)).empty()) return LineCursor(from.source(), at);
    at = text.find('\n', at);
  }
  return std::nullopt;
}

/// "(x,y)" and rows "0:(1,2)" give the names "(x=1,y=2)".
std::vector<std::string> read_state_names(LineCursor in, std::size_t end, const Header& header) {
  const auto tuple = [&] {
    in.expect('(');
    std::vector<std::string_view> parts = split(in.until(')'), ",");
    std::ranges::transform(parts, parts.begin(), trimmed);
    in.expect_line_end();
    return parts;
  };
  in.find_content();
  const std::vector<std::string_view> variables = tuple();
  std::vector<std::string> names;
  while (in.find_content() && in.offset() < end) {
    const LineCursor row = in;
    if (index(read_state(in, "a state", header)) != names.size()) {
      throw row.error(fmt::format("expected the row of state {}", names.size()));
    }
    in.expect(':');
    const std::vector<std::string_view> values = tuple();
    if (values.size() != variables.size())
      throw row.error(fmt::format("expected {} values", variables.size()));
    std::string name;
    for (std::size_t i = 0; i < values.size(); ++i) {
      name.append(i == 0 ? "(" : ",").append(variables[i]).append("=").append(values[i]);
    }
    names.push_back(name + ")");
  }
  if (names.size() < header.states) {
    throw in.error(
        fmt::format("the file names {} of {} states; is it truncated?", names.size(), header.states));
  }
  return made_distinct(std::move(names));
}

struct Labels {
  std::vector<Objective> labels;
  State initial{};
};

Labels read_labels(LineCursor in, std::size_t end, const Header& header) {
  in.find_content();
  const LineCursor declarations = in;
  Labels found;
  std::unordered_map<std::uint64_t, std::size_t> places;
  std::unordered_set<std::string_view> names;
  do {
    const LineCursor label = in;
    const std::uint64_t number = in.natural("a label such as 0=\"init\"");
    in.expect('=');
    if (in.peek() != '"') throw in.unexpected("a label's name in double quotes");
    in = LineCursor(in.source(), in.offset() + 1);
    const std::string_view name = in.until('"');
    if (!places.try_emplace(number, found.labels.size()).second || !names.insert(name).second) {
      throw label.error(
          fmt::format("there is already a label numbered {} or named {}", number, in_quotes(name)));
    }
    found.labels.push_back({std::string(name), StateMask(header.states)});
  } while (!in.at_line_end());

  std::optional<State> initial;
  while (in.find_content() && in.offset() < end) {
    const LineCursor row = in;
    const State s = read_state(in, "a state", header);
    in.expect(':');
    if (in.peek() == '\0') throw in.unexpected("a label's number");
    while (!in.at_line_end()) {
      const LineCursor field = in;
      const auto place = places.find(in.natural("a label's number"));
      if (place == places.end()) throw field.error("the first line declares no label with this number");
      Objective& label = found.labels[place->second];
      label.targets[index(s)] = true;
      if (label.name != "init") continue;
      if (initial && initial != s) {
        throw row.error(
            fmt::format("states {} and {} are both labelled \"init\", but a game has one initial state",
                        index(*initial), index(s)));
      }
      initial = s;
    }
  }
  if (!initial) throw declarations.error("no state is labelled \"init\"; is the file truncated?");
  found.initial = *initial;
  return found;
}

/// Builds the graph from the rows of X.tra, which are sorted by state and choice.
class RowReader {
 public:
  RowReader(const Source& source, const Header& header, std::vector<std::string> names,
            const ReadOptions& options)
      : header_(header),
        names_(std::move(names)),
        options_(&options),
        rows_(source, options, LongDecimals::as_fractions, builder) {}

  void read(LineCursor in, std::size_t end) {
    std::uint64_t count = 0;
    for (; in.find_content() && in.offset() < end; ++count) {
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
    if (owners.size() < header_.states) throw no_action(in);
    if (choices_ != header_.choices) {
      throw error_at(
          in.source(), header_.offset,
          fmt::format("the header promises {} choices, but there are {}", header_.choices, choices_));
    }
    rows_.report(warnings);
  }

  GameBuilder builder;
  std::vector<std::uint32_t> owners;
  std::vector<std::string> warnings;

 private:
  InputError no_action(const LineCursor& at) const {
    return at.error(fmt::format("state {} has no action: its rows belong here", owners.size()));
  }

  void read_row(LineCursor& in) {
    const LineCursor row = in;
    const std::size_t state = index(read_state(in, "a source state", header_));
    std::uint64_t owner = 0;
    if (header_.type == ModelType::game) {
      in.expect(':');
      owner = in.natural("a player");
    }
    const std::uint64_t choice = header_.type == ModelType::chain ? 0 : in.natural("a choice");
    const State target = read_state(in, "a target state", header_);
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
    if (state > owners.size()) throw no_action(row);
    if (owner >= header_.players) {
      throw row.error(fmt::format("unknown player {}: the players are 0 to {}", owner, header_.players - 1));
    }
    finish_choice();
    builder.add_state(names_.empty() ? std::to_string(state) : std::move(names_[state]), Player::maximizer);
    owners.push_back(static_cast<std::uint32_t>(owner));
    if (options_->progress && owners.size() % 65536 == 0) options_->progress(owners.size());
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

}  // namespace

Model read_explicit(const ExplicitSources& sources, const ReadOptions& options) {
  const Source& source = *sources.transitions;
  LineCursor in(source);
  const Header header = read_header(in, options.limits);

  const std::optional<LineCursor> own_labels = section_starting(in, "0=\"");
  const std::optional<LineCursor> own_states = section_starting(in, "(");
  const auto section_end = [&](const LineCursor& start) {
    std::size_t end = start.source().text.size();
    for (const auto& other : {own_labels, own_states}) {
      if (&start.source() == &source && other && other->offset() > start.offset()) {
        end = std::min(end, other->offset());
      }
    }
    return end;
  };
  const std::optional<LineCursor> labels = sources.labels ? LineCursor(*sources.labels) : own_labels;
  const std::optional<LineCursor> states = sources.states ? LineCursor(*sources.states) : own_states;

  std::vector<std::string> names;
  if (states) names = read_state_names(*states, section_end(*states), header);
  RowReader rows(source, header, std::move(names), options);
  rows.read(in, section_end(in));

  Labels found;
  if (labels) {
    found = read_labels(*labels, section_end(*labels), header);
  } else {
    rows.warnings.push_back(source.name +
                            ": there is no .lab file, so state 0 is initial and nothing has a label");
  }
  std::vector<std::string> players(header.players);
  for (std::size_t i = 0; i < players.size(); ++i) players[i] = std::to_string(i);
  return {source.name,
          header.type,
          std::move(rows.builder).build(found.initial),
          std::move(players),
          std::move(rows.owners),
          std::move(found.labels),
          nullptr,
          std::move(rows.warnings)};
}

}  // namespace mobvi::formats
