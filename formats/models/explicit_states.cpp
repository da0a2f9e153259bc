// X.sta and X.lab.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <unordered_map>
#include <unordered_set>

#include "mobvi/formats/models/explicit_parts.hpp"
#include "mobvi/formats/models/prism/language.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats::explicit_files {
namespace {

std::vector<std::string_view> read_tuple(LineCursor& in) {
  in.expect('(');
  std::vector<std::string_view> parts = split(in.until(')'), ",");
  std::ranges::transform(parts, parts.begin(), trimmed);
  in.expect_line_end();
  return parts;
}

/// Appends a state's values. False if one is not of its variable's type, which the first state sets.
bool append(prism::StateVariables& variables, const std::vector<std::string_view>& texts) {
  for (std::size_t i = 0; i < texts.size(); ++i) {
    const std::string_view text = texts[i];
    const bool is_bool = text == "true" || text == "false";
    if (variables.is_bool.size() == i) variables.is_bool.push_back(is_bool);
    std::int64_t value = text == "true" ? 1 : 0;
    if (!is_bool) {
      const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
      if (error != std::errc() || end != text.data() + text.size()) return false;
    }
    if (variables.is_bool[i] != is_bool) return false;
    variables.values.push_back(value);
  }
  return true;
}

/// Labels as the rows of either dialect give them to states.
class LabelTable {
 public:
  explicit LabelTable(std::size_t states) : states_(states) {}

  /// Returns its place.
  std::size_t declare(std::string_view name, const LineCursor& at) {
    if (!places_.try_emplace(name, labels_.size()).second) {
      throw at.error("there is already a label named " + in_quotes(name));
    }
    labels_.push_back({std::string(name), StateMask(states_)});
    return labels_.size() - 1;
  }

  std::size_t find(std::string_view name, const LineCursor& at) const {
    const auto found = places_.find(name);
    if (found == places_.end()) throw at.error(fmt::format("the label {} is not declared", in_quotes(name)));
    return found->second;
  }

  void give(std::size_t place, State s, const LineCursor& row) {
    labels_[place].targets[index(s)] = true;
    if (labels_[place].name != "init") return;
    if (initial_ && initial_ != s) {
      throw row.error(
          fmt::format("states {} and {} are both labelled \"init\", but a game has one initial state",
                      index(*initial_), index(s)));
    }
    initial_ = s;
  }

  Labels finish(const LineCursor& declarations) && {
    if (!initial_) throw declarations.error("no state is labelled \"init\"; is the file truncated?");
    return {std::move(labels_), *initial_};
  }

 private:
  std::size_t states_;
  std::vector<Objective> labels_;
  std::unordered_map<std::string_view, std::size_t> places_;
  std::optional<State> initial_;
};

/// `0="init" 1="goal"`, then rows "3: 0 1".
Labels read_prism_labels(Section section, std::size_t count) {
  LineCursor& in = section.in;
  in.find_content();
  const LineCursor declarations = in;
  LabelTable table(count);
  std::unordered_map<std::uint64_t, std::size_t> places;
  do {
    const LineCursor label = in;
    const std::uint64_t number = in.natural("a label such as 0=\"init\"");
    in.expect('=');
    if (in.peek() != '"') throw in.unexpected("a label's name in double quotes");
    in = LineCursor(in.source(), in.offset() + 1);
    if (!places.try_emplace(number, table.declare(in.until('"'), label)).second) {
      throw label.error(fmt::format("there is already a label numbered {}", number));
    }
  } while (!in.at_line_end());

  while (section.find_row()) {
    const LineCursor row = in;
    const State s = read_state(in, "a state", count);
    in.expect(':');
    if (in.peek() == '\0') throw in.unexpected("a label's number");
    while (!in.at_line_end()) {
      const LineCursor field = in;
      const auto place = places.find(in.natural("a label's number"));
      if (place == places.end()) throw field.error("the first line declares no label with this number");
      table.give(place->second, s, row);
    }
  }
  return std::move(table).finish(declarations);
}

/// "#DECLARATION", names, "#END", then rows "3 init goal".
Labels read_storm_labels(Section section, std::size_t count) {
  LineCursor& in = section.in;
  const LineCursor declarations = in;
  const std::size_t length = section.text().find("#END");
  if (length == std::string_view::npos) throw in.error("#DECLARATION has no #END; is the file truncated?");
  const std::size_t end = in.offset() + length;
  LabelTable table(count);
  in.word();
  while (in.find_content() && in.offset() < end) {
    const LineCursor label = in;
    table.declare(in.word(), label);
  }
  while (section.find_row()) {
    const LineCursor row = in;
    const State s = read_state(in, "a state", count);
    while (!in.at_line_end()) {
      const LineCursor field = in;
      table.give(table.find(in.word(), field), s, row);
    }
  }
  return std::move(table).finish(declarations);
}

}  // namespace

State read_state(LineCursor& in, const char* what, std::size_t count) {
  const std::size_t offset = in.offset();
  const std::uint64_t state = in.natural(what);
  if (state < count) return static_cast<State>(state);
  throw error_at(in.source(), offset,
                 fmt::format("unknown state {}: the states are 0 to {}", state, count - 1));
}

StateTable read_states(Section section, std::size_t count) {
  LineCursor& in = section.in;
  in.find_content();
  const std::vector<std::string_view> header = read_tuple(in);
  prism::StateVariables variables{{header.begin(), header.end()}, {}, {}};
  bool are_usable = std::ranges::all_of(header, is_identifier) &&
                    std::unordered_set(header.begin(), header.end()).size() == header.size();
  std::vector<std::string> names;
  while (section.find_row()) {
    if (names.size() % 4096 == 0) throw_if_stopped();
    const LineCursor row = in;
    if (index(read_state(in, "a state", count)) != names.size()) {
      throw row.error(fmt::format("expected the row of state {}", names.size()));
    }
    in.expect(':');
    const std::vector<std::string_view> values = read_tuple(in);
    if (values.size() != header.size()) throw row.error(fmt::format("expected {} values", header.size()));
    are_usable = are_usable && append(variables, values);
    std::string name;
    for (std::size_t i = 0; i < values.size(); ++i) {
      name.append(i == 0 ? "(" : ",").append(header[i]).append("=").append(values[i]);
    }
    names.push_back(name + ")");
  }
  if (names.size() < count) {
    throw in.error(fmt::format("the file names {} of {} states; is it truncated?", names.size(), count));
  }
  return {made_distinct(std::move(names)), are_usable ? prism::scope_of_variables(variables) : nullptr};
}

Labels read_labels(Section section, std::size_t count) {
  const std::optional<std::size_t> mark = find_line(section.text(), "#DECLARATION");
  if (!mark) return read_prism_labels(section, count);
  section.in = LineCursor(section.in.source(), section.in.offset() + *mark);
  return read_storm_labels(section, count);
}

}  // namespace mobvi::formats::explicit_files
