// The choices of one state: enabled commands, synchronised and applied.
#pragma once

#include <compare>
#include <span>
#include <vector>

#include "mobvi/formats/models/prism/guard_index.hpp"
#include "mobvi/formats/models/prism/row_fitter.hpp"

namespace mobvi::formats::prism {

struct Branch {
  State target;
  /// A place in Reals.
  Value probability;

  auto operator<=>(const Branch&) const = default;
};

/// A stretch of a vector.
struct Slice {
  std::size_t begin;
  std::size_t end;
};

struct Choice {
  /// The first of the commands that synchronise in it.
  const Command* command;
  /// In ChoiceFinder::branches.
  Slice branches;
};

/// Its vectors are reused from state to state.
class ChoiceFinder {
 public:
  /// Successors are added to `valuations` as they are found.
  ChoiceFinder(const System& system, Program& program, Valuations& valuations, const ReadOptions& options);

  /// Enters a state that has these values, and fills `choices` and `branches`, with nothing unless it is
  /// `to_be_left`. Throws Fault or ArithmeticError.
  void expand(State s, std::span<const Value> values, bool to_be_left);

  /// Sorts the last branches, from `first` on, and adds up those with one target.
  Slice merge_branches(std::size_t first);
  const RowFitter& fitter() const { return fitter_; }

  /// Those of one action are together. Equal choices are not yet merged.
  std::vector<Choice> choices;
  std::vector<Branch> branches;

 private:
  /// An update with its values worked out. Those of probability 0 are left out.
  struct Effect {
    Value probability;
    /// Where `writes_` has the masks of the bits that it sets, and then those bits.
    std::size_t writes;
  };

  void synchronise(std::span<const std::uint32_t> commands);
  Slice effects_of(const Command& command);
  void add_choice(const Command& first, std::span<const Slice> parts);
  State successor(const Command& first);

  const System* system_;
  Program* program_;
  Valuations* valuations_;
  Limits limits_;
  StateNumbering numbering_;
  GuardIndex index_;
  RowFitter fitter_;
  std::size_t steps_ = 0;

  std::vector<Word> source_;
  std::vector<Word> target_;
  std::vector<std::uint32_t> enabled_;
  std::vector<Value> probabilities_;
  std::vector<Effect> effects_;
  std::vector<Word> writes_;
  /// For one action: each enabled command's effects, each module's commands, and the current pick of each.
  std::vector<Slice> command_effects_;
  std::vector<Slice> module_commands_;
  std::vector<std::size_t> picked_commands_;
  std::vector<Slice> parts_;
  std::vector<std::size_t> picked_effects_;
};

/// The fault for a model that is larger than a limit, which is "states" or "transitions".
struct TooLarge : Fault {
  TooLarge(std::string_view limit, std::size_t value);
};

}  // namespace mobvi::formats::prism
