// Finding the few commands that may be enabled in a state, without trying every guard.
#pragma once

#include <span>
#include <vector>

#include "mobvi/formats/models/prism/system.hpp"

namespace mobvi::formats::prism {

/// A decision tree per module, over the conjuncts of guards that pin a variable to one value. Each command is
/// in one leaf. Without it a generated model, with a command for each state, would take quadratic time.
class CommandIndex {
 public:
  CommandIndex(const System& system, const Program& program);

  /// The places of all enabled commands and of some others.
  void find_candidates(std::span<const Value> values, std::vector<std::uint32_t>& found) const;

 private:
  struct Pinned {
    std::uint32_t command;
    std::vector<std::pair<std::uint32_t, Value>> pins;
  };
  struct Tree {
    /// In a leaf.
    std::vector<std::uint32_t> commands;
    /// Otherwise a branch for each value in `keys` of this variable, and a last one for the commands that do
    /// not pin it.
    std::uint32_t slot = 0;
    std::vector<Value> keys;
    std::vector<Tree> branches;
  };

  static Tree grow(std::vector<Pinned> commands, int depth);
  static void collect(const Tree& tree, std::span<const Value> values, std::vector<std::uint32_t>& found);

  std::vector<Tree> trees_;
};

}  // namespace mobvi::formats::prism
