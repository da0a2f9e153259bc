// Finding the few guards that may hold in a state, without trying them all.
#pragma once

#include <span>
#include <vector>

#include "mobvi/formats/models/prism/valuations.hpp"

namespace mobvi::formats::prism {

/// A decision tree for each group of guards, over the conjuncts that pin a variable to one value. Each guard
/// is in one leaf. Without it a generated model, with a command for each state, would take quadratic time.
class GuardIndex {
 public:
  struct Guard {
    std::uint32_t group;
    NodeId condition;
  };
  GuardIndex(std::span<const Guard> guards, std::size_t groups, const std::vector<Variable>& variables,
             const Program& program);

  /// Appends the places of the group's guards that hold, and of some others.
  void find_candidates(std::size_t group, std::span<const Value> values,
                       std::vector<std::uint32_t>& found) const {
    collect(trees_[group], values, found);
  }

 private:
  struct Pinned {
    std::uint32_t id;
    std::vector<std::pair<std::uint32_t, Value>> pins;
  };
  struct Tree {
    /// In a leaf.
    std::vector<std::uint32_t> guards;
    /// Otherwise a branch for each value in `keys` of this variable, and a last one for the guards that do
    /// not pin it.
    std::uint32_t slot = 0;
    std::vector<Value> keys;
    std::vector<Tree> branches;
  };

  static Tree grow(std::vector<Pinned> guards, int depth);
  static void collect(const Tree& tree, std::span<const Value> values, std::vector<std::uint32_t>& found);

  std::vector<Tree> trees_;
};

}  // namespace mobvi::formats::prism
