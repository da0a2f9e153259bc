// The readers behind explicit_reader.hpp, one for each kind of file. They throw InputError or Stopped.
#pragma once

#include <optional>

#include "mobvi/formats/models/distributions.hpp"
#include "mobvi/formats/text/lines.hpp"

namespace mobvi::formats::explicit_files {

/// The text of one file, which others may follow in the same source.
struct Section {
  LineCursor in;
  std::size_t end;

  /// Moves on to a line with content, unless this is one. False at the end of the section.
  bool find_row() { return in.find_content() && in.offset() < end; }
  /// Of what has not been read.
  std::string_view text() const {
    return std::string_view(in.source().text).substr(in.offset(), end - in.offset());
  }
};

/// Storm's files have no counts.
enum class Dialect { prism, storm };

/// One of `count` states.
State read_state(LineCursor& in, const char* what, std::size_t count);

struct StateTable {
  /// "(x=1,y=2)".
  std::vector<std::string> names;
  /// Null unless every variable has an identifier for a name, and only integers or only truth values.
  std::shared_ptr<const prism::Scope> scope;
};

StateTable read_states(Section section, std::size_t count);

struct Labels {
  std::vector<Objective> labels;
  State initial{};
};

/// In either dialect.
Labels read_labels(Section section, std::size_t count);

struct RewardSections {
  /// For a structure whose headers give it none.
  std::string name;
  std::optional<Section> states;
  std::optional<Section> transitions;
};

/// How the rows of all reward files are read.
struct RewardRules {
  Dialect dialect;
  const Limits* limits;
  const ExactNumbers* exact;
};

/// Adds a structure to the model. A mistake in the files becomes its fault and a warning.
void read_rewards(const RewardSections& sections, const RewardRules& rules, Model& model);

}  // namespace mobvi::formats::explicit_files
